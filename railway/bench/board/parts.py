"""What is wired on a breadboard. Each alteration is checked whole, and only then made."""

from collections import Counter
from collections.abc import Iterator, Mapping
from dataclasses import replace
from numbers import Integral
from typing import Any, NamedTuple

from railway.circuits.netlist import (
    CONTACT_OHMS,
    Branch,
    Capacitor,
    Coil,
    Contact,
    Lamp,
    Netlist,
    Relay,
    Resistor,
    Source,
)
from railway.core.errors import InputError, place, quoted, unknown
from railway.core.units import quantity

MOST_PARTS, MOST_LAMPS = 600, 60
LONGEST_NAME = 60  # letters
_RESERVED = ("wire ", "strap across ")  # which begin the names that faults give


class Size(NamedTuple):
    """The `field` that holds a value, the `unit` of a bare number, and the range in that unit."""

    field: str
    unit: str
    least: float
    most: float


SIZES = {
    "voltage": Size("volts", "V", -1e4, 1e4),
    "frequency": Size("hertz", "Hz", 1, 1e5),
    "phase": Size("degrees", "", -360, 360),
    "resistance": Size("ohms", "ohm", 0, 1e8),
    "inductance": Size("henries", "H", 1e-6, 1e4),
    "capacitance": Size("farads", "uF", 1e-4, 1e8),
    "rated": Size("amps", "V", 0.1, 1e4),
    "pick_up": Size("pick_up", "mA", 1e-3, 1e5),
    "drop_away": Size("drop_away", "mA", -1e5, 1e5),
    "pick_time": Size("pick_time", "s", 1e-4, 3600),
    "drop_time": Size("drop_time", "s", 1e-4, 3600),
}
_ARMATURE = ("pick_up", "drop_away", "pick_time", "drop_time")
_KEYS = {  # each kind's chief value comes first
    "battery": ("voltage", "resistance"),
    "alternator": ("voltage", "frequency", "resistance", "phase"),
    "resistor": ("resistance",),
    "coil": ("inductance", "resistance"),
    "capacitor": ("capacitance", "resistance"),
    "lamp": ("resistance", "rated"),
    "relay": ("resistance", "inductance", *_ARMATURE),
    "armature": _ARMATURE,  # a second one, on another relay's coil
    "switch": ("resistance",),
    "contact": ("resistance",),
}
_KINDS = {Source: "battery", Coil: "coil", Capacitor: "capacitor", Lamp: "lamp", Contact: "contact"}
_PREFIXES = ((1e6, "M"), (1e3, "k"), (1.0, ""), (1e-3, "m"), (1e-6, "µ"), (1e-9, "n"), (1e-12, "p"))


def size(key: str, written: object) -> float:
    """A part's value in SI."""
    return quantity(key, written, *SIZES[key][1:])


def figure(value: float, unit: str) -> str:
    """An SI value as it is marked on a part, such as "4.7 kΩ"."""
    scale, prefix = next((each for each in _PREFIXES if abs(value) >= 0.9999 * each[0]), (1, ""))
    return f"{value / scale:.4g} {prefix}{unit}"


def checked_name(name: object, what: str = "name") -> str:
    """The name of a part or of a node, which may be a whole number."""
    if isinstance(name, Integral) and not isinstance(name, bool):
        name = str(name)
    if not (isinstance(name, str) and name.strip() and name.isprintable()):
        raise InputError(f'{quoted(name)} cannot be a {what}. Give a line of text, such as "a".')
    if len(name) > LONGEST_NAME:
        raise InputError(f"{quoted(name)} is too long a {what}: give up to {LONGEST_NAME} letters.")
    return name


class Wiring:
    """Branches and armatures by name. It starts as a copy of `netlist`."""

    def __init__(self, netlist: Netlist) -> None:
        self.branches = {branch.name: branch for branch in netlist.branches}
        self.relays = {relay.name: relay for relay in netlist.relays}
        self._ours = set(netlist.inferred)
        self._paths = netlist.paths
        _refuse_if_over(len(self.branches))

    def netlist(self) -> Netlist:
        """As it now stands."""
        branches, relays = tuple(self.branches.values()), tuple(self.relays.values())
        return Netlist(branches, relays, self._paths, inferred=frozenset(self._ours))

    @property
    def levers(self) -> list[str]:
        """Whatever works a contact and is not a relay."""
        movers = (b.worked_by for b in self.branches.values() if isinstance(b, Contact))
        return [name for name in dict.fromkeys(movers) if name not in self.relays]

    def loose_ends(self) -> list[str]:
        """The nodes that only one part touches."""
        ends = Counter(end for b in self.branches.values() for end in (b.a, b.b))
        return [node for node, count in ends.items() if count == 1]

    def known(self, name: object) -> str:
        """The name of a part that is on the board."""
        if (name := checked_name(name)) not in self.branches and name not in self.relays:
            raise unknown("part", name, {**self.branches, **self.relays})
        return name

    def kind(self, name: str) -> str:
        """Such as "battery"."""
        branch = self.branches.get(name)
        if name in self.relays and (branch is None or self.relays[name].coil == name):
            return "relay" if branch else "armature"
        if isinstance(branch, Contact) and branch.worked_by == name:
            return "switch"
        if isinstance(branch, Source) and branch.hertz:
            return "alternator"
        return _KINDS.get(type(branch), "resistor")

    def values(self, name: str) -> Iterator[tuple[str, float]]:
        """Each of a part's values in SI, by the name of its argument."""
        for key in _KEYS[self.kind(name)]:
            part = self.relays[name] if key in _ARMATURE else self.branches[name]
            scale = self.branches[name].ohms if key == "rated" else 1.0
            yield key, scale * getattr(part, SIZES[key].field)

    def add(self, blank: Branch, relay: Relay | None = None, **values: object) -> None:
        """Wire in a part like `blank`, with these `values` as a user wrote them."""
        name = blank.name
        if name in self.branches or name in self.relays or name in self.levers:
            raise InputError(
                f"there is already a part named {quoted(name)}. Give this one another name, or "
                "use change() or remove()."
            )
        if name.startswith(_RESERVED):
            raise InputError(f"{quoted(name)} is a name that faults use. Give another.")
        _refuse_if_over(len(self.branches) + 1)
        if sum(isinstance(each, Lamp) for each in (blank, *self.branches.values())) > MOST_LAMPS:
            raise InputError(f"a breadboard holds up to {MOST_LAMPS} lamps. Use a resistor.")
        with place(name):
            self._put(_joined(blank, blank.a, blank.b), relay, values)

    def change(self, name: str, value: object, nodes: Any, values: Mapping[str, object]) -> None:
        """Give a part a new chief `value`, other `values`, or two new `nodes`."""
        keys, branch = _KEYS[self.kind(name)], self.branches.get(name)
        with place(name):
            for key in (key for key in values if key not in keys):
                raise unknown("value", key, keys)
            if value is not None:
                values = {**values, keys[0]: value}
            if nodes is not None:
                if not (branch and isinstance(nodes, tuple | list) and len(nodes) == 2):
                    raise InputError('nodes: give two, as in ("a", "b"), for a part that has two.')
                branch = _joined(branch, *(nodes[::-1] if isinstance(branch, Source) else nodes))
            elif not values:
                raise InputError(f"give a new value, nodes, or one of: {', '.join(keys)}.")
            self._put(branch, self.relays.get(name), values)

    def _put(self, branch: Branch | None, relay: Relay | None, values: Mapping[str, Any]) -> None:
        sizes = {key: size(key, written) for key, written in values.items()}
        if relay:
            relay = _adjusted(relay, {key: sizes.pop(key) for key in _ARMATURE if key in sizes})
        if branch:
            self.branches[branch.name] = self._of_one_frequency(_resized(branch, sizes))
        if relay:
            self.relays[relay.name] = relay

    def _of_one_frequency(self, branch: Branch) -> Branch:
        sources = (b for b in self.branches.values() if isinstance(b, Source))
        for other in (source for source in sources if source.name != branch.name):
            if isinstance(branch, Source) and other.hertz != branch.hertz:
                runs = f"at {figure(other.hertz, 'Hz')}" if other.hertz else "on direct current"
                raise InputError(
                    f"{other.name} runs {runs}. A board has batteries, or else alternators of one "
                    "frequency."
                )
        return branch

    def remove(self, name: str) -> list[str]:
        """Take out a part, with the armatures and contacts that it works. Returns their names."""
        movers = {name} | {relay.name for relay in self.relays.values() if relay.coil == name}
        worked = (b for b in self.branches.values() if isinstance(b, Contact))
        gone = movers | {contact.name for contact in worked if contact.worked_by in movers}
        self.branches = {key: each for key, each in self.branches.items() if key not in gone}
        self.relays = {key: each for key, each in self.relays.items() if key not in gone}
        self._ours -= gone
        self._paths = tuple(
            replace(path, turns={coil: n for coil, n in path.turns.items() if coil != name})
            for path in self._paths
        )
        return [name, *sorted(gone - {name})]


def _refuse_if_over(parts: int) -> None:
    if parts > MOST_PARTS:
        raise InputError(f"a breadboard holds up to {MOST_PARTS} parts, and this needs {parts}.")


def _joined(branch: Branch, a: object, b: object) -> Branch:
    a, b = checked_name(a, "node"), checked_name(b, "node")
    if a == b:
        raise InputError(f"both ends are on node {quoted(a)}, which shorts it. Give two nodes.")
    return replace(branch, a=a, b=b)


def _resized(branch: Branch, sizes: Mapping[str, float]) -> Branch:
    fields: dict[str, Any] = {SIZES[key].field: value for key, value in sizes.items()}
    ohms = fields.get("ohms", branch.ohms)
    if ohms < CONTACT_OHMS and "ohms" in fields:
        if isinstance(branch, Resistor | Lamp):
            raise InputError("resistance: give at least 0.001 ohm. For a wire, use one node.")
        fields["ohms"] = CONTACT_OHMS
    if isinstance(branch, Lamp):  # it keeps its rated voltage, unless that is given
        fields["amps"] = sizes.get("rated", branch.amps * branch.ohms) / ohms
    return replace(branch, **fields)


def _adjusted(relay: Relay, sizes: Mapping[str, Any]) -> Relay:
    pick_up, drop = sizes.get("pick_up", relay.pick_up), sizes.get("drop_away", relay.drop_away)
    if drop > 0.99 * pick_up or (drop < 0.001 * pick_up and not relay.polar):
        span = "up to 99%" if relay.polar else "from 0.1% to 99%"
        raise InputError(
            f"drop_away: {figure(drop, 'A')} will not do with a pick_up of "
            f"{figure(pick_up, 'A')}. Give {span} of it."
        )
    return replace(relay, **sizes)

"""The network's history, as the channels that move a plate and the captions that explain it."""

from collections.abc import Iterable, Iterator, Sequence
from itertools import pairwise

from railway.circuits.explain import listed
from railway.circuits.ladder import Loop, Part, parts
from railway.circuits.netlist import Coil, Condition, Contact, is_closed
from railway.drawing.plate import Plate
from rowell.single_track.network import Network
from rowell.single_track.record import Moment

History = tuple[tuple[float, bool], ...]


def _called(coil: Part) -> str:
    if coil.branch.name.endswith("lock"):
        return f"the {coil.label} lock"
    return f"the relay of {coil.label}" if coil.branch.name.startswith("unit") else coil.label


class Trace:
    """Parts that have the same history share one channel."""

    def __init__(
        self, plate: Plate, network: Network, moments: Sequence[tuple[float, Moment]]
    ) -> None:
        self.plate, self.network = plate, network
        self._moments = list({round(time, 6): moment for time, moment in moments}.items())
        self._flows = [(time, network.flowing(*moment)) for time, moment in self._moments]
        self._faulty = {part for part, _ in moments[-1][1].faults}
        self._channels: dict[History, int] = {}

    def _channel(self, history: Iterable[tuple[float, object]]) -> int:
        kept: list[tuple[float, bool]] = []
        for time, value in history:
            if not kept or kept[-1][1] != bool(value):
                kept.append((time, bool(value)))
        if (key := tuple(kept)) not in self._channels:
            self._channels[key] = self.plate.steps(key)
        return self._channels[key]

    def up(self, name: str) -> int:
        bit = self.network.bit[name]
        return self._channel((time, moment.state & bit) for time, moment in self._moments)

    def eased(self, name: str, lasts: float) -> int:
        """As `up`, but each crossing takes the `lasts` (s) before it arrives."""
        steps = self.plate.channels[self.up(name)]
        points = [(0.0, steps.values[0])]
        for time, value in zip(steps.times[1:], steps.values[1:], strict=True):
            points += [(max(time - lasts, points[-1][0]), 1 - value), (time, value)]
        times, values = zip(*points, strict=True)
        return self.plate.smooth(times, values)

    def flowing(self, *branches: str) -> int:
        mask = sum(1 << self.network.netlist.index[name] for name in branches)
        return self._channel((time, flows & mask) for time, flows in self._flows)

    def _is_closed(self, contact: Contact, moment: Moment) -> bool:
        up = bool(moment.state & self.network.bit[contact.worked_by])
        if contact.name not in self._faulty:
            return up == contact.front
        return is_closed(contact, Condition(frozenset([contact.worked_by] * up), moment.faults))

    def closed(self, contact: Contact) -> int:
        return self._channel((t, self._is_closed(contact, moment)) for t, moment in self._moments)

    def fault(self, part: str) -> int | None:
        """Whether a part has a fault; or None, if it never does."""
        if part not in self._faulty:
            return None
        return self._channel((t, part in dict(moment.faults)) for t, moment in self._moments)

    def remarks(self, loop: Loop) -> Iterator[tuple[float, str]]:
        """Each time that one of a loop's magnets gains or loses its current, and by what."""
        own, index = list(parts(loop.path)), self.network.netlist.index
        coils = [(_called(p), 1 << index[p.branch.name]) for p in own if isinstance(p.branch, Coil)]
        steps = zip(pairwise(self._moments), pairwise(self._flows), strict=True)
        for ((_, old), (time, new)), ((_, was), (_, now)) in steps:
            effects = [
                f"{verb} {listed(names)}"
                for verb, changed in (("cuts off", was & ~now), ("feeds", now & ~was))
                if (names := [label for label, bit in coils if changed & bit])
            ]
            if effects:
                live = [p for p in own if (was | now) >> index[p.branch.name] & 1]
                cause = listed([words for p in live for words in self._moved(p, old, new)])
                cause = cause or "the fault"
                yield time, f"{cause[0].upper()}{cause[1:]}: that {', and '.join(effects)}."

    def _moved(self, part: Part, old: Moment, new: Moment) -> Iterator[str]:
        branch = part.branch
        if isinstance(branch, Contact) and self._is_closed(branch, old) != self._is_closed(
            branch, new
        ):
            closes = self._is_closed(branch, new)
            if branch.name in self.network.netlist.outside:
                yield "wheels join the rails" if closes else "the last wheels leave"
            else:
                yield f"contact {part.label} {'closes' if closes else 'opens'}"

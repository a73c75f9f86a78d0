"""The wiring of Plate 15. What Morgan traces is `stated`; the rest is ours, from what it must do.

Each path is written in the direction in which he traces the current.
"""

from collections.abc import Iterator
from dataclasses import replace

from railway import Coil, Contact, Netlist, Relay, Resistor, Settings, Source
from railway.circuits.ladder import Item, Loop, Part, Path, Post, Turn, either, parts, wired
from rowell.single_track.names import (
    BESIDE,
    ENTRY,
    FACES,
    HEADINGS,
    MAIN,
    MAIN_ROUTE,
    MAIN_ROUTE_A,
    PAIRS,
    RELAY,
    REVERSING,
    SECTIONS,
    SIDING_ROUTE,
    UNSET,
    Face,
    at_signal,
    wheels,
)
from rowell.wiring.circuit import timed_relay

LOCKS = ("home", "distant", "west", "east")
FLOWING = 1e-3  # A: the least current for which a wire is called live
CENTRE = MAIN.index("j") + 0.5
# A section's battery runs through the relays of these, as well as through a signal's next door.
_HELD_BY = {"b": ("b'",), "siding A": ("b'",), "t": ("s",), "w": ("x",), "siding B": ("s", "x")}


def column(section: str) -> float:
    """Where a section is drawn, counted in sections from the east end."""
    beside = BESIDE.get(section, (section,))
    return sum(map(MAIN.index, beside)) / len(beside)


class _Kit:
    """Makes the parts of one loop. A relay's contact takes the loop's name after its own."""

    def __init__(self, s: Settings, name: str, stated: bool = False) -> None:
        self.s, self.name, self.stated = s, name, stated

    def contact(
        self, name: str, label: str, worked_by: str, at: float | None = None, front: bool = True
    ) -> Part:
        return Part(Contact(name, "", "", worked_by=worked_by, front=front), label, at, self.stated)

    def of(self, relay: str, at: float | None = None, front: bool = True, more: str = "") -> Part:
        label = relay.removeprefix("unit ") + " back" * (not front)
        name = f"{relay}{' back' * (not front)} in {self.name}{more}"
        return self.contact(name, label, relay, at, front)

    def clear(self, *sections: str) -> Path:
        return tuple(self.of(RELAY[each], column(each)) for each in sections)

    def point(self, switch: str, number: int) -> Part:
        lie, name = "main" if number <= 5 else "siding", f"{switch} {number}"
        return self.contact(name, name, f"{switch} {lie}")

    def xx(self, relay: str) -> Part:
        at = sum(map(column, PAIRS[relay])) / 2
        return self.contact(f"XX of {relay}", f"XX of {relay}", REVERSING[relay].xx, at)

    def posts(self, way: str, pair: str, at: float | None = None) -> Part:
        relay = UNSET[way]
        worked_by, front = relay.contacts[pair]
        return self.contact(
            f"{pair} of {relay.name}", f"{pair} of {relay.name}", worked_by, at, front
        )

    def breaker(self, face: Face) -> Part:
        name = "b1" if face == ENTRY["west"] else f"R of {face}"
        worked_by = at_signal(face.number, f"{face.way} R")
        return self.contact(name, name.split()[0], worked_by, face.cell)

    def coil(self, name: str, at: float | None = None) -> Part:
        return Part(Coil(name, "", "", self.s["line_relay_resistance"]), name, at, self.stated)

    def wire(self, number: int, at: float | None = None) -> Part:
        name = f"wire {number}" + f" of {self.name}" * (self.name != "1 west")
        line = Resistor(name, "", "", self.s["line_resistance"] / 3)
        return Part(line, f"wire {number}" * (self.name == "1 west"), at, self.stated)

    def battery(self, label: str = "", at: float | None = None) -> Part:
        name = f"battery {label}" if label else f"{self.name} battery"
        cell = Source(name, "", "", 0.05, volts=self.s["line_battery"])
        return Part(cell, label, at, self.stated)

    def call(self, relay: str, switch: str, siding: str) -> Item:
        """A train asks for a signal beyond a trailing switch, from either track."""
        ours = _Kit(self.s, self.name)
        return either(
            (self.xx(relay), Post(relay, "O"), self.point(switch, 1)),
            (ours.of(RELAY[siding], front=False), ours.point(switch, 6)),
        )


def _entry(s: Settings, way: str) -> Loop:
    """The circuits that unset, clear and set again. Morgan traces the west-bound ones."""
    face, west = ENTRY[way], way == "west"
    k, ours, step = _Kit(s, str(face), west), _Kit(s, str(face)), face.heading
    own, other = UNSET[way], UNSET[face.back.way]
    relay, switch, siding = ("1", "B'", "siding A") if west else ("8", "B''", "siding B")
    near, far = ("jigfed", "mlk") if west else ("klnopq", "hij")
    at = CENTRE - 2.3 * step
    # The pair after post 1 is ours. Without it, a train that asks from the siding would set the
    # relay again as fast as it unset it.
    setting = (
        k.contact(f"B-1 of {relay}", f"B-1 of {relay}", REVERSING[relay].a), Post(relay, "1"),
        either((ours.point(switch, 4),), (ours.of(RELAY[siding]),)), k.wire(4, at - 2 * step),
        Post(own.name, "6"), k.coil(own.b, at), k.posts(way, "6-2"), Post(own.name, "2"),
    )  # fmt: skip
    unsetting = (
        k.wire(1, at - 2 * step), Post(own.name, "3"), k.coil(own.a, at), k.posts(way, "3-4")
    )  # fmt: skip
    distant = (k.breaker(face), k.coil(face.distant), k.wire(5, at - step), Turn(), *k.clear(*far))
    clearing = (
        k.wire(3), either((k.coil(face.home, face.cell),), distant),
        Post(own.name, "5"), k.posts(way, "4-5"),
    )  # fmt: skip
    called = (k.call(relay, switch, siding), either(unsetting, clearing), Post(own.name, "4"))
    paths: list[Path] = [setting, called]
    if not west:  # so signal 5 shows clear only if signal 4 could be had
        rear = Face(5, way)
        paths.insert(0, (k.breaker(rear), k.coil(rear.distant), k.of(MAIN_ROUTE), k.wire(6)))
    back = (
        Post(other.name, "7"), k.posts(face.back.way, "7-1", CENTRE + 1.5 * step),
        Post(other.name, "1"), k.battery("C'" if west else "C''", CENTRE + 0.4 * step),
        *k.clear(*near), k.wire(2),
    )  # fmt: skip
    title = f"Signal {face.number} {way}-bound, with unset relay {own.name}"
    start = -0.4 if west else column("y") + 1
    return Loop(str(face), title, start, step, (Post(relay, "B"), either(*paths), Turn(), *back))


def _signal(k: _Kit, face: Face, call: Item, home: Path, distant: Path | None) -> Loop:
    """As at signal 1: the distant circuit is an extension of the home, in parallel with its M."""
    relays: Item = k.coil(face.home, face.cell)
    if distant is not None:
        relays = either((relays,), (k.breaker(face), k.coil(face.distant), *distant))
    path = (call, relays, k.wire(3), Turn(), k.battery(), *home)
    start = min((p.column or face.cell) * face.heading for p in parts((call,))) - 0.7
    title = f"Signal {face.number} {face.way}-bound"
    return Loop(str(face), title, start * face.heading, face.heading, path)


def _signals(s: Settings) -> Iterator[Loop]:
    def proved(k: _Kit, switch: str) -> Item:
        """The points are fully home, for one track or the other."""
        return either((k.point(switch, 2),), (k.point(switch, 8),))

    k = _Kit(s, "2 west")
    yield _signal(k, Face(2, "west"), k.xx("3"), k.clear(*"nlkji"), k.clear(*"opqs"))
    k = _Kit(s, "3 east")
    yield _signal(k, Face(3, "east"), k.xx("6"), k.clear(*"gijkl"), k.clear(*"fed", "b'"))
    k = _Kit(s, "3 west")
    home = (proved(k, "B''"), *k.clear(*"sqpon"))
    distant = (k.point("B''", 5), k.of(MAIN_ROUTE, column("u")), *k.clear("x"))
    yield _signal(k, Face(3, "west"), k.xx("5"), home, distant)
    k = _Kit(s, "2 east")
    home = (proved(k, "B'"), *k.clear("b'", *"defg"))
    yield _signal(k, Face(2, "east"), k.xx("4"), home, (k.point("B'", 5), k.of(MAIN_ROUTE_A, 1)))
    k = _Kit(s, "4 west")
    # Only one of two trains that want the siding at once can have it: the west-bound.
    siding = (k.of(Face(5, "east").home, column("y"), front=False), k.of(SIDING_ROUTE, column("v")))
    routes = either((*k.clear("z", "x"), k.of(MAIN_ROUTE, column("v"))), siding)
    distant = (k.of(MAIN_ROUTE, column("v"), more=" distant"), *k.clear("z'"))
    yield _signal(k, Face(4, "west"), k.xx("7"), (routes, *k.clear("s")), distant)
    k = _Kit(s, "5 east")
    routes = either(
        (*k.clear("s"), k.of(MAIN_ROUTE, column("v"))), (k.of(SIDING_ROUTE, column("v")),)
    )
    yield _signal(k, Face(5, "east"), k.xx("2'"), (*k.clear("q"), routes, *k.clear("x")), None)
    k = _Kit(s, "5 west")
    yield _signal(k, Face(5, "west"), k.call("9", "B'''", "siding B"), k.clear("z'", "z"), ())
    k = _Kit(s, "1 east")
    routes = either((k.of(MAIN_ROUTE_A, 1),), (*k.clear("siding A"), k.point("B'", 7)))
    distant = (k.of(MAIN_ROUTE_A, 1, more=" distant"),)
    yield _signal(k, Face(1, "east"), k.xx("2"), (routes, *k.clear("b'")), distant)


def _routes(s: Settings) -> Iterator[Loop]:
    """Two relays sum up the passing track: both switches set for a track, and that track empty."""
    k = _Kit(s, "route B")
    main: Path = (k.point("B''", 3), *k.clear(*"tuvw"), k.point("B'''", 3), k.coil(MAIN_ROUTE))
    side = (k.point("B''", 7), *k.clear("siding B"), k.point("B'''", 7), k.coil(SIDING_ROUTE))
    path = (either(main, side), Turn(), k.battery(at=column("u")))
    yield Loop(k.name, "The routes past siding B", column("r") + 0.3, 1, path)
    k = _Kit(s, "route A")
    main = (*k.clear("a", "b"), k.point("B'", 3), Turn(), k.coil(MAIN_ROUTE_A), k.battery())
    yield Loop(k.name, "The route past siding A", -0.4, 1, main)


def _locks(s: Settings, number: int) -> Loop:
    """A relay M works the locks if the selector is set its way, and otherwise the selector."""
    k = _Kit(s, f"locks {number}")

    def lock(name: str) -> Part:
        return Part(Coil(at_signal(number, f"{name} lock"), "", "", s["lock_resistance"]), name)

    def throw(way: str, to: str) -> Part:
        worked_by = at_signal(number, f"set {way}")
        return k.contact(f"{worked_by} to {to}", f"set {way[0].upper()}", worked_by)

    def asked(face: Face, to: str) -> Path:
        more = f" to {to}"
        return k.of(face.home, more=more), k.of(face.back.home, front=False, more=more)

    faces = [Face(number, way) for way in HEADINGS]
    home = either(*((*asked(f, "home"), throw(f.way, "home")) for f in faces))
    distant = either(*((k.of(f.distant), throw(f.way, "distant")) for f in faces))
    selector = ((*asked(f, f.way), throw(f.back.way, f.way), lock(f.way)) for f in faces)
    locks = either((home, lock("home")), (distant, lock("distant")), *selector)
    title = f"The locks of signal {number}"
    return Loop(k.name, title, 0, 1, (locks, Turn(), k.battery()))


def _feed(s: Settings, section: str) -> Path:
    """The contacts in a section's battery wire."""
    k = _Kit(s, f"track {section}", section == "d")
    path: list[Item] = [k.of(RELAY[each]) for each in _HELD_BY.get(section, ())]
    for face in FACES:
        if MAIN[face.cell + face.heading] == section:
            worked_by = at_signal(face.number, f"{face.way} 41")
            patch: Path = (k.contact("41" if k.stated else f"41 of {face}", "41", worked_by),)
            if s.choice("speed_patch") == "through-M":
                patch += (_Kit(s, k.name).of(face.home),)
            path.append(either((k.of(RELAY[MAIN[face.cell]]),), patch))
    return tuple(path)


def _track(s: Settings, section: str) -> Loop:
    ohms, volts = s["track_feed_resistance"], s["track_battery"]
    battery = Part(Source(f"{section} battery", "", "", ohms, volts=volts), "", stated=True)
    rail = Part(Resistor(f"{section} rail", "", "", s["rail_resistance"]), "rails", stated=True)
    coil = Coil(RELAY[section], "", "", s["track_relay_resistance"])
    relay = Part(coil, RELAY[section].removeprefix("unit "), stated=True)
    shunt = Contact(f"{section} wheels", "", "", s["train_shunt"], worked_by=wheels(section))
    across = either((relay,), (Part(shunt, "wheels", stated=True),))
    path = (*_feed(s, section), rail, Turn(), across, battery)
    title = f"Track circuit of {section}"
    return Loop(f"track {section}", title, 0, 1, path)


def loops(s: Settings) -> list[Loop]:
    """Each battery's circuits, which give both the netlist and the drawing."""
    return [
        *(_entry(s, way) for way in HEADINGS),
        *_signals(s),
        *_routes(s),
        *(_locks(s, number) for number in range(1, 6)),
        *(_track(s, section) for section in SECTIONS),
    ]


def _relays(s: Settings) -> Iterator[Relay]:
    yield from (timed_relay(s, name, "track_relay") for name in RELAY.values())
    for face in FACES:
        for name in (face.home, face.distant):
            yield replace(timed_relay(s, name, "line_relay"), drop_time=s["M_release_time"])
    for name in (MAIN_ROUTE, SIDING_ROUTE, MAIN_ROUTE_A):
        yield timed_relay(s, name, "line_relay")
    crossing = s["unset_time"]
    for name in (name for unset in UNSET.values() for name in unset.feels):
        yield replace(timed_relay(s, name, "line_relay"), pick_time=crossing, drop_time=crossing)
    for number in range(1, 6):
        yield from (timed_relay(s, at_signal(number, f"{n} lock"), "lock") for n in LOCKS)


def netlist(s: Settings) -> Netlist:
    """All the loops, with each section's ballast and every relay."""
    every = loops(s)
    branches = {branch.name: branch for loop in every for branch in wired(loop)}
    coils = {section: branches[relay] for section, relay in RELAY.items()}
    ballast = [
        Resistor(f"{section} ballast", coil.a, coil.b, s["ballast_resistance"])
        for section, coil in coils.items()
    ]
    outside = (f"{section} {what}" for section in RELAY for what in ("wheels", "ballast"))
    inferred = (part.branch.name for loop in every for part in parts(loop.path) if not part.stated)
    return Netlist(
        (*branches.values(), *ballast),
        tuple(_relays(s)),
        inferred=frozenset(inferred),
        outside=frozenset(outside),
    )

"""Plate 16: one home and one distant circuit, over thirteen sections, in principle.

The locks M1 and M2 lie in the circuits themselves, and there is no speed control.
"""

from collections.abc import Callable, Sequence
from functools import partial
from itertools import pairwise

from railway import InputError, Netlist, Settings
from railway.circuits.solver import Solver
from railway.circuits.spots import Spot
from railway.core.aspects import Aspect
from railway.track.line import Line
from rowell.wiring.base import Names, TrackSection, Wiring
from rowell.wiring.electric import supply_for
from rowell.wiring.reversing import Reversing
from rowell.wiring.spots import CONTROLS, feeding, magnet, rung
from rowell.wiring.supply import Batteries

SECTIONS = tuple(str(number) for number in range(1, 14))
HOME, DISTANT = SECTIONS[2:9], SECTIONS[9:]
# The two sets of special contacts that the magnets of sections 1 and 2 can work.
WEST, EAST = Reversing("west", "1", "2"), Reversing("east", "2", "1")
_OURS = ("switch controller", "distant switch controller", "east call")
LEFT, STEP = 24, 80  # px: to the first joint, and from each to the next
CONTACT_ROW, HOME_ROW, BREAKER_ROW, DISTANT_ROW = 130, 178, 218, 262  # px below the top rail
_spot = partial(Spot, panel=CONTROLS)


def edge(section: int) -> float:
    """Where the section of this number begins on the page (px)."""
    return LEFT + STEP * (section - 1)


_TURN, _TAP = edge(10) - 6, (edge(9) - 20, HOME_ROW)  # px: where the two circuits leave the row


def _contacts(sections: Sequence[str]) -> list[tuple[str, str]]:
    return [(f"c{name}", name) for name in sections]


def _special(way: Reversing) -> Spot:
    """The close-up shows each set of special contacts by itself."""
    y = 70 if way == WEST else 130
    return Spot([(160, y), (330, y)], (245, y), f"{way.name}-bound", panel=way.xx)


def _home(parts: Batteries, close_up: bool) -> None:
    y = CONTACT_ROW
    xx = _special(WEST) if close_up else _spot([(LEFT + 10, y), (edge(3), y)], (edge(2), y), "xx")
    *row, last = rung(y, edge(3), edge(10), ["c'", *"c" * (len(HOME) - 1)], CONTROLS)
    spots = [xx, *row, last._replace(route=[(edge(9), y), (_TURN, y), (_TURN, HOME_ROW)])]
    wire = parts.through("B", "m ", [("xx", WEST.xx), *_contacts(HOME)], spots)
    switch = _spot([(_TURN, HOME_ROW), _TAP], (edge(9) + 28, HOME_ROW), "switch")
    parts.contact("switch controller", wire, "m end", "switch", switch, front=False)
    parts.lock("M1", "m end", _spot([_TAP, (edge(2), HOME_ROW)], (edge(3), HOME_ROW)))


def _distant(parts: Batteries) -> None:
    y, low, x, end = CONTACT_ROW, DISTANT_ROW, _TURN + 16, edge(14)
    route = [_TAP, (_TAP[0], BREAKER_ROW), (x, BREAKER_ROW), (x, y)]
    first, *row, last = rung(y, edge(10), end, "c" * len(DISTANT), CONTROLS)
    spots = [
        _spot(route, (edge(9) + 28, BREAKER_ROW), "R"),
        first._replace(route=[(x, y), (edge(11), y)]),
        *row,
        last._replace(route=[(edge(13), y), (end, y), (end, low)]),
    ]
    wire = parts.through("m end", "n ", [("breaker R", "west R"), *_contacts(DISTANT)], spots)
    back = (edge(13) - 20, low)
    switch = _spot([(end, low), back], (edge(13) + 30, low), "switch")
    parts.contact("distant switch controller", wire, "n end", "distant switch", switch, front=False)
    parts.lock("M2", "n end", Spot([back, (edge(2), low)], (edge(3), low), panel="M2"))


class Plate16(Wiring):
    """A reversing relay on sections 1 and 2 calls the signal."""

    breakers = frozenset({"west R", "cocked"})
    speed_control = False
    run_up = ("1", WEST.finger)

    def __init__(self, s: Settings, close_up: bool = False) -> None:
        super().__init__(s)
        electric, parts = s.choice("road") == "electric", supply_for(s, close_up)
        self._parts = parts
        self._sets = (WEST, EAST) if electric else (WEST,)
        self.latches = frozenset(part for each in self._sets for part in (each.finger, each.xx))
        lengths = {"2": s["clearing_distance"], "3": s["instrument_distance"]}
        for name in SECTIONS:
            parts.section(name, lengths.get(name, s["home_overlap"]))
        _home(parts, close_up)
        _distant(parts)
        if electric:  # the second set, which would begin the circuit of a signal facing east
            spot = _special(EAST) if close_up else feeding("east call", "east xx")
            parts.contact("east xx", "B", "east", EAST.xx, spot)
            parts.line_relay("east call", "east", magnet("east call", "east"))
        self.netlist = parts.netlist([*_OURS, *parts.cocking("M1", "3")])

    def solver(self, shared: Callable[[Netlist], Solver] = Solver) -> Solver:
        return self._parts.solver(self.netlist, shared)

    @staticmethod
    def extra_lag(s: Settings) -> float:
        return -s["line_relay_time"]  # it has no such relay

    def sections(self, line: Line) -> Sequence[TrackSection]:
        """Sections 9 and 13 are the first beyond the next two signals, or where they would be."""
        s, found = self.s, []
        short, overlap = s["instrument_distance"] + s["release_distance"], s["home_overlap"]
        for number, here in enumerate(line.signals):
            places = list(line.signals[number : number + 3])
            while len(places) < 3:
                room = (line.length - overlap - places[-1]) / (3 - len(places))
                places.append(places[-1] + max(room, 2 * overlap, 2 * short))
            _, second, third = places
            if second - here <= short:
                raise InputError(
                    "two signals leave no room for the track instrument between them. Put them "
                    "farther apart than instrument_distance and release_distance together."
                )
            past = min(max(overlap, 1.0), (third - second) / 2)
            joints = [here - 1.5 * s["clearing_distance"], here - s["clearing_distance"], here]
            joints += [*_divided(here + short, second, 5), *_divided(second + past, third, 3)]
            pairs = zip(SECTIONS, pairwise([*joints, third + past]), strict=True)
            found += [TrackSection(number, name, *ends) for name, ends in pairs]
        return found

    def latched(self, up: Names) -> Names:
        return frozenset(part for each in self._sets for part in each.holds(up))

    def road(self, up: Names) -> Aspect:
        if "switch" in up or not up.issuperset(HOME):
            return "stop"
        return "clear" if up.issuperset(DISTANT) and "distant switch" not in up else "caution"

    def switches(self, section: TrackSection) -> list[tuple[int, str]]:
        lever = "distant switch" if section.name in DISTANT else "switch"
        return [(section.signal, lever)] if section.name in (*HOME, *DISTANT) else []


def _divided(start: float, end: float, count: int) -> list[float]:
    return [start + (end - start) * i / count for i in range(count + 1)]

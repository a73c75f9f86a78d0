"""Plate 16: one home and one distant circuit, over thirteen sections, in principle.

The locks M1 and M2 lie in the circuits themselves, and there is no speed control.
"""

from collections.abc import Callable, Sequence
from itertools import pairwise

from railway.circuits.netlist import Netlist
from railway.circuits.solver import Solver
from railway.core.aspects import Aspect
from railway.core.errors import InputError
from railway.core.parameters import Settings
from railway.track.line import Line
from rowell.wiring.base import Names, TrackSection, Wiring
from rowell.wiring.electric import supply
from rowell.wiring.reversing import Reversing

SECTIONS = tuple(str(number) for number in range(1, 14))
HOME, DISTANT = SECTIONS[2:9], SECTIONS[9:]
# The two sets of special contacts that the magnets of sections 1 and 2 can work.
WEST, EAST = Reversing("west", "1", "2"), Reversing("east", "2", "1")
_OURS = ("switch controller", "distant switch controller", "east call")


def _contacts(sections: Sequence[str]) -> list[tuple[str, str]]:
    return [(f"c{name}", name) for name in sections]


class Plate16(Wiring):
    """A reversing relay on sections 1 and 2 calls the signal."""

    breakers = frozenset({"west R", "cocked"})
    speed_control = False
    run_up = ("1", WEST.finger)

    def __init__(self, s: Settings) -> None:
        super().__init__(s)
        electric, parts = s.choice("road") == "electric", supply(s)
        self._parts = parts
        self._sets = (WEST, EAST) if electric else (WEST,)
        self.latches = frozenset(part for each in self._sets for part in (each.finger, each.xx))
        lengths = {"2": s["clearing_distance"], "3": s["instrument_distance"]}
        for name in SECTIONS:
            parts.section(name, lengths.get(name, s["home_overlap"]))
        wire = parts.through("B", "m ", [("xx", WEST.xx), *_contacts(HOME)])
        parts.contact("switch controller", wire, "m end", "switch", front=False)
        parts.lock("M1", "m end")
        wire = parts.through("m end", "n ", [("breaker R", "west R"), *_contacts(DISTANT)])
        parts.contact("distant switch controller", wire, "n end", "distant switch", front=False)
        parts.lock("M2", "n end")
        if electric:  # the second set, which would begin the circuit of a signal facing east
            parts.contact("east xx", "B", "east", EAST.xx)
            parts.line_relay("east call", "east")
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

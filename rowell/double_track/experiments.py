"""The plans on the bench: sections are shunted by hand, one at a time, with no train."""

from itertools import pairwise
from typing import Any

from railway import parameters as shared
from railway.core.errors import InputError
from railway.core.parameters import Settings
from railway.core.units import MILE, MPH
from railway.simulation.simulation import Simulation
from railway.simulation.spec import RunSpec
from railway.system import System
from railway.track.line import Line
from rowell import parameters
from rowell.wayside.installation import Installation
from rowell.wiring.base import TrackSection
from rowell.wiring.parameters import PARAMETERS

SETTLING = 30.0  # s: longer than any machine takes to come to rest
_WORDS = {"stop": "danger", "caution": "caution", "clear": "clear"}
_SYSTEM = System("rowell", "", Installation, dict)


def settings(**equipment: object) -> Settings:
    return Settings((*shared.PARAMETERS, *parameters.PARAMETERS, *PARAMETERS), equipment)


class Bench:
    """Three signals, a mile and a half apart. Plate 16 has only the first one's sections."""

    def __init__(self, s: Settings) -> None:
        if (plan := s.choice("plan")) in ("single-track", "one-signal"):
            raise InputError(f"the bench takes Plate 16 or a double-track plan, not {plan}.")
        line = Line(6 * MILE, (MILE, 2.5 * MILE, 4 * MILE), ((0.0, 0.0),), ((0.0, 60 * MPH),))
        simulation = Simulation(RunSpec("", 0.0, s, line, ()), _SYSTEM)
        assert isinstance(simulation.wayside, Installation)
        simulation.wayside.start(simulation)
        self._clock, self.signals = simulation.clock, simulation.wayside.signals
        self._numbered = plan == "plate-16"
        every = simulation.wayside.scheme.sections(line)
        self.sections = [each for each in every if not (self._numbered and each.signal)]
        self.approach = [each for each in self.sections if each.end <= line.signals[0]]

    def label(self, signal: int, name: str) -> str:
        return name if self._numbered else f"{name}{signal + 1}"

    def shunt(self, section: TrackSection, change: int = 1) -> list[tuple[str, bool]]:
        """Wheels come or go. Returns each track relay that moves, in order, and whether up."""
        began = self._clock.now
        self.signals[section.signal].shunt(section.name, change)
        self._clock.run(began + SETTLING)
        moves = [
            (time, self.label(each.signal, each.name), each.name in now.up)
            for each in self.sections
            for (_, was), (time, now) in pairwise(self.signals[each.signal].circuit.history)
            if time >= began and each.name in was.up ^ now.up
        ]
        return [(name, up) for _, name, up in sorted(moves)]

    @property
    def aspect(self) -> str:
        """Of the first signal."""
        return _WORDS[self.signals[0].aspect]


def protected(s: Settings, *faults: tuple[str, str]) -> dict[str, str]:
    """`faults` are in the first signal's circuit."""
    bench, found = Bench(s), {}
    for part, fault in faults:
        bench.signals[0].circuit.fault(part, fault)
    for section in bench.approach:
        bench.shunt(section)
    for section in bench.sections[len(bench.approach) :]:
        bench.shunt(section)
        found[bench.label(section.signal, section.name)] = bench.aspect
        bench.shunt(section, -1)
    return found


def protection(**equipment: object) -> dict[str, str]:
    """What the first of three signals shows an approaching train, with wheels in each section.

    On double track a section has its signal's number, as in "E2". Any `[equipment]` key can be set.
    """
    return protected(settings(**equipment))


def passage(**equipment: object) -> list[dict[str, Any]]:
    """A train comes onto each section in turn, as far as the second signal's last, and draws off.

    Each row has what the wheels do, the track relays that drop and pick up, each in the order in
    which they move, and the first signal's aspect. Any `[equipment]` key can be set.
    """
    bench, rows = Bench(settings(**equipment)), []
    walked = [each for each in bench.sections if each.signal < 2]
    steps = [(walked[0], 1)]
    for rear, section in pairwise(walked):
        steps += [(section, 1), (rear, -1)]
    for section, change in steps:
        moved = bench.shunt(section, change)
        place = bench.label(section.signal, section.name)
        rows.append({
            "wheels": f"{'enter' if change > 0 else 'leave'} {place}",
            "drop": ", ".join(name for name, up in moved if not up),
            "pick up": ", ".join(name for name, up in moved if up),
            "signal 1": bench.aspect,
        })  # fmt: skip
    return rows

"""The plans on the bench: sections are shunted by hand, one at a time, with no train."""

from itertools import pairwise
from typing import Any

from railway import Apparatus, Crew, InputError, Onboard, Record, Settings
from railway import parameters as shared
from railway.core.overrides import bench_settings
from railway.core.units import MILE, MPH
from railway.simulation.simulation import Simulation
from railway.simulation.spec import RunSpec
from railway.track.line import Line
from rowell import parameters
from rowell.captions import ASPECT_WORDS
from rowell.wayside.installation import RowellWayside
from rowell.wiring.base import TrackSection
from rowell.wiring.parameters import PARAMETERS

SETTLING = 30.0  # s: longer than any machine takes to come to rest


def settings(**equipment: object) -> Settings:
    """Those of a plain line, with `equipment` as in a scenario."""
    return bench_settings((*shared.PARAMETERS, *parameters.PARAMETERS, *PARAMETERS), equipment)


class SignalBench:
    """Three signals, a mile and a half apart. Plate 16 has only the first one's sections."""

    def __init__(self, s: Settings) -> None:
        if (plan := s.choice("plan")) in ("single-track", "one-signal"):
            raise InputError(f"the bench takes Plate 16 or a double-track plan, not {plan}.")
        line = Line(6 * MILE, (MILE, 2.5 * MILE, 4 * MILE), ((0.0, 0.0),), ((0.0, 60 * MPH),))
        apparatus = Apparatus(RowellWayside, Onboard, Crew)
        self.simulation = Simulation(RunSpec("", 0.0, s, line, ()), apparatus)
        wayside = self.simulation.wayside
        assert isinstance(wayside, RowellWayside)
        wayside.start()
        self._clock, self.signals = wayside.clock, wayside.signals
        self._numbered = plan == "plate-16"
        every = wayside.wiring.sections(line)
        self.sections = [each for each in every if not (self._numbered and each.signal)]
        self.approach = [each for each in self.sections if each.end <= line.signals[0]]

    def label(self, section: TrackSection) -> str:
        return section.name if self._numbered else f"{section.name}{section.signal + 1}"

    def shunt(self, section: TrackSection, change: int = 1) -> float:
        """Wheels come (+1) or go (-1). Returns the time (s) by which all has settled."""
        self.signals[section.signal].shunt(section.name, change)
        self._clock.run(self._clock.now + SETTLING)
        return self._clock.now


def _shown(record: Record, time: float) -> str:
    return ASPECT_WORDS[record.signals[0].aspect.state(time)]


def protected(s: Settings, *faults: tuple[str, str]) -> dict[str, str]:
    """`faults` are in the first signal's circuit."""
    bench, settled = SignalBench(s), {}
    for part, fault in faults:
        bench.signals[0].circuit.fault(part, fault)
    for section in bench.approach:
        bench.shunt(section)
    for section in bench.sections[len(bench.approach) :]:
        settled[bench.label(section)] = bench.shunt(section)
        bench.shunt(section, -1)
    record = bench.simulation.record()
    return {label: _shown(record, time) for label, time in settled.items()}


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
    bench = SignalBench(settings(**equipment))
    walked = [each for each in bench.sections if each.signal < 2]
    steps = [(walked[0], 1)]
    for rear, section in pairwise(walked):
        steps += [(section, 1), (rear, -1)]
    settled = [bench.shunt(*step) for step in steps]
    record = bench.simulation.record()

    def moved(up: bool, end: float) -> str:
        moves = sorted(
            (time, bench.label(each))
            for each in bench.sections
            for relay in [record.signals[each.signal].traces[f"{each.name}/position"]]
            for time in relay.when(relay.states[up])
            if end - SETTLING <= time < end
        )
        return ", ".join(label for _, label in moves)

    return [
        {
            "wheels": f"{'enter' if change > 0 else 'leave'} {bench.label(section)}",
            "drop": moved(False, end),
            "pick up": moved(True, end),
            "signal 1": _shown(record, end),
        }
        for (section, change), end in zip(steps, settled, strict=True)
    ]

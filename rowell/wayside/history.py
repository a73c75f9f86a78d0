"""What a power machine keeps of its past, from which its traces are worked out."""

from typing import NamedTuple

from railway import Settings
from railway.core.events import at
from railway.core.timeline import Timeline
from rowell.machines import instrument
from rowell.machines.power import PowerMachineState
from rowell.machines.travel import Travel, place
from rowell.machines.winding import Springs


class MachineHistory(NamedTuple):
    """Each is of (time in s, value). `strokes` are the times at which the rack was worked."""

    states: Timeline[PowerMachineState]
    springs: Timeline[Springs]
    travels: dict[str, Timeline[Travel]]
    magnets: Timeline[frozenset[str]]
    strokes: list[float]

    def height(self, s: Settings, name: str, time: float) -> float:
        """Of an instrument's crest (m) at `time` (s), with no train upon it."""
        if f"{name} spring bearing" in at(self.states, time).faults:
            return 0.0
        return instrument.crest(s, place(self.travels[f"{name} crank"], time))

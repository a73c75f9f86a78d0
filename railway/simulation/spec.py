"""What a simulation is given: a scenario, checked and in SI."""

from dataclasses import dataclass, field

from railway.core.actions import ScheduledAction
from railway.core.parameters import Settings
from railway.simulation.imposed import ImposedSpeeds
from railway.track.line import Line
from railway.train.spec import TrainSpec


@dataclass(frozen=True)
class RunSpec:
    """A line, its trains and their actions, to be run for `duration` (s)."""

    title: str
    duration: float
    settings: Settings
    line: Line
    trains: tuple[TrainSpec, ...]
    actions: tuple[ScheduledAction, ...] = ()
    tolerance: float = 1e-6
    imposed: ImposedSpeeds = field(default_factory=ImposedSpeeds)

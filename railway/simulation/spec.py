"""What a simulation is given: a scenario, checked and in SI."""

from dataclasses import dataclass

from railway.core.parameters import Settings
from railway.track.line import Line
from railway.train.consist import Consist

ENGINEMEN = ("alert", "asleep", "acknowledges-only")
BRAKE_ACTIONS = ("lap", "release", "service", "emergency")
TRAIN_ACTIONS = (*BRAKE_ACTIONS, "run", "throttle")
LINE_ACTIONS = ("break-rail", "open-switch", "close-switch")


@dataclass(frozen=True)
class TrainSpec:
    name: str
    consist: Consist
    at: float
    speed: float
    engineman: str
    depart: float | None = None
    heading: int = 1  # toward the end of the line, or -1 toward its start
    until: float | None = None  # where it is taken off, if before the line's end
    settings: Settings | None = None  # if its equipment differs from the scenario's
    on_siding: bool = False  # where it starts

    def extent(self, head: float) -> tuple[float, float]:
        """The ends of the train, lower first, when its head end is at `head`."""
        tail = head - self.heading * self.consist.length
        return min(head, tail), max(head, tail)


@dataclass(frozen=True)
class ScheduledAction:
    """One thing to do: at a `time`, or when `train`'s head end comes to a `position`."""

    label: str  # how a refusal names it
    do: str
    time: float | None = None
    position: float | None = None
    train: str | None = None
    where: float | None = None
    hold: float | None = None
    speed: float | None = None
    part: str = ""
    fault: str = ""
    title: str = ""
    power: float | None = None  # a share of the engine's full power


@dataclass(frozen=True)
class RunSpec:
    title: str
    duration: float
    settings: Settings
    line: Line
    trains: tuple[TrainSpec, ...]
    actions: tuple[ScheduledAction, ...] = ()
    tolerance: float = 1e-6

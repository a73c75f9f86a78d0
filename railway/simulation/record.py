"""What a simulation leaves behind. Tables, plots, drawings and claims all read this."""

from bisect import bisect_right
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import Any, NamedTuple, TypeVar

from railway.simulation.spec import RunSpec, TrainSpec
from railway.track.signals import SignalRecord
from railway.train.brake.valves import BrakeRecord
from railway.train.motion.segment import Segment

T = TypeVar("T")


def at(history: Sequence[tuple[float, T]], time: float) -> T:
    """The entry of a (time, value) history that is in force at `time`."""
    return history[max(bisect_right(history, time, key=lambda entry: entry[0]) - 1, 0)][1]


class Event(NamedTuple):
    """Something that happened, in SI. `caption` tells it, and why, in a sentence or two."""

    time: float
    train: str | None
    position: float
    speed: float
    kind: str
    detail: str
    caption: str


@dataclass(frozen=True)
class TrainRecord:
    """One train, on the line from `appeared` until `ended` (s). `onboard` is its system's own."""

    spec: TrainSpec
    appeared: float
    ended: float
    segments: tuple[Segment, ...]
    brake: BrakeRecord
    onboard: Any
    left_at: float | None = None  # its speed (m/s), if it ran off the line

    def _segment(self, time: float) -> tuple[Segment, float]:
        time = max(min(time, self.ended), self.segments[0].start)
        return self.segments[
            bisect_right(self.segments, time, key=lambda segment: segment.start) - 1
        ], time

    def position(self, time: float) -> float:
        """Of the head end (m)."""
        segment, time = self._segment(time)
        return segment.position(time)

    def speed(self, time: float) -> float:
        """In m/s, negative if the train is rolling back."""
        if self.left_at is not None and time >= self.ended:
            return self.left_at
        segment, time = self._segment(time)
        return segment.speed(time) * self.spec.heading + 0.0


@dataclass(frozen=True)
class Record:
    spec: RunSpec
    events: tuple[Event, ...]
    trains: Mapping[str, TrainRecord]
    signals: tuple[SignalRecord, ...]
    wayside: Any  # the system's own

    @property
    def outcome(self) -> str:
        return "collision" if self.of_kind("collision") else "safe"

    def of_kind(self, kind: str, train: str | None = None) -> list[Event]:
        return [e for e in self.events if e.kind == kind and train in (None, e.train)]

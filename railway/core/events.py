"""What happens in a run, as it is told."""

from bisect import bisect_right
from collections.abc import Sequence
from typing import NamedTuple, TypeVar

from railway.core.clock import Clock

T = TypeVar("T")


def at(history: Sequence[tuple[float, T]], time: float) -> T:
    """The entry of a (time, value) history that is in force at `time` (s)."""
    return history[max(bisect_right(history, time, key=lambda entry: entry[0]) - 1, 0)][1]


class Event(NamedTuple):
    """Something that happened, in s, m and m/s. `caption` tells it, and why, in a sentence."""

    time: float
    train: str | None
    position: float
    speed: float
    kind: str
    detail: str
    caption: str


class EventLog:
    """A run's `events`, in order."""

    def __init__(self, clock: Clock) -> None:
        self._clock = clock
        self.events: list[Event] = []

    def note(self, position: float, kind: str, detail: str, caption: str) -> None:
        """Record something that happened to the line at `position` (m), and not to a train."""
        self.events.append(Event(self._clock.now, None, position, 0.0, kind, detail, caption))

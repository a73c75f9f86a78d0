"""Speeds that someone else's physics gave to some trains, frame by frame."""

from array import array
from bisect import bisect_left
from dataclasses import dataclass, field
from functools import partial
from itertools import compress

from railway.core.units import MPH

TICKS = 1_000_000  # to the second, and to the mph


def time_of(ticks: int) -> float:
    """In seconds, to the twelve figures that a scenario's quantities keep."""
    return float(f"{ticks / TICKS:.12g}")


def speed_of(ticks: int) -> float:
    """In m/s, likewise."""
    return float(f"{ticks / TICKS * MPH:.12g}")


@dataclass(frozen=True, eq=False)
class ImposedSpeeds:
    """A row for each change, in order of time. Times and speeds are whole TICKS.

    `trains` numbers the run's trains from 0. An hour has some 200,000 rows, so they are arrays.
    """

    times: "array[int]" = field(default_factory=partial(array, "q"))
    trains: "array[int]" = field(default_factory=partial(array, "q"))
    speeds: "array[int]" = field(default_factory=partial(array, "q"))

    def __len__(self) -> int:
        return len(self.times)

    def add(self, time: int, train: int, speed: int) -> None:
        self.times.append(time)
        self.trains.append(train)
        self.speeds.append(speed)

    def since(self, time: int) -> list[tuple[int, int]]:
        """The train and the speed of each row from `time` on."""
        first = bisect_left(self.times, time)
        return list(zip(self.trains[first:], self.speeds[first:], strict=True))

    def drop(self, time: int) -> None:
        """Forget the rows from `time` on."""
        first = bisect_left(self.times, time)
        del self.times[first:], self.trains[first:], self.speeds[first:]

    def without(self, train: int) -> "ImposedSpeeds":
        """The rows of the other trains."""
        others = [each != train for each in self.trains]
        columns = (self.times, self.trains, self.speeds)
        return ImposedSpeeds(*(array("q", compress(each, others)) for each in columns))

"""Whether signals are far enough apart, on a line whose grade varies. All is in SI."""

from collections.abc import Callable
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from railway.core.parameters import Settings
from railway.core.roots import bisect_each
from railway.core.units import Vector
from railway.stopping.formula import FASTEST, Stopping
from railway.track.line import Line
from railway.train.consist import Consist


class Penalty(NamedTuple):
    """How a system stops a train that passes a caution signal unheeded.

    `distance(speed, grade)` is how far past that signal the train gets. `how` says so in words.
    """

    distance: Callable[[Vector, Vector], Vector]
    how: str


def by_hand(consist: Consist, s: Settings) -> Penalty:
    """With no train control: the distance (m) of a service stop begun at the signal."""
    how = "The engineman makes a full service application as he passes the signal."
    return Penalty(Stopping(consist, s).distance, how)


class Spacing:
    """One train on one line. A stop is reckoned on the even grade that does the same work."""

    def __init__(self, line: Line, consist: Consist, penalty: Penalty) -> None:
        self._line, self._consist, self._distance = line, consist, penalty.distance
        self._breaks = np.array(line.breaks)
        self._grades = np.array([grade for _, grade in line.grades] + [0.0])
        runs = np.diff(self._breaks)
        self._heights = np.append(0.0, np.cumsum(self._grades[:-1] * runs))
        self._areas = np.append(0.0, np.cumsum((self._heights[1:] + self._heights[:-1]) / 2 * runs))

    def _area(self, x: Vector) -> Vector:
        """Under the profile, up to x. The track beyond both ends is level."""
        i = np.maximum(np.searchsorted(self._breaks, x, side="right") - 1, 0)
        run = np.maximum(x - self._breaks[i], 0.0)
        return np.asarray(self._areas[i] + (self._heights[i] + self._grades[i] * run / 2) * run)

    def grade(self, start: Vector, run: ArrayLike) -> Vector:
        """The rise of the train's middle, over `run` from its head end at `start`."""
        length, run = self._consist.length, np.clip(run, 1.0, 1e7)
        heads = np.stack([start, start + run])
        before, after = (self._area(heads) - self._area(heads - length)) / length
        return np.asarray((after - before) / run)

    def limit(self, start: Vector) -> Vector:
        """The speed that the train may be making as it passes `start`."""
        marks, speeds = np.array(self._line.limits).T
        allowed = speeds[np.searchsorted(marks, start + 1e-6, side="right") - 1]
        return np.asarray(np.minimum(allowed, self._consist.top_speed))

    def _stops_within(self, start: Vector, speed: Vector, run: Vector) -> Any:
        return self._distance(speed, self.grade(start, run)) <= run

    def needed(self, start: Vector, speed: Vector) -> Vector:
        """How far it goes from `start`. It may need the level track beyond the line to stop."""
        level = np.maximum(self._distance(speed, 0 * speed), 1.0)
        short, enough = 0 * level, level / 2
        for _ in range(40):  # outward, to find the first place by which it has stopped
            if (stopped := self._stops_within(start, speed, enough)).all():
                break
            short, enough = (
                np.where(stopped, short, enough),
                np.where(stopped, enough, enough * 1.3),
            )
        found = bisect_each(lambda run: self._stops_within(start, speed, run), enough, short, 14)
        return np.where(stopped, found, np.inf)

    def highest_speed(self, start: Vector, run: Vector) -> Vector:
        grade = self.grade(start, run)
        return bisect_each(lambda speed: self._distance(speed, grade) <= run, 0 * run, FASTEST, 16)

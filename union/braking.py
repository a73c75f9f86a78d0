"""How much track an automatic application needs, and so where the braking points go. All in SI."""

from collections.abc import Sequence
from functools import cache
from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from railway.core.parameters import Settings
from railway.core.units import Vector
from railway.simulation.spec import RunSpec
from railway.stopping.formula import Split, Stopping
from railway.stopping.spacing import Penalty
from railway.track.line import Line
from railway.train.consist import Consist
from union import timing_generated as timing
from union.design import Limits, limits, service

SPEEDS_TRIED = 5  # a slower train runs farther before its brakes apply, so each is tried


class Brakes:
    """One train, left to the equipment from a change of current in the rails."""

    def __init__(self, consist: Consist, s: Settings) -> None:
        split = Split(s["first_reduction"], s[f"split_time_{service(consist)}"])
        whole = s["first_reduction"] + s["second_reduction"]
        self._stopping, self._s = Stopping(consist, s, "service", whole, split), s

    def free_run(self, speed: ArrayLike) -> Vector:
        """Metres before the application: the relay, the magnet and then the delay."""
        s, speed = self._s, np.asarray(speed, float)
        delay = timing.delay(speed, s["low_speed"], s["longest_delay"])
        return np.asarray(speed * (s["relay_time"] + s["magnet_time"] + delay))

    def distance(self, speed: ArrayLike, grade: ArrayLike = 0.0, to: float = 0.0) -> Vector:
        return self.free_run(speed) + self._stopping.distance(speed, grade, to)

    def worst(self, slowest: float, fastest: float, grades: Vector, to: float) -> Vector:
        """For each grade, the most that any speed in the range needs, with the usual margin."""
        speeds = np.linspace(min(slowest, fastest), fastest, SPEEDS_TRIED)[:, None]
        most: Vector = self.distance(speeds, grades, to).max(axis=0)
        return most * (1 + self._s["braking_margin"])


def penalty(consist: Consist, s: Settings, three_speed: bool) -> Penalty:
    """The block that a train needs if its man does only what the equipment lets him get away with.

    Under three speeds he may release at medium speed, and be stopped again from the B point.
    """
    brakes, speeds = Brakes(consist, s), limits(s, consist, three_speed)
    if not three_speed:
        how = "At the caution signal the light goes to L, and a delayed, split reduction follows."
        return Penalty(brakes.distance, how)

    def distance(speed: Vector, grade: Vector) -> Vector:
        speed = np.minimum(speed, speeds.high)
        slowing = brakes.distance(np.maximum(speed, speeds.medium), grade, speeds.medium)
        stopping = brakes.distance(np.minimum(speed, speeds.medium), grade)
        return np.asarray(np.where(speed > speeds.medium, slowing, 0.0) + stopping)

    how = (
        "The governor holds the train to its high speed. One delayed, split reduction brings it to "
        "medium speed from the A point, and another stops it from the B point."
    )
    return Penalty(distance, how)


class Room(NamedTuple):
    """Metres that one block must give: to come down to medium speed, and then to stop."""

    to_medium: float
    to_stop: float


def room(brakes: Brakes, speeds: Limits, top: float, grades: Vector) -> Vector:
    """Rows of `to_medium` and `to_stop`. `top` bounds a train that has no limit under H."""
    if speeds.high == np.inf:
        return np.array([0 * grades, brakes.worst(speeds.low, top, grades, 0.0)])
    return np.array(
        [
            brakes.worst(speeds.medium, speeds.high, grades, speeds.medium),
            brakes.worst(speeds.low, speeds.medium, grades, 0.0),
        ]
    )


def _steepest_fall(line: Line, ends: tuple[float, float], heading: int) -> float:
    low, high = sorted(min(max(heading * end, 0.0), line.length) for end in ends)
    return min(0.0, *(heading * grade for grade in line.grades_between(low, high)))


class Survey:
    """The room that the trains of a plan need. A line is laid out for the worst of them."""

    def __init__(self, spec: RunSpec, three_speed: bool) -> None:
        self._line, allowed = spec.line, max(limit for _, limit in spec.line.limits)
        brakes = cache(lambda consist: Brakes(consist, spec.settings))
        self._kinds = {
            (
                brakes(train.consist),
                limits(train.settings or spec.settings, train.consist, three_speed),
                min(train.consist.top_speed, allowed),
            )
            for train in spec.trains
        }

    def rooms(self, blocks: Sequence[tuple[float, float]], heading: int) -> list[Room]:
        """Each block is reckoned at its steepest fall."""
        falls = [_steepest_fall(self._line, ends, heading) for ends in blocks]
        grades, which = np.unique(falls, return_inverse=True)
        needed = np.max([room(*kind, grades) for kind in self._kinds], axis=0)
        return [Room(*needed[:, i].tolist()) for i in which]

"""How a part gets from one place to the next."""

import math
from bisect import bisect_right
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from railway.core.units import Vector

SAMPLES = 17  # to one stroke
JUST_BEFORE = 1e-5  # s


class Travel(NamedTuple):
    """From `start` to `end` in `lasts` (s).

    It moves as a crank would drive it; or, given a `lag` (s), as a spring would against oil.
    """

    start: float
    end: float
    lasts: float = 0.0
    lag: float = 0.0

    def after(self, time: float) -> float:
        if time >= self.lasts:
            return self.end
        if self.lag:
            share = math.expm1(-time / self.lag) / math.expm1(-self.lasts / self.lag)
        else:
            share = (1 - math.cos(math.pi * time / self.lasts)) / 2
        return self.start + share * (self.end - self.start)


def place(travels: Sequence[tuple[float, Travel]], time: float) -> float:
    """Where a part is at `time` (s), from each of its travels and the time at which it began."""
    began, travel = travels[max(bisect_right(travels, time, key=lambda each: each[0]) - 1, 0)]
    return travel.after(max(time - began, 0.0))


Travels = Sequence[tuple[float, Travel]]


def _crank(travels: Travels, time: float) -> tuple[float, float, float]:
    """The radius (strokes), speed (rad/s) and angle of the crank that drives a part, if any."""
    began, travel = travels[max(bisect_right(travels, time, key=lambda each: each[0]) - 1, 0)]
    if not began <= time < began + travel.lasts:
        return 0.0, 0.0, 0.0
    rate = math.pi / travel.lasts
    return (travel.end - travel.start) / 2, rate, rate * (time - began)


def speed(travels: Travels, time: float) -> float:
    """In strokes a second, of a part that a crank drives."""
    radius, rate, angle = _crank(travels, time)
    return radius * rate * math.sin(angle)


def acceleration(travels: Travels, time: float) -> float:
    """In strokes/s², of a part that a crank drives."""
    radius, rate, angle = _crank(travels, time)
    return radius * rate**2 * math.cos(angle)


def instants(*parts: Travels) -> Vector:
    """Enough times (s) to draw each of these parts' strokes."""
    spans = [np.linspace(t, t + travel.lasts, SAMPLES) for part in parts for t, travel in part]
    return np.unique(np.concatenate(spans).round(6))

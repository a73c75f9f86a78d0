"""How a part gets from one place to the next."""

import math
from bisect import bisect_right
from collections.abc import Sequence
from typing import NamedTuple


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

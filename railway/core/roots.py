"""Bisection, for a test that says only yes or no. For a smooth function, use scipy's brentq."""

from collections.abc import Callable

import numpy as np
from numpy.typing import ArrayLike

from railway.core.units import Vector


def bisect_each(
    works: Callable[[Vector], ArrayLike], good: ArrayLike, bad: ArrayLike, halvings: int = 36
) -> Vector:
    """For arrays: the last value that works, from each of `good` toward its `bad`."""
    good, bad = np.asarray(good, float), np.asarray(bad, float)
    for _ in range(halvings):
        middle = (good + bad) / 2
        fine = works(middle)
        good, bad = np.where(fine, middle, good), np.where(fine, bad, middle)
    return np.asarray(good)


def bisect(works: Callable[[float], bool], good: float, bad: float, within: float) -> float:
    """The last value from `good` toward `bad` that works, to `within`. Neither end is tried."""
    halvings = int(np.ceil(np.log2(max(abs(good - bad) / within, 1))))
    return float(bisect_each(lambda middle: works(float(middle)), good, bad, halvings))

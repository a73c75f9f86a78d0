"""The instants at which a curve is read, so that straight lines between them are true to it."""

from collections.abc import Iterable

import numpy as np

from railway.core.units import Vector

STEP = 0.5  # s
MOST_SAMPLES = 4000  # beside those that are named, however long the run


def instants(spans: list[tuple[float, float]], also: Iterable[float], end: float) -> Vector:
    """Times (s) from 0 to `end`: each of `also`, and even steps through the `spans` that curve."""
    step = max(STEP, sum(stop - start for start, stop in spans) / MOST_SAMPLES)
    times = np.concatenate([[0.0, end, *also], *(np.arange(a, b, step) for a, b in spans)])
    return np.unique(times[(times >= 0) & (times <= end)])


def thinned(times: Vector, step: float) -> Vector:
    """Of rising times (s), the first and the last in each `step` (s), for a small drawing."""
    apart = np.diff(times // step) > 0
    return times.compress(np.append(True, apart) | np.append(apart, True))

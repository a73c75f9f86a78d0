"""A stretch of a train's path, as a polynomial in time."""

import math
from typing import NamedTuple

from scipy.optimize import brentq

Kinematics = tuple[float, float, float]  # position, speed and acceleration


class Segment(NamedTuple):
    """From `start` to `end` (s). `sense` is the sign of the speed all through it.

    It has one term at rest, two at a steady speed, and otherwise six.
    """

    start: float
    end: float
    sense: int
    terms: tuple[float, ...]  # of position (m), in rising powers of the time since `start`

    def position(self, time: float) -> float:
        t, c = time - self.start, self.terms
        if (count := len(c)) == 6:
            return c[0] + t * (c[1] + t * (c[2] + t * (c[3] + t * (c[4] + t * c[5]))))
        return c[0] + t * c[1] if count == 2 else c[0]

    def speed(self, time: float) -> float:
        if (count := len(c := self.terms)) < 6:
            return c[1] if count == 2 else 0.0
        t = time - self.start
        return c[1] + t * (2 * c[2] + t * (3 * c[3] + t * (4 * c[4] + t * 5 * c[5])))

    def acceleration(self, time: float) -> float:
        if len(c := self.terms) < 6:
            return 0.0
        t = time - self.start
        return 2 * c[2] + t * (6 * c[3] + t * (12 * c[4] + t * 20 * c[5]))

    def reaches(self, mark: float, after: float) -> float:
        """When, from `after` on, the head end comes to `mark`; infinity if not on this segment."""
        if (self.position(self.end) - mark) * self.sense < 0 or not self.sense:
            return math.inf
        return self.comes_to(mark, after)

    def comes_to(self, mark: float, after: float) -> float:
        """The same, for a mark that is known to lie on this segment."""
        if len(c := self.terms) == 2:
            time = self.start + (mark - c[0]) / c[1]
            return time if time > after else after
        if (self.position(after) - mark) * self.sense >= 0:
            return after
        return float(brentq(lambda t: self.position(t) - mark, after, self.end, xtol=1e-10))

    def terms_from(self, time: float) -> tuple[float, ...]:
        """The same polynomial, in the time since `time`."""
        terms, t = list(self.terms), time - self.start
        for i in range(len(terms) - 1):
            for k in range(len(terms) - 2, i - 1, -1):
                terms[k] += t * terms[k + 1]
        return tuple(terms)


def join(start: float, end: float, sense: int, first: Kinematics, last: Kinematics) -> Segment:
    """The quintic that has the right position, speed and acceleration at both ends."""
    (x, v, a), h = first, end - start
    dx = (last[0] - x - v * h - a * h * h / 2) / h**3
    dv = (last[1] - v - a * h) / h**2
    da = (last[2] - a) / h
    cubic, quartic = 10 * dx - 4 * dv + da / 2, (-15 * dx + 7 * dv - da) / h
    return Segment(
        start, end, sense, (x, v, a / 2, cubic, quartic, (6 * dx - 3 * dv + da / 2) / h**2)
    )

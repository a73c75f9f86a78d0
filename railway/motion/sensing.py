"""Exact times at which a moving train reaches a place or meets a condition."""

import math
from bisect import bisect_left, bisect_right
from collections.abc import Callable, Sequence

from scipy.optimize import brentq

from railway.clock import Action, Timer
from railway.motion.mover import Mover

Margin = Callable[[float, float], float]


class Feeler:
    """A point that travels with the train, `offset` (m) along the line from its head end.

    It calls `touched(mark, sense)` with the number of each of the sorted `marks` that it crosses.
    `passed` counts the marks that lie toward the start of the line from it.
    """

    def __init__(
        self,
        mover: Mover,
        marks: Sequence[float],
        offset: float,
        touched: Callable[[int, int], None],
    ) -> None:
        self._mover, self._marks, self._offset, self._touched = mover, marks, offset, touched
        # A point that starts exactly on a mark has yet to cross it.
        count = bisect_left if mover.forces.heading > 0 else bisect_right
        self.passed = count(marks, mover.position + offset)
        self._timer = Timer(mover.clock)
        if marks:
            mover.on_leg.append(self._arm)
            self._arm()

    def remove(self) -> None:
        self._timer.cancel()
        self._marks = ()
        self._mover.on_leg.remove(self._arm)

    def _arm(self) -> None:
        mover = self._mover
        sense = mover.leg.sense
        mark = self.passed - (sense < 0)
        if sense and 0 <= mark < len(self._marks):
            place = self._marks[mark] - self._offset
            if (mover.bound_for - place) * sense >= 0:
                self._timer.at(mover.leg.comes_to(place, mover.clock.now), self._cross)
                return
        if self._timer.due < math.inf:
            self._timer.cancel()

    def _cross(self) -> None:
        sense = self._mover.leg.sense
        mark = self.passed - (sense < 0)
        self.passed += sense
        self._arm()
        self._touched(mark, sense)


class Watch:
    """Acts once, when `margin(position, speed)` falls to zero."""

    def __init__(self, mover: Mover) -> None:
        self._mover = mover
        self._pending: tuple[Margin, Action] | None = None
        self._clear_at = math.nan  # the end of the last leg, if some margin was left there
        self._timer = Timer(mover.clock)
        mover.on_leg.append(self._arm)

    def until(self, margin: Margin, action: Action) -> None:
        self._pending, self._clear_at = (margin, action), math.nan
        self._arm()

    def cancel(self) -> None:
        self._pending = None
        self._timer.cancel()

    def _arm(self) -> None:
        if not self._pending:
            return
        leg, now, margin = self._mover.leg, self._mover.clock.now, self._pending[0]

        def left(time: float) -> float:
            return margin(leg.position(time), leg.speed(time))

        spent = now != self._clear_at and left(now) <= 0
        if not spent and left(leg.end) > 0:
            self._clear_at = leg.end
            self._timer.cancel()
        elif spent or (first := left(now)) <= 0:
            self._timer.at(now, self._act)
        else:
            found = len(leg.terms) == 2 and _linear_root(left, now, first, leg.end)
            self._timer.at(found or brentq(left, now, leg.end, xtol=1e-9), self._act)

    def _act(self) -> None:
        if self._pending:
            action, self._pending = self._pending[1], None
            action()


def _linear_root(
    left: Callable[[float], float], now: float, first: float, end: float
) -> float | None:
    """At a steady speed most margins fall steadily, and then the root needs no search."""
    if (rate := first - left(now + 1)) <= 0 or (due := now + first / rate) > end:
        return None
    return due if abs(left(due)) < 1e-8 * rate else None

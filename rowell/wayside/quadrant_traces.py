"""The traces of one set of upper-quadrant bars, from the motion of their two lazy levers."""

import math
from collections.abc import Callable, Sequence
from functools import cached_property
from itertools import accumulate, pairwise

import numpy as np

from railway import Settings, Trace
from railway.core.events import at
from railway.core.roots import bisect
from railway.core.trace import Named
from railway.core.units import Vector
from rowell.machines import Faults, loads
from rowell.machines.quadrant import Quadrant
from rowell.machines.travel import JUST_BEFORE, Travels, acceleration, instants, place


class QuadrantTraces:
    """Of bars that began as `first`. The `levers` are the home's and the distant's."""

    def __init__(
        self,
        s: Settings,
        first: Quadrant,
        levers: Sequence[Travels],
        faults: Callable[[], Sequence[tuple[float, Faults]]],
    ) -> None:
        self._s, self._first, self._levers, self._read_faults = s, first, levers, faults

    @cached_property
    def _faults(self) -> Sequence[tuple[float, Faults]]:
        return self._read_faults()

    def _moved(self, bars: Quadrant, time: float) -> Quadrant:
        home, distant = (place(lever, time) for lever in self._levers)
        return bars.moved(home, distant, at(self._faults, time))

    @cached_property
    def _carried(self) -> list[tuple[float, Quadrant]]:
        """Dog 8 depends on the way that the bars came, so they are taken through in order."""
        times = np.union1d(instants(*self._levers), [time for time, _ in self._faults]).tolist()
        _, *bars = accumulate(times, self._moved, initial=self._first)
        return list(zip(times, bars, strict=True))

    def bars(self, time: float) -> Quadrant:
        """As they stand at `time` (s)."""
        return self._moved(at(self._carried, time), time)

    def loads(self, time: float) -> dict[str, float]:
        """On each bar and support (N), at `time` (s)."""
        bars, stroke = self.bars(time), self._s["quadrant_stroke"]
        one, two = (acceleration(lever, time) * stroke for lever in self._levers)
        return loads.quadrant_loads(loads.loading(self._s), bars, one, two * (1 + bars.lost))

    def _bearing(self, time: float) -> tuple[bool, tuple[str, ...]]:
        bars = self.bars(time)
        return bars.dog_8, loads.supports(bars)

    def _hand_over(self, early: float, late: float) -> float:
        """When (s), between these times, dog 8 moves or bar 3 comes onto another support."""
        was = self._bearing(early)
        return bisect(lambda time: self._bearing(time) != was, late, early, JUST_BEFORE / 2)

    @cached_property
    def times(self) -> Vector:
        """Enough instants (s) to draw them, with one on each side of every jump of a load."""
        times = [time for time, _ in self._carried]
        found = [
            self._hand_over(early, late)
            for early, late in pairwise(times)
            if self._bearing(early) != self._bearing(late)
        ]
        found += [t + d for lever in self._levers for t, each in lever for d in (0, each.lasts)]
        near = np.add.outer(found, [-JUST_BEFORE, JUST_BEFORE]).ravel()
        return np.union1d(times, np.maximum(near, 0.0))

    def _trace(self, unit: str, read: Callable[[float], float]) -> Trace:
        return Trace.of(lambda times: [read(t) for t in times.tolist()], lambda: self.times, unit)

    def _place(self, unit: str, field: str, size: Callable[[], float]) -> Trace:
        return self._trace(unit, lambda time: getattr(self.bars(time), field) * size())

    def _load(self, part: str) -> Trace:
        return self._trace("lb", lambda time: self.loads(time)[part])

    def __iter__(self) -> Named:
        s, way = self._s, self._first.way
        for n in (1, 2, 3):
            yield f"{way} bar {n}/lift", self._place("in", f"bar_{n}", lambda: s["quadrant_stroke"])
        yield f"{way} dog 8/stroke", self._place("%", "dog_8", lambda: 1.0)
        angle = self._place("deg", "bar_3", lambda: math.radians(s["quadrant_angle"]))
        yield f"{way} board/angle", angle
        for part in ("bar 1", "bar 2", "bar 3", *loads.SUPPORTS):
            yield f"{way} {part}/load", self._load(part)

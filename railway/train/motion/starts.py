"""Starts from rest, remembered: a timetable sends like trains from the same place all day."""

from collections.abc import Callable, Hashable, Iterator
from itertools import tee

from railway.train.motion.segment import Segment
from railway.train.motion.stepping import Step

MOST = 32  # starts that are kept


class Starts:
    """With the brakes off no force depends on the time, so one start serves at any hour."""

    def __init__(self) -> None:
        self._kept: dict[Hashable, Iterator[Step]] = {}

    def steps(
        self, key: Hashable, now: float, integrate: Callable[[float], Iterator[Step]]
    ) -> Iterator[Step]:
        """The steps of `integrate(now)`. `key` must hold all else that they depend on."""
        self._kept[key] = kept = self._kept.pop(key, None) or tee(integrate(0.0), 1)[0]
        if len(self._kept) > MOST:
            del self._kept[next(iter(self._kept))]
        for segment, first, last in tee(kept)[1]:
            yield (
                Segment(now + segment.start, now + segment.end, segment.sense, segment.terms),
                first,
                last,
            )

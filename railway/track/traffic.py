"""The trains on the line, in order: who is next to whom, who has room, and who collides."""

import math
from bisect import bisect_left
from collections import deque
from collections.abc import Sequence
from functools import partial

from scipy.optimize import brentq

from railway.core.clock import Clock, Timer
from railway.core.units import show
from railway.track.line import Siding
from railway.track.switches import Switch
from railway.train.motion.crossings import Crossing
from railway.train.train import Train

CLEARANCE = 1.0  # m: left between a train that appears and its neighbours
TOUCH = 1e-6  # m: an overlap this small is rounding


class Traffic:
    """One track, so trains keep their order, and only neighbours can meet."""

    has_sidings = False
    switches: Sequence[Switch] = ()

    def __init__(self, clock: Clock) -> None:
        self.clock = clock
        self._trains: list[Train] = []
        self._above: dict[Train, Train | None] = {}
        self._below: dict[Train, Train | None] = {}
        self._impacts: dict[Train, Timer] = {}  # each with the train above it
        self._queues: dict[tuple[float, int], deque[Train]] = {}

    def ahead_of(self, train: Train) -> Train | None:
        return (self._above if train.spec.heading > 0 else self._below).get(train)

    def sidings_of(self, train: Train) -> frozenset[Siding]:
        """Those that a train is on, or was on when it last came by them."""
        return frozenset()

    def _rank(self, position: float) -> int:
        """How many trains lie wholly below a position."""
        return bisect_left(self._trains, position, key=lambda train: train.extent()[1])

    def add(self, train: Train) -> None:
        train.place()
        rank = self._rank(sum(train.extent()) / 2)
        below = self._trains[rank - 1] if rank else None
        above = self._trains[rank] if rank < len(self._trains) else None
        self._trains.insert(rank, train)
        self._impacts[train] = Timer(self.clock)
        self._link(below, train)
        self._link(train, above)
        train.motion.on_segment.append(partial(self._moved, train))

    def remove(self, train: Train) -> None:
        self._trains.remove(train)
        self._impacts.pop(train).cancel()
        self._link(self._below.pop(train), self._above.pop(train))

    def _link(self, below: Train | None, above: Train | None) -> None:
        if above:
            self._below[above] = below
        if below:
            self._above[below] = above
            self._foresee(below)
        for train in (below, above):
            if train:
                train.engineman.glance()

    def _moved(self, train: Train) -> None:
        if train in self._impacts:
            self._foresee(train)
            if below := self._below[train]:
                self._foresee(below)

    def _foresee(self, below: Train) -> None:
        above = self._above.get(below)
        due = meeting(below, above, self.clock.now) if above else math.inf
        self._impacts[below].at(due, partial(self._collide, below))

    def _collide(self, below: Train) -> None:
        above = self._above[below]
        assert above
        collide(below, above)

    def depart(self, train: Train) -> None:
        """Put a train on the line as soon as there is room. Those at one place take turns."""
        queue = self._queues.setdefault((train.spec.at, train.spec.heading), deque())
        queue.append(train)
        if len(queue) == 1:
            self._admit(queue)

    def _admit(self, queue: deque[Train]) -> None:
        while queue:
            train = queue[0]
            low, high = train.spec.extent(train.spec.at)
            room = train.engineman.room_needed()
            low -= CLEARANCE + room * (train.spec.heading < 0)
            high += CLEARANCE + room * (train.spec.heading > 0)
            if other := self._in_the_way(train, low, high):
                self._wait_for(other, low, high, queue)
                return
            self.add(queue.popleft())
            train.note("departed", "", "The train appears on the line.")
            train.start()

    def _in_the_way(self, train: Train, low: float, high: float) -> Train | None:
        rank = self._rank(low + TOUCH)
        blocked = rank < len(self._trains) and self._trains[rank].extent()[0] < high - TOUCH
        return self._trains[rank] if blocked else None

    def _wait_for(self, other: Train, low: float, high: float, queue: deque[Train]) -> None:
        def clears(*_: int) -> None:
            for crossing in crossings:
                crossing.remove()
            other.on_leave.remove(clears)
            self._admit(queue)

        its_low, its_high = other.spec.extent(0.0)
        crossings = [
            Crossing(other.motion, (high,), its_low, clears),
            Crossing(other.motion, (low,), its_high, clears),
        ]
        other.on_leave.append(clears)


def collide(one: Train, other: Train) -> None:
    """The faster is said to strike, and both stop dead."""
    closing = show(abs(one.motion.speed - other.motion.speed), "mph", 0)
    faster = abs(one.motion.speed) >= abs(other.motion.speed)
    striker, struck = (one, other) if faster else (other, one)
    detail = f"struck {struck.spec.name}, closing at {closing}"
    striker.note("collision", detail, f"Collision: the train {detail}.")
    one.halt()
    other.halt()


def meeting(below: Train, above: Train, now: float) -> float:
    """When two neighbours touch, if they do so before either begins a new segment."""
    lower, upper = below.motion.segment, above.motion.segment
    if lower.sense <= 0 <= upper.sense:
        return math.inf
    between = above.spec.extent(0.0)[0] - below.spec.extent(0.0)[1] + TOUCH
    if (
        min(lower.sense, upper.sense) >= 0
        and upper.position(now) + between > below.motion.bound_for
    ):
        return math.inf  # the segment ends short of where the other train is already

    def gap(time: float) -> float:
        return upper.position(time) - lower.position(time) + between

    def opening(time: float) -> float:
        return upper.speed(time) - lower.speed(time)

    end = min(lower.end, upper.end)
    if gap(end) > 0 and opening(now) < 0 < opening(end):
        end = brentq(opening, now, end)
    if gap(end) > 0:
        return math.inf
    if gap(now) <= 0:
        return now if opening(now) < 0 else math.inf
    return float(brentq(gap, now, end, xtol=1e-10))

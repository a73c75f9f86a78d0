"""A hand in place of a train: it turns the wheels, and has a brake pipe to be vented."""

from collections.abc import Callable
from functools import cached_property, partial

import numpy as np

from railway import Consist, Settings, Timer, Trace
from railway.core.clock import Callback, Clock
from railway.core.events import at
from railway.core.trace import INSTANT, Named
from railway.core.units import Vector
from railway.train.brake.triples import Triples
from railway.train.brake.valves import AirBrake
from railway.train.motion.segment import Segment
from railway.train.spec import TrainSpec

AGES = 1e9  # s: how long a steady speed is kept
DRAWN = 61  # points along each movement


class HandWheels:
    """Wheels that turn as they are told, whatever the brakes do. All is in SI."""

    def __init__(self, clock: Clock) -> None:
        self.clock, self._levels_off = clock, Timer(clock)
        self.on_segment: list[Callback] = []
        self._history: list[tuple[float, Segment]] = []
        self.put(0.0)

    @property
    def position(self) -> float:
        return self.segment.position(self.clock.now)

    @property
    def speed(self) -> float:
        return self.segment.speed(self.clock.now)

    def put(self, position: float) -> None:
        """Stand at a place."""
        self._begin(AGES, 0, (position,))

    def turn(self, speed: float, takes: float = 0.0) -> None:
        """Come evenly to a `speed`, in `takes` seconds, and keep it."""
        if takes > INSTANT and speed != self.speed:
            gain = (speed - self.speed) / takes
            self._begin(takes, 1, (self.position, self.speed, gain / 2, 0.0, 0.0, 0.0))
            self._levels_off.after(takes, partial(self.turn, speed))
        elif speed:
            self._begin(AGES, 1, (self.position, speed))
        else:
            self.put(self.position)

    def _begin(self, lasts: float, sense: int, terms: tuple[float, ...]) -> None:
        now = self.clock.now
        self.segment = Segment(now, now + lasts, sense, terms)
        self._history.append((now, self.segment))
        for listener in tuple(self.on_segment):
            listener()

    def times(self) -> Vector:
        """Enough instants to draw all that they have done."""
        starts = [time for time, _ in self._history]
        spans = zip(self._history, [*starts[1:], self.clock.now], strict=True)
        steps = [np.linspace(a, b, DRAWN if each.sense else 2) for (a, each), b in spans]
        return np.unique(np.concatenate([*steps, np.maximum(np.array(starts) - INSTANT, 0.0)]))

    def traces(self) -> Named:
        """Under the names that a train's have."""
        history = list(self._history)

        def read(quantity: Callable[[Segment, float], float], times: Vector) -> list[float]:
            return [quantity(at(history, time), time) for time in times.tolist()]

        yield "train/position", Trace.of(partial(read, Segment.position), self.times, "ft")
        yield "train/speed", Trace.of(partial(read, Segment.speed), self.times, "mph")


class Hand:
    """It is both the `Carrier` of the mechanisms and the `Vehicle` on the rails."""

    on_line = True

    def __init__(
        self, clock: Clock, settings: Settings, consist: Consist, say: Callable[[str], None]
    ) -> None:
        self.clock, self.settings, self.consist, self._say = clock, settings, consist, say
        self.spec, self.motion = TrainSpec("engine", consist, 0.0, 0.0, "asleep"), HandWheels(clock)

    @cached_property
    def brake(self) -> AirBrake:
        return AirBrake(Triples(self.consist, self.settings), self.clock)

    def extent(self) -> tuple[float, float]:
        return self.spec.extent(self.motion.position)

    def trace(self, name: str) -> Trace:
        return dict(self.motion.traces())[name]

    def apply_brakes(self, device: str, reduction: float, cause: str, caption: str) -> None:
        self._say(caption)
        self.brake.open_vent(device, reduction)

    def permit_release(self, device: str, cause: str, caption: str) -> None:
        self._say(caption)
        self.brake.close_vent(device)

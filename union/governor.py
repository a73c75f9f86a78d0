"""The centrifugal governor, and the auxiliary one that checks it."""

import math
from collections.abc import Callable

from railway.train.motion.crossings import Threshold
from railway.train.train import Train
from union.design import Limits

AT_REST = 0.01  # m/s
NUDGE = 1e-6  # m/s: a port that has just moved must not be found about to move back
PARTS = {
    "drive": ("broken",),
    "governor": ("stuck",),
    "governor spring": ("broken",),
    "auxiliary governor": ("broken", "stuck"),
}
FLUNG_OUT = 100.0  # m/s: what weights with no spring seem to show


class Governors:
    """The main one's spindle uncovers a port at each limit.

    If the two spindles stand apart, they trip a check valve, which resets only at rest.
    """

    def __init__(self, train: Train, limits: Limits, changed: Callable[[], None]) -> None:
        self._train, self._changed = train, changed
        self._limits = sorted({limit for limit in limits if limit < math.inf})
        self._lap, self._check = train.settings["governor_lap"], train.settings["governor_check"]
        self._main: float | None = None  # where a spindle stands, if it no longer follows
        self._auxiliary: float | None = None
        self._open = 0  # how many ports
        self.tripped = False
        self.failures: list[tuple[float, tuple[float | None, float | None]]] = [(0.0, (None, None))]
        self._watch: Threshold | None = None

    def start(self) -> None:
        self._watch = Threshold(self._train.motion)
        self._settle()

    def shows(self, speed: float) -> float:
        """The speed (m/s) for which the main spindle stands."""
        return abs(speed) if self._main is None else self._main

    def over(self, limit: float) -> bool:
        return limit in self._limits[: self._open]

    def fault(self, part: str, fault: str) -> None:
        stands = abs(self._train.speed) if fault == "stuck" else 0.0
        if part == "auxiliary governor":
            self._auxiliary = stands
        else:
            self._main = FLUNG_OUT if part == "governor spring" else stands
        self.failures.append((self._train.clock.now, (self._main, self._auxiliary)))
        if self._watch:
            self._moved()

    def _apart(self, speed: float) -> float:
        return abs(self.shows(speed) - (abs(speed) if self._auxiliary is None else self._auxiliary))

    def _moved(self) -> None:
        self._settle()
        self._changed()

    def _settle(self) -> None:
        assert self._watch
        speed = self._train.motion.speed
        shown, limits = self.shows(speed), self._limits
        while self._open < len(limits) and shown >= limits[self._open] + self._lap - NUDGE:
            self._open += 1
        while self._open and shown <= limits[self._open - 1]:
            self._open -= 1
        moving = abs(speed) > AT_REST + NUDGE
        self.tripped = self._apart(speed) >= self._check - NUDGE or (self.tripped and moving)
        low = limits[self._open - 1] - NUDGE if self._open else -math.inf
        high = limits[self._open] + self._lap if self._open < len(limits) else math.inf

        def margin(_: float, v: float) -> float:
            spare = self._check - self._apart(v)
            check = max(abs(v) - AT_REST, 2 * NUDGE - spare) if self.tripped else spare
            return min(self.shows(v) - low, high - self.shows(v), check)

        self._watch.until(margin, self._moved)

"""A reservoir that discharges through a choke, until its piston moves. See `union.timing`."""

import math
from collections.abc import Callable

import numpy as np
from scipy.optimize import brentq

from railway.core.clock import Callback, Timer
from railway.train.train import Train
from union import timing_generated as timing

Opening = Callable[[float], float]
_NODES, _WEIGHTS = (each.tolist() for each in np.polynomial.legendre.leggauss(5))
_DRAWN = 8  # points recorded along each fall of pressure


class Reservoir:
    """Its piston moves after `lasts` (s), or sooner if an `opening(speed)` widens the choke."""

    def __init__(
        self, train: Train, lasts: float, tripped: Callback, opening: Opening | None = None
    ) -> None:
        self._train, self._lasts, self._tripped, self._opening = train, lasts, tripped, opening
        self._full = train.settings["control_pressure"]
        self._tau = timing.time_constant(self._full, train.settings["tripping_pressure"], lasts)
        self._spent = 0.0  # s: of discharge through the choke at its narrowest
        self._since = 0.0
        self._segment = train.motion.segment
        self._timer = Timer(train.clock)
        self._blocked = self._leaking = self.discharging = False
        self.empty = False
        self._pressures = [(0.0, self._full)]
        if opening:
            train.motion.on_segment.append(self._new_leg)

    def fault(self, fault: str) -> None:
        self._reckon()
        self._blocked |= fault == "blocked"
        self._leaking |= fault == "leaking"
        self._arm()

    def charge(self) -> None:
        if self.discharging or self._spent:
            self._reckon()
            self.discharging, self.empty, self._spent = False, False, 0.0
            self._pressures.append((self._since, self._full))
            self._timer.cancel()

    def discharge(self, on: bool = True) -> None:
        """Open the way to the choke, or bottle up whatever is left."""
        if on != self.discharging:
            self._reckon()
            self.discharging = on
            self._arm()

    def _new_leg(self) -> None:
        if self.discharging:
            self._reckon()
            self._arm()

    def _spent_by(self, time: float) -> float:
        span = (time - self._since) * (self.discharging and not self._blocked and not self.empty)
        if not self._opening or not span:
            return self._spent + span
        # Exact: the opening is a polynomial in time, of no higher degree than this rule allows.
        speeds = (self._segment.speed(self._since + span * (node + 1) / 2) for node in _NODES)
        wide = sum(w * self._opening(v) for w, v in zip(_WEIGHTS, speeds, strict=True))
        return self._spent + span * wide / 2

    def _reckon(self) -> None:
        now = self._train.clock.now
        falling = self.discharging and now > self._since
        for time in np.linspace(self._since, now, _DRAWN)[1:].tolist() if falling else (now,):
            pressure = timing.pressure_after(self._full, self._tau, self._spent_by(time))
            self._pressures.append((time, float(pressure)))
        self._spent, self._since, self._segment = (
            self._spent_by(now),
            now,
            self._train.motion.segment,
        )

    def _arm(self) -> None:
        now, due = self._since, math.inf
        if self.discharging and not self.empty:
            end = (
                min(self._segment.end, now + self._lasts + 1)
                if self._opening
                else now + self._lasts
            )
            if self._leaking or self._spent >= self._lasts:
                due = now
            elif not self._opening and not self._blocked:
                due = now + self._lasts - self._spent
            elif self._spent_by(end) >= self._lasts:
                due = brentq(lambda time: self._spent_by(time) - self._lasts, now, end, xtol=1e-9)
        self._timer.at(due, self._trip)

    def _trip(self) -> None:
        self._reckon()
        self.empty, self._spent = True, 20 * self._tau  # the piston uncovers an exhaust
        self._pressures.append((self._since, 0.0))
        self._tripped()

    def record(self) -> tuple[tuple[float, float], ...]:
        """Times (s) and pressures (Pa), close enough to be joined by straight lines."""
        self._reckon()
        return tuple(self._pressures)

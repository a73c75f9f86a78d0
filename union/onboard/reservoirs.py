"""A reservoir that discharges through a choke, until its piston moves. See `union.derivations`."""

import math
from itertools import pairwise
from typing import NamedTuple

import numpy as np
from scipy.optimize import brentq

from railway import Timer, Trace
from railway.core.clock import Callback
from railway.core.events import at
from railway.core.trace import Named
from railway.core.units import Vector
from railway.train.motion.segment import Segment
from union import derivations_generated as timing
from union.onboard.carrier import Carrier
from union.onboard.governor import Governors, shown_speed
from union.parameters import lasts
from union.wayside.sampling import reading_times, settled

_NODES, _WEIGHTS = (each.tolist() for each in np.polynomial.legendre.leggauss(5))
_DRAWN = 8  # the fewest points along a fall of pressure


class _Discharge(NamedTuple):
    """How a reservoir stands from some time on."""

    since: float
    spent: float  # s: of discharge through the choke at its narrowest
    flowing: bool
    empty: bool
    segment: Segment
    spindle: float | None  # the speed at which a failed governor stands


class Reservoir:
    """The parameter `constant` is its capacity over its choke (s). `governors` widen the choke."""

    def __init__(
        self, train: Carrier, constant: str, tripped: Callback, governors: Governors | None = None
    ) -> None:
        self._train, self._tripped, self._governors, s = train, tripped, governors, train.settings
        self._full, self._low = s["control_pressure"], s["half_delay_speed"]
        self._tau, self._lasts = s[constant], lasts(s, constant)
        self._ratio = governors.ratio if governors else 1.0
        self._spindle: float | None = None
        self._spent = self._since = 0.0
        self._segment = train.motion.segment
        self._timer = Timer(train.clock)
        self._blocked = self._leaking = self.discharging = self.empty = False
        self._history = [self._discharge()]
        if governors:
            train.motion.on_segment.append(self._choke_changes)
            governors.on_failure = self._choke_changes

    def fault(self, fault: str) -> None:
        """It is "leaking", or its choke is "blocked"."""
        self._reckon()
        self._blocked |= fault == "blocked"
        self._leaking |= fault == "leaking"
        self._arm()

    def charge(self) -> None:
        """Fill it at once, and shut the way to the choke."""
        if self.discharging or self._spent:
            self._reckon()
            self.discharging, self.empty, self._spent = False, False, 0.0
            self._history.append(self._discharge())
            self._timer.cancel()

    def discharge(self, on: bool = True) -> None:
        """Open the way to the choke, or bottle up whatever is left."""
        if on != self.discharging:
            self._reckon()
            self.discharging = on
            self._arm()

    def _choke_changes(self) -> None:
        if self.discharging:
            self._reckon()
            self._arm()

    def _discharge(self) -> _Discharge:
        flowing = self.discharging and not self._blocked and not self.empty
        return _Discharge(
            self._since, self._spent, flowing, self.empty, self._segment, self._spindle
        )

    def _spent_by(self, now: _Discharge, time: float) -> float:
        span = (time - now.since) * now.flowing
        if not self._governors or not span:
            return now.spent + span
        # Exact: the opening is a polynomial in time, of no higher degree than this rule allows.
        times = (now.since + span * (node + 1) / 2 for node in _NODES)
        speeds = (self._ratio * now.segment.speed(each) for each in times)
        openings = (float(timing.opening(shown_speed(v, now.spindle), self._low)) for v in speeds)
        return now.spent + span * sum(w * x for w, x in zip(_WEIGHTS, openings, strict=True)) / 2

    def _reckon(self) -> None:
        time = self._train.clock.now
        self._spent = self._spent_by(self._discharge(), time)
        self._since, self._segment = time, self._train.motion.segment
        # Only now, since the air that has gone went through the choke as it was.
        self._spindle = self._governors.spindle if self._governors else None

    def _arm(self) -> None:
        now, start, due = self._discharge(), self._since, math.inf
        self._history.append(now)
        if self.discharging and not self.empty:
            end = min(self._segment.end, start + self._lasts + 1)
            if self._leaking or self._spent >= self._lasts:
                due = start
            elif not self._governors:
                due = math.inf if self._blocked else start + self._lasts - self._spent
            elif self._spent_by(now, end) >= self._lasts:
                due = brentq(lambda t: self._spent_by(now, t) - self._lasts, start, end, xtol=1e-9)
        self._timer.at(due, self._trip)

    def _trip(self) -> None:
        self._reckon()
        self.empty, self._spent = True, 20 * self._tau  # the piston uncovers an exhaust
        self._history.append(self._discharge())
        self._tripped()

    def traces(self, name: str) -> Named:
        """Its pressure and its piston, and the flow through its choke."""
        history, pressure = self._history, Trace.of(self._pressures, self._times, "psi")
        pressure.with_present(lambda now: self._pressure(history[-1], now), history)
        yield f"{name} reservoir/pressure", pressure
        # Every entry counts here, since a piston may trip and be put back in one instant.
        piston = Trace.of_states(self._entries, ("home", "tripped"), lambda now: now.empty)
        yield f"{name} reservoir/piston", piston.with_present(lambda _: history[-1].empty, history)
        flow = Trace.of_states(self._timed, ("none", "discharging"), lambda now: now.flowing)
        yield f"{name} choke/flow", flow.with_present(lambda _: history[-1].flowing, history)

    def _entries(self) -> list[tuple[float, _Discharge]]:
        return [(each.since, each) for each in self._history]

    def _timed(self) -> list[tuple[float, _Discharge]]:
        return settled(self._entries())

    def _times(self) -> Vector:
        history, end = self._timed(), self._train.clock.now
        spans = pairwise([*history, (end, history[-1][1])])
        falls = [(start, stop) for (start, now), (stop, _) in spans if now.flowing]
        return reading_times((time for time, _ in history), falls, end, _DRAWN)

    def _pressures(self, times: Vector) -> list[float]:
        history = self._timed()
        return [self._pressure(at(history, time), time) for time in times.tolist()]

    def _pressure(self, now: _Discharge, time: float) -> float:
        left = timing.pressure_after(self._full, self._tau, self._spent_by(now, time))
        return 0.0 if now.empty else float(left)

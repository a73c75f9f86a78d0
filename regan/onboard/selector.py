"""The indication selector as a polarised relay, whose winding has inductance.

The rest of the engine's circuit is resistance and batteries. So between two moves of a contact
the winding's current is one exponential, and the instant at which it pulls or frees an armature
is a logarithm. A day on the division needs no integration.
"""

import math
from collections.abc import Callable, Iterable
from functools import cache, cached_property, partial
from typing import NamedTuple

import numpy as np

from railway import Circuit, Coil, Netlist, Relay, Resistor, Source, Timer, Trace
from railway.circuits.netlist import Branch, Condition
from railway.circuits.solver import Solver
from railway.circuits.steady import steady_currents
from railway.circuits.traces import Conditions
from railway.circuits.voltages import across
from railway.core.clock import Clock
from railway.core.trace import Named, Points
from railway.core.units import Vector
from regan.names import POLAR, SELECTOR
from regan.onboard.circuit import SELECTOR_WIRES

Solved = Callable[[Condition, float], dict[str, dict[str, float]]]
_ARMATURES = frozenset({SELECTOR, POLAR})
_LAGS = np.array([0, 0.1, 0.25, 0.45, 0.7, 1, 1.4, 1.9, 2.5, 3.3, 4.5, 7, 14])  # to draw a rise


class Rise(NamedTuple):
    """From `began` (s) the current goes from `first` toward `final` (A), in a loop of `ohms`."""

    began: float
    first: float
    final: float
    ohms: float
    henries: float

    def amps(self, time: float) -> float:
        """The current (A) at `time` (s)."""
        if self.first == self.final:
            return self.final
        left = math.exp((self.began - time) * self.ohms / self.henries)
        return self.final + (self.first - self.final) * left

    def then(self, time: float, final: float, ohms: float) -> "Rise":
        """The next, from `time` (s). A contact that breaks the loop does so without an arc."""
        return Rise(time, self.amps(time) if ohms < math.inf else 0.0, final, ohms, self.henries)

    def reaches(self, level: float, way: float) -> float:
        """When (s) it passes `level` (A), going up if `way` is positive. Infinity is never."""
        if (self.final - level) * way <= 0 or (self.final - self.first) * way <= 0:
            return math.inf
        share = max((self.final - self.first) / (self.final - level), 1.0)
        return self.began + self.henries / self.ohms * math.log(share)


def _reverses(relay: Relay, pulled: bool, rise: Rise, now: float) -> float:
    """When (s) the pull on an armature next comes on, or goes off."""
    amps = rise.amps(now)
    if relay.margin(amps, pulled) <= 0:
        return now
    if pulled:  # a neutral armature is freed on the way through zero, however the current ends
        side = 1.0 if relay.polar else math.copysign(1.0, amps)
        return rise.reaches(side * relay.drop_away, -side)
    side = 1.0 if relay.polar else math.copysign(1.0, rise.final)
    return rise.reaches(side * relay.pick_up, side)


class SelectorCircuit(Circuit):
    """The engine's circuit. Only the selector's current lags its contacts.

    The magnets of the valve and the release switch share nothing with it but the battery, and
    their own lag is counted in their armatures' times.
    """

    def __init__(self, solver: Solver, clock: Clock) -> None:
        super().__init__(solver, clock)
        winding = solver.netlist.branches[solver.netlist.index[SELECTOR]]
        assert isinstance(winding, Coil)
        self._rise = Rise(0.0, 0.0, 0.0, math.inf, winding.henries)
        self._firm = max(self._relays[name].pick_up for name in _ARMATURES)
        self._crossing = Timer(clock)

    def amps(self, name: str) -> float:
        """The current (A) in the selector at this instant, or the steady one in another branch."""
        if name == SELECTOR:
            return self._rise.amps(self.clock.now)
        return self.solver.steady(self.condition)[name]

    def settle(self, up: Iterable[str] = ()) -> None:
        """Start at rest. An armature in `up` needs only enough current to hold it there."""
        raised = frozenset(up)
        self._pulled |= raised.intersection(self._relays)
        super().settle(raised)
        self._crossing.cancel()
        self._rise = _at_rest(self.solver, self.clock.now, self.condition, self._rise.henries)

    def _solve(self) -> None:
        solver, condition, rise = self.solver, self.condition, self._rise
        _, reversed_ = solver.reversals(condition, self._pulled)
        if reversed_ and (magnets := [name for name in reversed_ if name not in _ARMATURES]):
            self._pulled = self._pulled.symmetric_difference(magnets)
            self._start_transits(magnets)
        final, ohms = (
            solver.steady(condition)[SELECTOR],
            solver.loop_resistance(condition, SELECTOR),
        )
        if final == rise.final and ohms == rise.ohms:
            return
        self._rise = rise = rise.then(self.clock.now, final, ohms)
        first, firm = rise.first, self._firm
        # At most ramps the current stays well over pick-up, and nothing need be awaited.
        firmly = (first > firm and final > firm) or (first < -firm and final < -firm)
        if not firmly or self._crossing.due < math.inf:
            self._await_crossing()

    def _await_crossing(self) -> None:
        now, relays = self.clock.now, self._relays
        time, name = min(
            (_reverses(relays[name], name in self._pulled, self._rise, now), name)
            for name in _ARMATURES
        )
        self._crossing.at(time, partial(self._cross, name))

    def _cross(self, name: str) -> None:
        self._pulled ^= {name}
        self._start_transits([name])
        self._await_crossing()

    def traces(self) -> Named:
        """As for any circuit. Those of the selector's loop follow the rise of its current."""
        netlist, history = self.solver.netlist, self._so_far()
        readings = _Readings(self.solver, history, self._rise.henries, self.clock.now)
        solved = cache(partial(_solved, netlist))
        loop = {b.name for b in netlist.branches if {b.a, b.b} <= SELECTOR_WIRES}
        for name, trace in super().traces():
            part, _, quantity = name.rpartition("/")
            lags = part in loop and quantity in ("current", "voltage")
            if lags:
                present = partial(self._now, solved, part, trace.unit)
                yield name, readings.trace(part, trace.unit).with_present(present)
            else:
                yield name, trace

    def _now(self, solved: Solved, part: str, unit: str, now: float) -> float:
        """One reading, at the present time (s)."""
        gap = self._rise.final - self._rise.amps(now)
        steady, probed = (solved(self.condition, volts)[unit][part] for volts in (0.0, 1.0))
        return steady + (probed - steady) * gap * self._rise.ohms if gap else steady


def _at_rest(solver: Solver, time: float, condition: Condition, henries: float) -> Rise:
    amps = solver.steady(condition)[SELECTOR]
    return Rise(time, amps, amps, solver.loop_resistance(condition, SELECTOR), henries)


def _solved(netlist: Netlist, condition: Condition, induced: float) -> dict[str, dict[str, float]]:
    """Every current ("A") and voltage ("V"), while `induced` (V) opposes the selector's."""

    def plain(b: Branch) -> Branch:
        if b.name == SELECTOR:
            return Source(b.name, b.a, b.b, b.ohms, volts=-induced)
        return b if isinstance(b, Source) else Resistor(b.name, b.a, b.b, b.ohms)

    live = [plain(branch) for branch in netlist.conducting(condition)]
    amps = steady_currents(Netlist(tuple(live)), Condition())
    drops = {b.name: amps[b.name] * b.ohms - getattr(b, "volts", 0.0) for b in live}
    return {"A": dict.fromkeys(netlist.index, 0.0) | amps, "V": across(netlist, live, drops)}


class _Readings:
    """Each reading is its steady value, and a share of the voltage induced in the winding."""

    def __init__(self, solver: Solver, history: Conditions, henries: float, end: float) -> None:
        self._solver, self._history, self._henries, self._end = solver, history, henries, end
        self._count = len(history)  # a machine on the bench may run on
        self._solved = cache(partial(_solved, solver.netlist))

    @cached_property
    def _spans(self) -> tuple[list[Condition], Vector, Vector, Vector]:
        """Each condition, when it began (s), the voltage then induced, and its lag (s)."""
        solver, history, rows = self._solver, self._history[: self._count], []
        rise = _at_rest(solver, *history[0], self._henries)
        for time, now in history:
            ohms = solver.loop_resistance(now, SELECTOR)
            rise = rise.then(time, solver.steady(now)[SELECTOR], ohms)
            gap = rise.final - rise.first
            rows.append((time, gap * ohms, self._henries / ohms) if gap else (time, 0.0, 1.0))
        began, induced, lags = np.array(rows).T
        return [now for _, now in history], began, induced, lags

    @cached_property
    def _instants(self) -> tuple[Vector, Vector]:
        """Times (s) enough to draw it, and the span of each. A jump has its time twice."""
        _, began, induced, lags = self._spans
        ends = np.append(began[1:], max(self._end, began[-1]))
        times = np.column_stack([began[:, None] + lags[:, None] * _LAGS, ends])
        kept = (times < ends[:, None]) & (np.abs(induced) > 0.01)[:, None]
        kept[:, 0] = kept[:, -1] = ends > began
        kept[-1, -1] = True
        return times[kept], np.nonzero(kept)[0].astype(float)

    def _values(self, part: str, unit: str, times: Vector, spans: Vector) -> Vector:
        conditions, began, induced, lags = self._spans
        wanted, each = np.unique(i := spans.astype(int), return_inverse=True)
        steady, probed = (
            np.array([self._solved(conditions[k], volts)[unit][part] for k in wanted])[each]
            for volts in (0.0, 1.0)
        )
        left = np.exp(np.minimum(began[i] - times, 0.0) / lags[i])
        return np.asarray(steady + (probed - steady) * induced[i] * left)

    def trace(self, part: str, unit: str) -> Trace:
        def points() -> Points:
            return self._instants[0], self._values(part, unit, *self._instants)

        def exact(times: Vector) -> Vector:
            spans = np.maximum(np.searchsorted(self._spans[1], times, "right") - 1.0, 0.0)
            return self._values(part, unit, times, spans)

        return Trace(unit, points, True, exact)

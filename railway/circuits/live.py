"""Circuits at work on a clock: currents pull armatures, and armatures move contacts."""

import math
from collections.abc import Callable, Iterable, Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from functools import lru_cache, partial
from typing import NamedTuple, Protocol

from railway.circuits.netlist import Condition, Netlist, Relay
from railway.circuits.record import CircuitRecord
from railway.circuits.steady import Vector, loop_resistance, steady_currents
from railway.circuits.transient import FOREVER, Equations, Span, Stored, at_rest, solve_span
from railway.core.clock import Clock, Timer
from railway.core.errors import InputError

# An armature that moves this often, with nothing from outside to move it, is chattering.
CHATTER = 20


class Sweep(Protocol):
    """The permeance (H) of the moving flux path, from time 0 to `duration` (s)."""

    @property
    def duration(self) -> float: ...

    def permeance(self, time: float) -> float: ...

    def __hash__(self) -> int: ...


def _toggled(condition: Condition, mover: str) -> Condition:
    return condition._replace(up=condition.up ^ {mover})


def _with_ohms(condition: Condition, branch: str, ohms: float) -> Condition:
    return condition._replace(ohms=frozenset((dict(condition.ohms) | {branch: ohms}).items()))


_KEPT: ContextVar[dict[str, "Solver"] | None] = ContextVar("kept", default=None)


@contextmanager
def keeping(solvers: dict[str, "Solver"]) -> Iterator[None]:
    """Within this, solutions outlive a run, in `solvers`. A study runs one machine many times."""
    token = _KEPT.set(solvers)
    try:
        yield
    finally:
        _KEPT.reset(token)


class Solver:
    """One netlist's solutions, shared by every circuit of that pattern in a run."""

    def __init__(self, netlist: Netlist, moving: str = "", tolerance: float = 1e-6) -> None:
        self.netlist = netlist
        self.tolerance = tolerance
        self.steady = lru_cache(None)(partial(steady_currents, netlist))
        self.loop_resistance = lru_cache(None)(partial(loop_resistance, netlist))
        self.at_rest = lru_cache(None)(partial(at_rest, netlist))
        self.equations = lru_cache(None)(partial(Equations, netlist, moving=moving))
        self.reversals = lru_cache(None)(self._reversals)
        self.toggled = lru_cache(None)(_toggled)
        self.with_ohms = lru_cache(None)(_with_ohms)
        self.span = lru_cache(2048)(self._span)
        self._coils = [(relay, netlist.index[relay.coil]) for relay in netlist.relays]
        if (kept := _KEPT.get()) is not None:
            twin = kept.setdefault(repr((netlist, moving, tolerance)), self)
            self.steady, self.reversals, self.span = twin.steady, twin.reversals, twin.span
            self.at_rest, self.loop_resistance = twin.at_rest, twin.loop_resistance

    def margins(self, amps: Vector, pulled: frozenset[str]) -> list[float]:
        values = amps.tolist()
        return [relay.margin(values[i], relay.name in pulled) for relay, i in self._coils]

    def steady_pulls(self, condition: Condition, pulled: frozenset[str]) -> frozenset[str]:
        """The armatures that the steady currents pull, if those now `pulled` were pulled before."""
        return self.reversals(condition, pulled)[0]

    def _reversals(
        self, condition: Condition, pulled: frozenset[str]
    ) -> tuple[frozenset[str], list[str]]:
        amps, relays = self.steady(condition), self.netlist.relays
        names = sorted(r.name for r in relays if r.margin(amps[r.coil], r.name in pulled) <= 0)
        return pulled.symmetric_difference(names), names

    def _span(self, start: "_Start") -> tuple[frozenset[str], Span]:
        """The pulls just after a change, and the currents from then until a pull reverses."""
        sweep, equations = start.sweep, self.equations(start.condition)
        lasts = sweep.duration if sweep else 0.0

        def permeance(time: float) -> float:
            return sweep.permeance(min(start.swept + time, lasts)) if sweep else 0.0

        amps = equations.currents(equations.pack(start.stored, permeance(0)), permeance(0))
        margins = zip(self.netlist.relays, self.margins(amps, start.pulled), strict=True)
        pulled = start.pulled ^ {relay.name for relay, margin in margins if margin <= 1e-6}
        if pulled != start.pulled:  # an armature sets off, so the horizon is out of date
            return pulled, solve_span(equations, start.stored, 0.0, permeance=permeance)
        sweeping = start.swept + 1e-9 < lasts < math.inf  # `swept` is rounded to nanoseconds
        rest = None if sweep else self.at_rest(start.condition)
        return pulled, solve_span(
            equations,
            start.stored,
            min(start.horizon, lasts - start.swept) if sweeping else start.horizon,
            permeance=permeance,
            margin=lambda amps: min(self.margins(amps, pulled), default=1.0),
            longest_step=lasts / 16 if sweeping else math.inf,
            tolerance=self.tolerance,
            rest=rest,
        )


class _Start(NamedTuple):
    condition: Condition
    stored: Stored
    pulled: frozenset[str]
    sweep: Sweep | None
    swept: float
    horizon: float


class Circuit:
    """A circuit whose currents follow its contacts at once. Only the armatures take time."""

    def __init__(self, solver: Solver, clock: Clock, up: Iterable[str] = ()) -> None:
        self.solver, self.clock = solver, clock
        self.condition = Condition(frozenset(up))
        self.history: list[tuple[float, Condition]] = []
        self.on_move: Callable[[Relay, bool], None] = lambda relay, up: None
        self.on_change: Callable[[], None] = lambda: None
        self.on_chatter: Callable[[list[str]], None] = _refuse_chatter
        self._relays = {relay.name: relay for relay in solver.netlist.relays}
        self._pulled = self.condition.up & frozenset(self._relays)
        self._transits: dict[str, Timer] = {}
        self._moves: dict[str, int] = {}
        self._held = False  # for chattering

    def is_up(self, name: str) -> bool:
        return name in self.condition.up

    def amps(self, name: str) -> float:
        return self.solver.steady(self.condition)[name]

    def settle(self, up: Iterable[str] = ()) -> None:
        """Start in the state reached long after the levers `up` were raised."""
        seen = [self.condition.up.union(up)]
        while True:
            self.condition = self.condition._replace(up=seen[-1])
            self._pulled = self.solver.steady_pulls(self.condition, self._pulled)
            following = seen[-1].difference(self._relays) | self._pulled
            if following == seen[-1]:
                break
            if following in seen:
                cycle = seen[seen.index(following) :]
                _refuse_chatter(sorted(frozenset.union(*cycle) - frozenset.intersection(*cycle)))
            seen.append(following)
        self.history = [(self.clock.now, self.condition)]

    def set(self, lever: str, up: bool) -> None:
        """Work a contact from outside."""
        if up != (lever in self.condition.up):
            self._disturb(self.solver.toggled(self.condition, lever))

    def set_ohms(self, branch: str, ohms: float) -> None:
        """Change a branch's resistance. Infinity opens it."""
        if (branch, ohms) not in self.condition.ohms:
            self._disturb(self.solver.with_ohms(self.condition, branch, ohms))

    def fault(self, part: str, fault: str) -> None:
        self._disturb(self.condition._replace(faults=self.condition.faults | {(part, fault)}))

    def _disturb(self, condition: Condition) -> None:
        self._moves.clear()
        if self._held:
            self._held = False
            self._start_transits(self._relays)
        self._change(condition)

    def _change(self, condition: Condition) -> None:
        self.condition = condition
        self.history.append((self.clock.now, condition))
        self._solve()
        self.on_change()

    def _solve(self) -> None:
        self._pulled, reversed_ = self.solver.reversals(self.condition, self._pulled)
        if reversed_:
            self._start_transits(reversed_)

    def _start_transits(self, names: Iterable[str]) -> None:
        for name in names:
            relay, pulled = self._relays[name], name in self._pulled
            transit = self._transits.get(name) or self._transits.setdefault(name, Timer(self.clock))
            if pulled == (name in self.condition.up):
                transit.cancel()
            else:
                time = relay.pick_time if pulled else relay.drop_time
                transit.at(self.clock.now + time, partial(self._arrive, relay))

    def _arrive(self, relay: Relay) -> None:
        name = relay.name
        if self._held or (name, "stuck") in self.condition.faults:
            return
        moves = self._moves[name] = self._moves.get(name, 0) + 1
        self._held = moves >= CHATTER
        self.on_move(relay, name not in self.condition.up)
        self._change(self.solver.toggled(self.condition, name))
        if self._held:
            self.on_chatter(sorted(name for name, n in self._moves.items() if n > CHATTER // 2))


def _refuse_chatter(names: list[str]) -> None:
    raise InputError(f"the circuit never settles: these relays chatter: {', '.join(names)}.")


class TransientCircuit(Circuit):
    """A circuit whose coils, capacitors and filaments take time too."""

    def __init__(self, solver: Solver, clock: Clock, up: Iterable[str] = ()) -> None:
        super().__init__(solver, clock, up)
        self.spans: list[tuple[float, Span]] = []
        self._sweep: Sweep | None = None
        self._sweep_began = 0.0
        self._span_ends = Timer(clock)

    def amps(self, name: str) -> float:
        began, span = self.spans[-1]
        return span.current(self.solver.netlist.index[name], self.clock.now - began)

    def settle(self, up: Iterable[str] = ()) -> None:
        super().settle(up)
        self.spans = []
        self._solve()

    def record(self) -> CircuitRecord:
        return CircuitRecord(self.solver.netlist, tuple(self.history), tuple(self.spans))

    def sweep(self, sweep: Sweep | None) -> None:
        """From now the moving flux path follows `sweep`. With None it links nothing."""
        self._sweep, self._sweep_began = sweep, self.clock.now
        self._moves.clear()
        self._held = False
        if self.spans:
            self._solve()

    def _solve(self) -> None:
        now = self.clock.now
        if self.spans:
            began, span = self.spans[-1]
            stored = span.stored_at(round(now - began, 9))
        else:
            stored = self.solver.at_rest(self.condition)
        while True:
            arrival = min([math.inf] + [timer.due for timer in self._transits.values()])
            swept = round(now - self._sweep_began, 9) if self._sweep else 0.0
            horizon = min(round(arrival - now, 9), FOREVER)
            start = _Start(self.condition, stored, self._pulled, self._sweep, swept, horizon)
            pulled, span = self.solver.span(start)
            if pulled == self._pulled:
                break
            reversed_, self._pulled = sorted(pulled ^ self._pulled), pulled
            self._start_transits(reversed_)
        self.spans.append((now, span))
        lasts = span.times.item(-1)
        if span.interrupted or lasts < horizon:
            self._span_ends.after(lasts, self._solve)
        elif horizon < FOREVER:  # an arrival solves again, unless the armature is stuck or held
            self._span_ends.at(arrival, self._solve)
        else:
            self._span_ends.cancel()

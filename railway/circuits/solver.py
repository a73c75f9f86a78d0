"""One netlist's solutions, each worked out once."""

import math
from functools import lru_cache, partial
from typing import NamedTuple, Protocol

from railway.circuits.netlist import Condition, Netlist
from railway.circuits.steady import loop_resistance, steady_currents
from railway.circuits.transient import Equations, Span, Stored, at_rest, solve_span
from railway.circuits.voltages import steady_voltages
from railway.core.units import Vector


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


class Solver:
    """One netlist's solutions, shared by every circuit of that pattern in a run."""

    def __init__(self, netlist: Netlist, moving: str = "", tolerance: float = 1e-6) -> None:
        self.netlist, self.moving = netlist, moving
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

    def voltages(self, condition: Condition) -> dict[str, float]:
        """The steady voltage (V) across every branch."""
        return steady_voltages(self.netlist, condition, self.steady(condition))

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

    def _span(self, start: "Start") -> tuple[frozenset[str], Span]:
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
            lazily=True,
        )


class Start(NamedTuple):
    """All that decides a span. `swept` (s) of the sweep have gone. It may last `horizon` (s)."""

    condition: Condition
    stored: Stored
    pulled: frozenset[str]
    sweep: Sweep | None
    swept: float
    horizon: float


class SolverCache:
    """Solvers that outlive a run, for a study that runs one machine many times."""

    def __init__(self) -> None:
        self._kept: dict[str, Solver] = {}

    def shared(self, solver: Solver) -> Solver:
        """The first solver that was given for the same circuit."""
        key = repr((type(solver), solver.netlist, solver.moving, solver.tolerance))
        return self._kept.setdefault(key, solver)

"""A breadboard on alternating current, which is solved as phasors, with no transient."""

import math
from dataclasses import dataclass, replace
from functools import lru_cache

import numpy as np

from railway.circuits.netlist import Coil, Condition, Lamp, Netlist, Relay, Source
from railway.circuits.phasors import phase_of, phasor_currents, phasor_voltages, torque
from railway.circuits.solver import Solver, Start
from railway.circuits.transient import Equations, Solution, Span, at_rest
from railway.core.units import Vector


@dataclass(frozen=True, kw_only=True)
class TwoElementRelay(Relay):
    """It feels its torque, as the current (A) in its own coil that would give that at best.

    `local` is its other coil, made for `rated` amperes. Its own should lag by `ideal` degrees.
    """

    local: str
    rated: float
    ideal: float


@dataclass(frozen=True, kw_only=True)
class MovingCoreRelay(Relay):
    """Its coil has `closed_henries` in place of its own inductance, while its cores are closed."""

    closed_henries: float


def _as_it_stands(netlist: Netlist, condition: Condition) -> Netlist:
    cored = (relay for relay in netlist.relays if isinstance(relay, MovingCoreRelay))
    closed = {relay.coil: relay.closed_henries for relay in cored if relay.name in condition.up}
    branches = (
        replace(b, henries=closed[b.name]) if isinstance(b, Coil) and b.name in closed else b
        for b in netlist.branches
    )
    return replace(netlist, branches=tuple(branches))


def frequency(netlist: Netlist) -> float:
    """That of its alternators (Hz), or 0 if it has none."""
    return next((b.hertz for b in netlist.branches if isinstance(b, Source)), 0.0)


def phases(solution: Solution, time: float) -> Vector:
    """Each branch's current, in radians ahead of a source of phase 0. Direct current has none."""
    equations = solution.equations
    if not isinstance(equations, _Phasors):
        return 0 * solution.amps(time)
    return np.array([phase_of(amps) for amps in equations.amps.values()])


class _Phasors(Equations):
    """The r.m.s. readings of one condition, which depend on no stored state."""

    def __init__(self, netlist: Netlist, condition: Condition) -> None:
        self._netlist = netlist = _as_it_stands(netlist, condition)
        hertz = frequency(netlist)
        self.amps = phasor_currents(netlist, condition, hertz)
        self._volts = phasor_voltages(netlist, condition, self.amps, hertz)

    def currents(self, state: Vector, permeance: float) -> Vector:
        return np.abs(list(self.amps.values()))

    def voltages(self, state: Vector, permeance: float, rising: float = 0.0) -> Vector:
        return np.abs(list(self._volts.values()))

    def heats(self, state: Vector) -> Vector:
        lamps = (branch for branch in self._netlist.branches if isinstance(branch, Lamp))
        return np.array([lamp.heat(abs(self.amps[lamp.name]), lamp.ohms) for lamp in lamps])


class PhasorSolver(Solver):
    """Its `steady` currents are those that the relays feel. Each span is constant."""

    def __init__(self, netlist: Netlist) -> None:
        super().__init__(netlist)
        self._phasors = lru_cache(64)(lambda condition: _Phasors(netlist, condition))
        self.steady = lru_cache(64)(self._felt)
        self._cold = at_rest(netlist)
        self.at_rest = lru_cache(0)(lambda _: self._cold)

    def _felt(self, condition: Condition) -> dict[str, float]:
        amps = self._phasors(condition).amps
        felt = {name: abs(each) for name, each in amps.items()}
        for relay in self.netlist.relays:
            if isinstance(relay, TwoElementRelay):
                turning = torque(amps[relay.coil], amps.get(relay.local, 0j), relay.ideal)
                felt[relay.coil] = turning / relay.rated
            elif relay.polar:  # it is pulled each way in turn, and so stays where it is
                felt[relay.coil] = 0.0
        return felt

    def constant(self, condition: Condition, lasts: float) -> Span:
        """The span of one `condition`, which `lasts` so long (s)."""
        solution = Solution(
            self._phasors(condition), lambda _: np.zeros(0), lambda _: 0.0, math.inf
        )
        amps = np.array([solution.amps(0.0)] * 2)
        return Span(np.array([0.0, lasts]), amps, lambda _: self._cold, False, solution)

    def _span(self, start: Start) -> tuple[frozenset[str], Span]:
        pulled = self.steady_pulls(start.condition, start.pulled)
        return pulled, self.constant(start.condition, start.horizon)

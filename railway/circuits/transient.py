"""Currents through time, for as long as no contact moves.

The unknowns are the flux that each loop links, each capacitor's voltage and each filament's heat.
Flux is what a loop keeps when a contact opens or its iron moves, so both need no special case.
"""

import math
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from functools import lru_cache
from typing import Any, NamedTuple

import numpy as np
from scipy.integrate import solve_ivp
from scipy.linalg.lapack import dgesv

from railway.circuits.netlist import Branch, Capacitor, Coil, Condition, Lamp, Netlist, Source
from railway.circuits.steady import emfs, find_loops, steady_charges, steady_currents, steady_heat
from railway.circuits.voltages import across
from railway.core.units import Vector

FOREVER = 1e5  # s: longer than any transient
Permeance = Callable[[float], float]


class Stored(NamedTuple):
    """What a circuit remembers: coil currents (A), capacitor voltages and filament heats."""

    amps: tuple[float, ...]
    volts: tuple[float, ...]
    heats: tuple[float, ...]


def _of_kind(netlist: Netlist, kind: type[Any]) -> list[Any]:
    return [branch for branch in netlist.branches if isinstance(branch, kind)]


def at_rest(netlist: Netlist, condition: Condition | None = None) -> Stored:
    """The steady state under `condition`; with none, all is cold and empty."""
    amps = steady_currents(netlist, condition) if condition else dict.fromkeys(netlist.index, 0.0)
    volts = steady_charges(netlist, condition) if condition else {}
    return Stored(
        tuple(amps[coil.name] for coil in _of_kind(netlist, Coil)),
        tuple(volts.get(capacitor.name, 0.0) for capacitor in _of_kind(netlist, Capacitor)),
        tuple(steady_heat(lamp, amps[lamp.name]) for lamp in _of_kind(netlist, Lamp)),
    )


class Equations:
    """The loop equations of one condition. `moving` names a flux path whose permeance varies."""

    def __init__(self, netlist: Netlist, condition: Condition, moving: str = "") -> None:
        # Coils last: then each loop either has a coil of its own or has none at all.
        live = sorted(netlist.conducting(condition), key=lambda b: isinstance(b, Coil))
        self._netlist, self._live = netlist, live
        loops, closers = find_loops(live)
        column = {branch.name: loops[:, i] for i, branch in enumerate(live)}

        def through(branches: Sequence[Branch]) -> Vector:
            rows = [column.get(branch.name, np.zeros(len(loops))) for branch in branches]
            return np.array(rows).reshape(len(branches), len(loops))

        coils, capacitors = _of_kind(netlist, Coil), _of_kind(netlist, Capacitor)
        self.lamps: list[Lamp] = _of_kind(netlist, Lamp)
        self._branches, self._coils = through(netlist.branches), through(coils)
        self._capacitors, self._lamps = through(capacitors), through(self.lamps)
        self._farads = np.array([capacitor.farads for capacitor in capacitors])
        self._fixed, self._per_permeance = _inductances(netlist, coils, moving)
        self._resistance = loops * [0.0 if isinstance(b, Lamp) else b.ohms for b in live] @ loops.T
        self._emf = loops @ emfs(live)
        self._plain = sum(not isinstance(closer, Coil) for closer in closers)
        self._fluxes = len(loops) - self._plain
        self._heats = self._fluxes + len(capacitors)
        self._lamp_loops = [np.outer(row, row) for row in self._lamps]
        self._linked = self._coils.T @ self._fixed @ self._coils
        self._linked_per_permeance = self._coils.T @ self._per_permeance @ self._coils

    def pack(self, stored: Stored, permeance: float) -> Vector:
        linkages = (self._fixed + permeance * self._per_permeance) @ stored.amps
        return np.concatenate([(linkages @ self._coils)[self._plain :], stored.volts, stored.heats])

    def unpack(self, state: Vector, permeance: float) -> Stored:
        """Rounded, so that a circuit that has come to rest finds its next span in the cache."""
        amps = self._coils @ self._solve(state, permeance)[0]
        parts = (amps, state[self._fluxes : self._heats], state[self._heats :])
        return Stored(*(tuple((part.round(8) + 0.0).tolist()) for part in parts))

    def _solve(self, state: Vector, permeance: float) -> tuple[Vector, Vector, Vector]:
        """The loop currents, with the loops' resistances and driving voltages."""
        resistance = self._resistance
        for k, lamp in enumerate(self.lamps):
            ohms = lamp.resistance(state.item(self._heats + k))
            resistance = resistance + ohms * self._lamp_loops[k]
        drive = self._emf - state[self._fluxes : self._heats].dot(self._capacitors)
        if not len(drive):
            return drive, resistance, drive
        linked = self._linked
        matrix = linked + permeance * self._linked_per_permeance if permeance else linked.copy()
        matrix[: self._plain] = resistance[: self._plain]
        known = drive.copy()
        known[self._plain :] = state[: self._fluxes]
        return dgesv(matrix, known)[2], resistance, drive

    def currents(self, state: Vector, permeance: float) -> Vector:
        """Every branch's current (A), in the netlist's order."""
        amps: Vector = self._branches.dot(self._solve(state, permeance)[0])
        return amps

    def rates(self, state: Vector, permeance: float) -> Vector:
        loop_amps, resistance, drive = self._solve(state, permeance)
        rates = np.empty(len(state))
        rates[: self._fluxes] = (drive - resistance.dot(loop_amps))[self._plain :]
        rates[self._fluxes : self._heats] = self._capacitors.dot(loop_amps) / self._farads
        for k, lamp in enumerate(self.lamps):
            heat = state.item(self._heats + k)
            fed = lamp.heat(float(self._lamps[k].dot(loop_amps)), lamp.resistance(heat))
            rates[self._heats + k] = (fed - heat) / lamp.lag
        return rates

    def heats(self, state: Vector) -> Vector:
        """Each filament's heat: 1 at its rating."""
        return state[self._heats :]

    def voltages(self, state: Vector, permeance: float, rising: float) -> Vector:
        """Every branch's voltage (V), while the moving path's permeance is `rising` (H/s)."""
        netlist = self._netlist
        amps = dict(zip(netlist.index, self.currents(state, permeance).tolist(), strict=True))
        ohms = {b.name: b.ohms for b in self._live if b.name in amps}
        for lamp, heat in zip(self.lamps, self.heats(state).tolist(), strict=True):
            ohms |= {lamp.name: lamp.resistance(heat)} if lamp.name in ohms else {}
        stores = (*_of_kind(netlist, Coil), *_of_kind(netlist, Capacitor))
        volts = (*self._induced(state, permeance, rising), *state[self._fluxes : self._heats])
        own = {branch.name: float(each) for branch, each in zip(stores, volts, strict=True)}
        own |= {b.name: -b.volts for b in self._live if isinstance(b, Source)}
        drops = {name: amps[name] * each + own.get(name, 0.0) for name, each in ohms.items()}
        return np.array(list(across(netlist, self._live, drops).values()))

    def _induced(self, state: Vector, permeance: float, rising: float) -> Vector:
        """The rate (V) at which each coil's flux linkage grows."""
        coils = self._coils[:, self._plain :]
        inductance = self._fixed + permeance * self._per_permeance
        by_motion = rising * self._per_permeance @ self._coils @ self._solve(state, permeance)[0]
        left = self.rates(state, permeance)[: self._fluxes] - by_motion @ coils
        growth = coils @ np.linalg.solve(coils.T @ inductance @ coils, left)
        return np.asarray(inductance @ growth + by_motion)


def _inductances(netlist: Netlist, coils: list[Coil], moving: str) -> tuple[Vector, Vector]:
    """The coils' inductance matrix: its fixed part, and its part per henry of the moving path."""
    fixed = np.diag([coil.henries for coil in coils]).reshape(len(coils), len(coils))
    per_permeance = np.zeros_like(fixed)
    for path in netlist.paths:
        turns = [path.turns.get(coil.name, 0.0) for coil in coils]
        if path.name == moving:
            per_permeance += np.outer(turns, turns)
        else:
            fixed += path.permeance * np.outer(turns, turns)
    return fixed, per_permeance


@dataclass(frozen=True, eq=False, slots=True)
class Solution:
    """A circuit at any time (s) in one span, from the integrator's own interpolant."""

    equations: Equations
    state: Callable[[float], Vector]
    permeance: Permeance
    end: float

    def amps(self, time: float) -> Vector:
        """Every branch's current (A)."""
        return self.equations.currents(self.state(min(time, self.end)), self.permeance(time))

    def volts(self, time: float) -> Vector:
        """Every branch's voltage (V)."""
        early, late = (time, time + 1e-7) if time < 1e-7 else (time - 1e-7, time)
        rising = (self.permeance(late) - self.permeance(early)) / 1e-7
        state = self.state(min(time, self.end))
        return self.equations.voltages(state, self.permeance(time), rising)

    def heats(self, time: float) -> Vector:
        """Each filament's heat: 1 at its rating."""
        return self.equations.heats(self.state(min(time, self.end)))

    def moving_path(self, time: float) -> Vector:
        """The moving flux path's permeance (H)."""
        return np.array([self.permeance(time)])


@dataclass(frozen=True, eq=False, slots=True)
class Span:
    """A solved stretch of time from 0: `amps[i]` holds every branch's current at `times[i]`."""

    times: Vector
    amps: Vector
    stored_at: Callable[[float], Stored]
    interrupted: bool
    solution: Solution

    def current(self, branch: int, time: float) -> float:
        return float(np.interp(time, self.times, self.amps[:, branch]))


def solve_span(
    equations: Equations,
    stored: Stored,
    duration: float = FOREVER,
    *,
    permeance: Permeance = lambda _: 0.0,
    margin: Callable[[Vector], float] = lambda _: 1.0,
    longest_step: float = math.inf,
    tolerance: float = 1e-6,
    rest: Stored | None = None,
) -> Span:
    """Integrate for `duration` (s), or until `margin(currents)` falls to zero.

    Once within the tolerance of `rest`, the steady state, it is taken to be there. So a circuit
    forgets its last disturbance, and finds the next one's solution in the cache.
    """
    sampled: dict[float, Vector] = {}

    def crossing(time: float, state: Vector) -> float:
        sampled[time] = equations.currents(state, permeance(time))
        return margin(sampled[time])

    crossing.terminal = True  # type: ignore[attr-defined]
    start = equations.pack(stored, permeance(0.0))
    if not len(start) or duration <= 0 or stored is rest:
        amps = equations.currents(start, permeance(0.0))
        after = rest if rest and stored is rest else equations.unpack(start, permeance(0.0))
        held = Solution(equations, lambda _: start, permeance, duration)
        return Span(np.array([0.0, duration]), np.array([amps, amps]), lambda _: after, False, held)
    solved = solve_ivp(
        lambda time, state: equations.rates(state, permeance(time)),
        (0.0, duration),
        start,
        method="LSODA",
        events=crossing,
        dense_output=True,
        first_step=min(1e-5, duration, longest_step),
        max_step=longest_step,
        rtol=10 * tolerance,
        atol=tolerance,
    )
    if not solved.success:
        raise ArithmeticError(f"the circuit could not be integrated: {solved.message}")
    end = float(solved.t[-1])
    crossing(end, solved.y[:, -1])

    calm = math.inf
    if rest:
        goal = equations.pack(rest, 0.0)[:, None]
        astray = (abs(solved.y - goal) > 10 * tolerance * (0.1 + abs(goal))).any(axis=0)
        if not astray[-1]:
            calm = float(solved.t[np.flatnonzero(astray).max(initial=-1) + 1])

    @lru_cache(16)
    def stored_at(time: float) -> Stored:
        time = min(time, end)
        if rest and time >= calm:
            return rest
        return equations.unpack(solved.sol(time), permeance(time))

    rows, solution = [sampled[t] for t in solved.t], Solution(equations, solved.sol, permeance, end)
    return Span(solved.t, np.array(rows), stored_at, solved.status == 1, solution)

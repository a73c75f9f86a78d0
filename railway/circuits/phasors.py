"""Steady alternating currents, as complex r.m.s. values, round the same loops as direct ones."""

import cmath
import math
from collections.abc import Mapping, Sequence

import numpy as np
from numpy.typing import NDArray

from railway.circuits.netlist import Branch, Capacitor, Coil, Condition, Netlist, Source
from railway.circuits.steady import find_loops
from railway.circuits.voltages import across
from railway.core.errors import InputError

NO_CURRENT = 1e-9  # A: less than this has no phase


def _impedance(branch: Branch, omega: float) -> complex:
    if isinstance(branch, Coil):
        return complex(branch.ohms, omega * branch.henries)
    if isinstance(branch, Capacitor):
        return complex(branch.ohms, -1 / (omega * branch.farads))
    return complex(branch.ohms)  # a lamp is taken as hot


def _emf(branch: Branch) -> complex:
    driven = isinstance(branch, Source) and cmath.rect(branch.volts, math.radians(branch.degrees))
    return complex(driven)


def _impedances(netlist: Netlist, live: Sequence[Branch], omega: float) -> NDArray[np.complex128]:
    """Each branch's own on the diagonal, and those that the flux paths add between coils."""
    matrix = np.diag(np.array([_impedance(branch, omega) for branch in live], complex))
    for path in netlist.paths:
        turns = [path.turns.get(branch.name, 0.0) for branch in live]
        matrix += 1j * omega * path.permeance * np.outer(turns, turns)
    return matrix


def phasor_currents(netlist: Netlist, condition: Condition, hertz: float) -> dict[str, complex]:
    """The current (A) in every branch, with every source alternating at `hertz`.

    Coils on one flux path make a transformer or a reactance bond. For a battery in the same
    circuit, solve again with `steady_currents`: the two solutions add.
    """
    if hertz <= 0:
        raise InputError(f"{hertz:g} Hz is not an alternating current. Give more than 0 Hz.")
    live = list(netlist.conducting(condition))
    loops, _ = find_loops(live)
    emfs = [_emf(branch) for branch in live]
    matrix = loops @ _impedances(netlist, live, math.tau * hertz) @ loops.T
    amps = np.linalg.solve(matrix, loops @ np.array(emfs, complex)) @ loops
    found = {branch.name: complex(each) for branch, each in zip(live, amps, strict=True)}
    return {branch.name: found.get(branch.name, 0j) for branch in netlist.branches}


def phasor_voltages(
    netlist: Netlist, condition: Condition, amps: Mapping[str, complex], hertz: float
) -> dict[str, complex]:
    """Across every branch (V), with these `amps`. A coil's includes that of the flux it shares."""
    live = list(netlist.conducting(condition))
    own = [branch for branch in live if branch.name in amps]  # not a strap across a shorted part
    falls = _impedances(netlist, own, math.tau * hertz) @ [amps[branch.name] for branch in own]
    drops = {b.name: complex(fall) - _emf(b) for b, fall in zip(own, falls, strict=True)}
    return across(netlist, live, drops)


def phase_of(amps: complex) -> float:
    """Radians ahead of a source of phase 0, or 0 if no current flows."""
    return cmath.phase(amps) if abs(amps) > NO_CURRENT else 0.0


def torque(track: complex, local: complex, ideal: float = 90.0) -> float:
    """A two-element relay's torque, in A²: the product of its currents and a cosine.

    It is greatest when `track` lags `local` by `ideal` degrees, reverses with either current, and
    vanishes without both. A bare vane's ideal is 90°.
    """
    return (track * local.conjugate() * cmath.rect(1, math.radians(ideal))).real

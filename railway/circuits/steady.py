"""Steady currents, by Kirchhoff's voltage law round each independent loop.

Loops rather than nodes, because an open contact then simply removes a loop: nothing floats, and
no huge resistance has to stand in for a gap.
"""

import math
from collections.abc import Sequence

import numpy as np

from railway.circuits.netlist import Branch, Capacitor, Condition, Lamp, Netlist, Resistor, Source
from railway.core.units import Vector

_METER = 1e15  # ohms


def find_loops(branches: Sequence[Branch]) -> tuple[Vector, list[Branch]]:
    """A row of ±1 for each independent loop, and the branch that closes each.

    A loop holds only branches that come no later in the list than the one that closes it.
    """
    tree_of: dict[str, list[str]] = {}
    route: dict[str, Vector] = {}  # from the root of its tree to each wire
    loops, closers = [], []
    for i, branch in enumerate(branches):
        for wire in (branch.a, branch.b):
            if wire not in tree_of:
                tree_of[wire], route[wire] = [wire], np.zeros(len(branches))
        around = route[branch.a] - route[branch.b]
        around[i] += 1
        if tree_of[branch.a] is tree_of[branch.b]:
            loops.append(around)
            closers.append(branch)
            continue
        for wire in tree_of[branch.b]:
            route[wire] = route[wire] + around
            tree_of[wire] = tree_of[branch.a]
            tree_of[wire].append(wire)
    return np.array(loops).reshape(len(loops), len(branches)), closers


def emfs(branches: Sequence[Branch]) -> Vector:
    """Each branch's own voltage (V): zero, but for a source."""
    return np.array([b.volts if isinstance(b, Source) else 0.0 for b in branches])


def steady_heat(lamp: Lamp, amps: float) -> float:
    """A filament's heat once a current has flowed for long."""
    heat = 1.0
    for _ in range(30):  # each pass cuts the error at least fourfold
        heat = lamp.heat(amps, lamp.resistance(heat))
    return heat


def steady_currents(netlist: Netlist, condition: Condition) -> dict[str, float]:
    """The current (A) in every branch, once coils, capacitors and filaments have settled."""
    live = [b for b in netlist.conducting(condition) if not isinstance(b, Capacitor)]
    loops, _ = find_loops(live)
    ohms = np.array([branch.ohms for branch in live])
    lamps = {i: branch for i, branch in enumerate(live) if isinstance(branch, Lamp)}
    drive = loops @ emfs(live)
    for _ in range(100):  # as in steady_heat, whatever circuit feeds the lamp
        amps = np.linalg.solve(loops * ohms @ loops.T, drive) @ loops
        hot = {i: lamp.resistance(lamp.heat(amps[i], ohms[i])) for i, lamp in lamps.items()}
        if all(math.isclose(ohms[i], each, rel_tol=1e-11) for i, each in hot.items()):
            break
        ohms[list(hot)] = list(hot.values())
    found = {branch.name: float(each) for branch, each in zip(live, amps, strict=True)}
    return {branch.name: found.get(branch.name, 0.0) for branch in netlist.branches}


def steady_charges(netlist: Netlist, condition: Condition) -> dict[str, float]:
    """The voltage on each capacitor, as a voltmeter in its place would read it."""
    live = list(netlist.conducting(condition))
    meters = {b.name: Resistor(b.name, b.a, b.b, _METER) for b in live if isinstance(b, Capacitor)}
    if not meters:
        return {}
    # Last, so that each closes a loop of its own and no small current is lost beside a large one.
    rest = [b for b in live if b.name not in meters]
    welds = frozenset(each for each in condition.faults if each[1] == "welded")
    amps = steady_currents(Netlist((*rest, *meters.values())), Condition(condition.up, welds))
    return {name: amps[name] * _METER for name in meters}


def loop_resistance(netlist: Netlist, condition: Condition, name: str) -> float:
    """The resistance (ohms) round the circuit that a branch lies in; infinite if it is open."""
    probed = tuple(
        Source(b.name, b.a, b.b, b.ohms, volts=float(b.name == name))
        for b in netlist.conducting(condition)
        if not isinstance(b, Capacitor)
    )
    amps = steady_currents(Netlist(probed), Condition()).get(name)
    return 1 / amps if amps else math.inf

"""What a voltmeter reads across each branch, once the currents are known."""

from collections import defaultdict
from collections.abc import Mapping, Sequence
from typing import TypeVar

from railway.circuits.netlist import Branch, Capacitor, Condition, Lamp, Netlist, Source
from railway.circuits.steady import steady_heat

Volts = TypeVar("Volts", float, complex)


def across(
    netlist: Netlist, live: Sequence[Branch], drops: Mapping[str, Volts]
) -> dict[str, Volts]:
    """Each branch's voltage (V), given the fall from `a` to `b` in each of those that are `live`.

    An open branch has what the rest put across it: nothing, if one of its ends leads nowhere.
    """
    levels, found = _potentials(live, drops), {}
    for branch in netlist.branches:
        (one, high), (other, low) = (levels.get(end, (end, 0.0)) for end in (branch.a, branch.b))
        drop = drops.get(branch.name, high - low if one == other else 0.0)
        found[branch.name] = -drop if isinstance(branch, Source) else drop
    return found


def _potentials(live: Sequence[Branch], drops: Mapping[str, Volts]) -> dict[str, tuple[str, Volts]]:
    """Each wire's first wire in its own separate circuit, and its voltage over that one."""
    joined = defaultdict(list)
    for branch in live:
        drop = drops.get(branch.name, 0.0)
        joined[branch.a].append((branch.b, -drop))
        joined[branch.b].append((branch.a, drop))
    levels: dict[str, tuple[str, Volts]] = {}
    for first in joined:
        waiting: list[tuple[str, Volts]] = [(first, 0.0)]
        while waiting:
            wire, level = waiting.pop()
            if wire not in levels:
                levels[wire] = first, level
                waiting += [(other, level + rise) for other, rise in joined[wire]]
    return levels


def steady_voltages(
    netlist: Netlist, condition: Condition, amps: Mapping[str, float]
) -> dict[str, float]:
    """The voltage (V) across every branch, when each carries its steady `amps`."""
    live = [b for b in netlist.conducting(condition) if not isinstance(b, Capacitor)]
    drops = {b.name: _steady_drop(b, amps[b.name]) for b in live if b.name in amps}
    return across(netlist, live, drops)


def _steady_drop(branch: Branch, amps: float) -> float:
    if isinstance(branch, Lamp):
        return amps * branch.resistance(steady_heat(branch, amps))
    return amps * branch.ohms - (branch.volts if isinstance(branch, Source) else 0.0)

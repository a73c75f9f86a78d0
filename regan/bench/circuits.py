"""Its circuits, as the breadboard opens them."""

import math
from collections.abc import Iterator
from dataclasses import replace

from railway import BenchCircuit, Contact, Settings, Source
from railway.circuits.netlist import Branch
from railway.system import block_signal
from regan.names import SWITCH, VALVE
from regan.onboard.circuit import HOLDING, locomotive_netlist
from regan.wayside.signal import signal_head


def _switched(branch: Branch, s: Settings) -> Iterator[Branch]:
    """In a run, the ramp's two batteries are cut off until a shoe meets one. Here a switch does."""
    if isinstance(branch, Source) and branch.ohms == math.inf:
        name, node = branch.name, f"R{'+' if branch.volts > 0 else '-'}"
        yield replace(branch, name=f"{name} battery", b=node, ohms=s["ramp_battery_resistance"])
        yield Contact(name, node, branch.b, worked_by=name)
    else:
        yield branch


def _engine(s: Settings) -> BenchCircuit:
    whole = locomotive_netlist(s)
    branches = tuple(each for branch in whole.branches for each in _switched(branch, s))
    note = "The shoes, the speed controller and the ramp's polarity are worked by hand."
    netlist, up = replace(whole, branches=branches), (*HOLDING["clear"], SWITCH, VALVE)
    return BenchCircuit("Regan: the locomotive's circuit", netlist, up, note)


def _signal(s: Settings) -> BenchCircuit:
    return block_signal(s, signal_head(s), "Regan: a block signal and its ramp's feed")


CIRCUITS = {"engine": _engine, "signal": _signal}

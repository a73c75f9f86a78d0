"""Its circuits, as the breadboard opens them."""

from dataclasses import replace

from grs.names import ENERGISED, GAP, INDUCTOR
from grs.onboard.circuit import locomotive_netlist
from grs.wayside.signal import signal_head
from railway import BenchCircuit, Settings
from railway.system import block_signal


def _engine(s: Settings) -> BenchCircuit:
    """The wayside inductor is left out, since no iron moves on a breadboard."""
    whole = locomotive_netlist(s)
    branches = tuple(branch for branch in whole.branches if branch.name != INDUCTOR)
    paths = tuple(path for path in whole.paths if path.name != GAP and INDUCTOR not in path.turns)
    note = "No inductor passes here: the receiver stands in open air."
    netlist = replace(whole, branches=branches, paths=paths)
    return BenchCircuit("GRS: the locomotive's circuit", netlist, ENERGISED, note)


def _signal(s: Settings) -> BenchCircuit:
    return block_signal(s, signal_head(s), "GRS: a block signal and its inductor")


CIRCUITS = {"engine": _engine, "signal": _signal}

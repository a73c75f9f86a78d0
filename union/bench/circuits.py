"""Its circuits, as the breadboard opens them."""

from collections.abc import Callable
from functools import partial

from railway import BenchCircuit, InputError, Settings, colour_light
from railway.system import block_signal
from union.names import RIGHT
from union.onboard.circuit import locomotive_netlist
from union.wayside.design import design_of


def _engine(s: Settings, three_speed: bool) -> BenchCircuit:
    netlist = locomotive_netlist(s, design_of(s, three_speed))
    note = "The train control relay runs on alternating current, so here it is worked by hand."
    return BenchCircuit("Union: the locomotive's local circuits", netlist, (RIGHT,), note)


def _signal(s: Settings) -> BenchCircuit:
    return block_signal(s, colour_light(s), "Union: the block signal that controls the feeds")


def _alternating(s: Settings) -> BenchCircuit:
    raise InputError(
        "the axle and loop circuits carry alternating current, and the breadboard has only "
        "batteries, so they cannot run on it. Use union.AxleCircuit and union.LoopCircuit."
    )


def _circuits(three_speed: bool) -> dict[str, Callable[[Settings], BenchCircuit]]:
    engine = partial(_engine, three_speed=three_speed)
    return {"engine": engine, "signal": _signal, "axle": _alternating, "loop": _alternating}


TWO_SPEED_CIRCUITS, THREE_SPEED_CIRCUITS = _circuits(False), _circuits(True)

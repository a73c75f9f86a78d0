"""Its circuits, as the breadboard opens them."""

from collections.abc import Callable
from dataclasses import replace
from functools import partial

from railway import BenchCircuit, Contact, InputError, Netlist, Settings, Source, colour_light
from railway.circuits.islands import islands
from railway.core.units import MILE
from railway.system import block_signal
from union.names import AHEAD, BEYOND, NORMAL, RAILS, RIGHT
from union.onboard.circuit import locomotive_netlist
from union.rails import rails
from union.wayside.design import Design, design_of
from union.wayside.feeds import feed_netlist, tap


def _engine(s: Settings, three_speed: bool) -> BenchCircuit:
    netlist = locomotive_netlist(s, design_of(s, three_speed))
    note = "The train control relay runs on alternating current, so here it is worked by hand."
    return BenchCircuit("Union: the locomotive's local circuits", netlist, (RIGHT,), note)


def _signal(s: Settings) -> BenchCircuit:
    return block_signal(s, colour_light(s), "Union: the block signal that controls the feeds")


def _fed(s: Settings, design: Design, source: str, volts: float) -> Netlist:
    """The circuit of one transformer, in a section past the braking point."""
    whole = feed_netlist(s, design, "braking")
    found = next(each for each in islands(whole.branches) if any(b.name == source for b in each))
    branches = (
        replace(b, volts=volts, hertz=s["frequency"]) if isinstance(b, Source) else b for b in found
    )
    return replace(whole, branches=tuple(branches))


def _axle(s: Settings, three_speed: bool) -> BenchCircuit:
    fed = _fed(s, design_of(s, three_speed), "axle transformer", tap(s, "braking", MILE))
    stub, far = fed.branches[fed.index[RAILS]], ("entrance 1", "entrance 2")
    track = rails(s, s["ballast"]).branches("track", (stub.a, stub.b), far, MILE)
    wheels = Contact("engine's axle", *far, s["axle_resistance"], worked_by="engine's axle")
    netlist = replace(fed, branches=(*(b for b in fed.branches if b is not stub), *track, wheels))
    note = "The engine's axle is at the far end of a mile of rails. No relay is shown."
    return BenchCircuit("Union: the axle circuit", netlist, (AHEAD, BEYOND, wheels.name), note)


def _loop(s: Settings, three_speed: bool) -> BenchCircuit:
    if not (design := design_of(s, three_speed)).two_element:
        raise InputError('a single-element relay needs no loop circuit. Set relay = "two-element".')
    netlist = _fed(s, design, "loop transformer", s["loop_voltage"])
    note = "The contacts of the signal and of the next track relay are worked by hand."
    return BenchCircuit("Union: the loop circuit", netlist, (AHEAD, BEYOND, NORMAL), note)


def _circuits(three_speed: bool) -> dict[str, Callable[[Settings], BenchCircuit]]:
    engine, axle, loop = (partial(f, three_speed=three_speed) for f in (_engine, _axle, _loop))
    return {"engine": engine, "signal": _signal, "axle": axle, "loop": loop}


TWO_SPEED_CIRCUITS, THREE_SPEED_CIRCUITS = _circuits(False), _circuits(True)

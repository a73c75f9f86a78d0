"""The inspector's test of a ramp ("Record of Tests Made", and the order's requirement 2)."""

from railway import Signal, show
from railway.core.events import EventLog
from regan.names import DISPLACED
from regan.wayside.ramps import ContactRamp, polarity

_PROPER = {"clear": "positive", "caution": "negative", "stop": "dead"}


def _detector_fails(rear: Signal) -> bool:
    """Whether the line relay in the rear still has its current when he works the detector."""
    now = rear.circuit.condition
    worked = now._replace(up=now.up | {DISPLACED})
    return "HD" in rear.circuit.solver.steady_pulls(worked, frozenset({"HD"}))


def inspect(ramp: ContactRamp, rear: Signal | None, log: EventLog) -> None:
    """He puts a voltmeter from the ramp to the rail, looks up at the signal, lays his gauge, and
    works the detector, which is in the circuit of the `rear` signal.
    """
    volts, _ = ramp.supply() or (0.0, 0.0)
    aspect = ramp.signal.aspect if ramp.signal else "clear"
    found = [f"{volts + 0.0:+.1f} V" + (f" at {aspect}" if ramp.signal else "")]
    if ramp.state.out_of_line:
        found.append(f"{show(ramp.state.out_of_line, 'in', 2)} out of line")
    flaws = ["iced"] * ramp.state.iced
    if rear and _detector_fails(rear):
        flaws.append("its detector does not open the line")
    in_line = ramp.state.out_of_line < ramp.settings["detector_travel"]
    sound = polarity(volts) == _PROPER[aspect] and in_line and not flaws
    told = f"{'correct' if sound else 'defective'}: {', '.join(found + flaws)}"
    log.note(ramp.site.end, "ramp-test", told, f"The inspector finds the {ramp.site.kind} {told}.")

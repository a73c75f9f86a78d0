"""The inspector's test of a ramp ("Record of Tests Made", and the order's requirement 2)."""

from collections.abc import Callable

from railway.units import show
from regan.ramps import Ramp, polarity

_PROPER = {"clear": "positive", "caution": "negative", "stop": "dead"}


def inspect(ramp: Ramp, note: Callable[[float, str, str, str], None]) -> None:
    """He puts a voltmeter from the ramp to the rail, looks up at the signal, and lays his gauge."""
    volts, _ = ramp.supply() or (0.0, 0.0)
    aspect = ramp.signal.aspect if ramp.signal else "clear"
    found = f"{volts + 0.0:+.1f} V" + (f" at {aspect}" if ramp.signal else "")
    if ramp.out_of_line:
        found += f", {show(ramp.out_of_line, 'in', 2)} out of line"
    in_line = ramp.out_of_line < ramp.settings["detector_travel"]
    verdict = "correct" if polarity(volts) == _PROPER[aspect] and in_line else "defective"
    caption = f"The inspector finds the {ramp.site.kind} {verdict}: {found}."
    note(ramp.site.end, "ramp-test", f"{verdict}: {found}", caption)

"""The track as a transmission line, and what a volt at its feed sends through an axle."""

from railway import Settings
from railway.circuits.rails import Rails, received
from railway.core.units import FOOT

THOUSAND_FEET = 1000 * FOOT


def rails(s: Settings, ballast: float, hertz: float | None = None) -> Rails:
    """Track whose `ballast` is so many ohms across 1,000 ft."""
    per_thousand = (s["rail_loop_resistance"], s["rail_loop_inductance"], 1 / ballast)
    ohms, henries, siemens = (each / THOUSAND_FEET for each in per_thousand)
    return Rails(ohms, henries, siemens, s["frequency"] if hertz is None else hertz)


def per_volt(s: Settings, length: float) -> float:
    """Amperes in an axle `length` (m) from its feed, on wet ballast."""
    wet = [(rails(s, s["wet_ballast"]), length)]
    return abs(received(1.0, s["limiting_resistance"], wet, s["axle_resistance"]))

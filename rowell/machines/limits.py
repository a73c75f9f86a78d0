"""The speeds that the derived formulas give for one set of dimensions. All in SI."""

import math

from railway import Settings
from rowell import derivations_generated as formulas
from rowell.machines import cocking, instrument
from rowell.machines.engine import Linkage, tripping_height


def dead_time(s: Settings) -> float:
    """From a wheel's crossing the joints until the instrument starts down (s)."""
    locks = 2 if s.choice("instruments") == "single" else 1
    relays = s["track_relay_time"] + s["line_relay_time"]
    return relays + locks * s["lock_time"] + s["lock_wheel_time"]


def falling_time(s: Settings) -> float:
    """From then until it is too low to trip (s)."""
    height = min(tripping_height(s), s["instrument_rise"])
    throw = formulas.throw(height, s["instrument_rise"], math.radians(s["outer_sprocket_angle"]))
    if s.choice("instruments") == "single":
        return float(formulas.spring_time(throw, cocking.overtravel(s), s["oil_time"]))
    return float(formulas.crank_time(min(throw, 1.0), s["shaft_time"]))


def race(s: Settings, setback: float, aspect: str) -> float:
    """The speed above which an engine machine `setback` behind the pilot meets the instrument."""
    joints = s["instrument_distance" if aspect == "clear" else "near_joint_distance"]
    return float(formulas.threshold(joints, setback, dead_time(s), falling_time(s)))


def scraper(s: Settings) -> float:
    """The speed above which a raised instrument, pressed down by the scraper, is back too late."""
    needed, low, bar = tripping_height(s), s["scraper_height"], s["instrument_bar_length"]
    left = 1 - s["scraper_lead"] / bar  # how much of a bar is still ahead of the scraper
    if needed > s["instrument_rise"] or low < needed * left or not Linkage(s).lifts():
        return 0.0
    if low * left >= needed:
        return math.inf
    rising = instrument.rising(s)
    return float(formulas.scraper_limit(needed, low, bar, s["scraper_lead"], rising))

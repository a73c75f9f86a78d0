"""A track instrument (Plates 2 to 4): two bars, raised at their crest by a sprung crank."""

import math

from railway import Settings
from railway.core.units import GRAVITY
from rowell.machines import Faults

# A west-bound train meets L and then L'. An instrument that is installed singly stands at L'.
SIDES = {"L": -1, "L'": 1}
_EACH = ("connection", "counterweight", "spring bearing")


def parts(names: tuple[str, ...]) -> dict[str, str]:
    """Each part of these instruments that can fail, and how."""
    return {f"{name} {part}": "broken" for name in names for part in _EACH}


def crank(name: str, driven: float, faults: Faults) -> float:
    """The share of its throw by which a crank is raised, when its wires call for `driven`."""
    if f"{name} connection" in faults:
        return float(f"{name} counterweight" not in faults)
    return driven


def crest(s: Settings, thrown: float) -> float:
    """The height (m) at which the crank holds the bars."""
    throw = math.radians(s["outer_sprocket_angle"])
    return s["instrument_rise"] * math.sin(thrown * throw) / math.sin(throw)


def sprockets(s: Settings, shoe: float) -> tuple[float, float]:
    """Degrees turned by the centre sprockets and by the outer ones, at this share of a stroke."""
    return shoe * s["centre_sprocket_angle"], shoe * s["outer_sprocket_angle"]


def pressed(s: Settings, offered: float, load: float) -> float:
    """The height (m) of a crest that its crank has at `offered`, under a steady `load` (N).

    Morgan gives only the force that lowers it, so the bearing has that force all the way down.
    """
    return 0.0 if load > s["depressing_force"] else offered


def rising(s: Settings) -> float:
    """The acceleration (m/s²) with which the spring bearing throws the crest up."""
    return GRAVITY * s["depressing_force"] / s["instrument_moving_weight"]


def ridden(s: Settings, offered: float, lead: float, speed: float, faults: Faults) -> float:
    """The height (m) of a crest that its crank has at `offered`, with the scraper `lead` past."""
    return offered if "scraper" in faults else min(offered, under_scraper(s, lead, speed))


def under_scraper(s: Settings, past: float, speed: float) -> float:
    """The most (m) that the crest can stand, when a scraper at `speed` (m/s) is `past` (m) it.

    The scraper rides up one bar and presses both down. At the crest it leaves them still sinking,
    and the spring bearing has to stop them and throw them back, no faster than it slides off.
    """
    low, bar = s["scraper_height"], s["instrument_bar_length"]
    touching = low / (1 - abs(past) / bar) if abs(past) < bar else math.inf
    if past <= 0 or not speed:
        return touching
    time, sinking = past / speed, low * speed / bar
    return max(min(touching, low - sinking * time + rising(s) * time**2 / 2), 0.0)

"""The forerunners, as a user tries them.

Each function returns a plate to play. `sizes` overrides the assumed figures in `sizes.SIZES`.
"""

from railway import Plate
from railway.core.errors import unknown
from railway.core.units import quantity
from union.forerunners import clearance, ramps, trips
from union.forerunners.drawings.clearance import clearance_plate
from union.forerunners.drawings.ramps import ramp_plate
from union.forerunners.drawings.trips import trip_plate
from union.forerunners.sizes import measured


def _one_of(what: str, name: str, *known: str) -> str:
    if name not in known:
        raise unknown(what, name, known)
    return name


def train_stop(
    kind: str = "vogt", meets: str = "stop", speed: str | float = "25 mph", **sizes: object
) -> Plate:
    """`kind` is vogt, boston or hill. It `meets` a signal at stop, one at clear, or a stone."""
    _one_of("kind", kind, *trips.KINDS)
    _one_of("thing to meet", meets, "stop", "clear", "stone")
    s, velocity = measured(sizes), quantity("speed", speed, "mph", 2, 70)
    return trip_plate(trips.trial(kind, meets, velocity, s), kind, meets, s)


def ramp_test(speed: str | float = "30 mph", signal: str = "stop", **sizes: object) -> Plate:
    """A train runs over two ramps, with the next `signal` at stop or at clear."""
    clear = _one_of("signal", signal, "stop", "clear") == "clear"
    s = measured(sizes)
    return ramp_plate(ramps.trial(quantity("speed", speed, "mph", 2, 70), clear, s), clear, s)


def clearances(
    offset: str | float = "26 in", height: str | float = "3 in", **sizes: object
) -> Plate:
    """A ramp `offset` outside the rail, for a shoe `height` above it, meets each hazard in turn."""
    place = quantity("offset", offset, "in", 0, 40), quantity("height", height, "in", 0, 10)
    return clearance_plate(clearance.RampPlace(*place), measured(sizes))

"""How far a train runs past a caution signal that it takes too fast."""

from railway import Consist, Penalty, Settings, Stopping, show
from rowell.machines.engine import setback


def penalty(consist: Consist, s: Settings) -> Penalty:
    """The distance (m) from the signal to a stand, at any speed and grade."""
    stopping, late = Stopping(consist, s), s["instrument_distance"] + setback(s, consist)
    return Penalty(
        lambda speed, grade: stopping.distance(speed, grade) + late,
        f"The track instrument trips the engine machine when the pilot is {show(late, 'ft', 0)} "
        "past the signal, and makes a full service application.",
    )

"""How far a train runs past a caution signal that its engineman does not heed."""

import numpy as np

from railway import Consist, Penalty, Settings
from railway.core.units import Vector
from union.wayside.braking import AutomaticStop
from union.wayside.design import limits_of


def penalty(consist: Consist, s: Settings, three_speed: bool) -> Penalty:
    """The block (m) that a train needs if its man does the least that the equipment allows.

    Under three speeds he may release at medium speed, and be stopped again from the B point.
    """
    brakes, speeds = AutomaticStop(consist, s), limits_of(s, consist, three_speed)
    if not three_speed:
        how = "At the caution signal the light goes to L, and a delayed, split reduction follows."
        return Penalty(brakes.distance, how)

    def distance(speed: Vector, grade: Vector) -> Vector:
        speed = np.minimum(speed, speeds.high)
        slowing = brakes.distance(np.maximum(speed, speeds.medium), grade, speeds.medium)
        stopping = brakes.distance(np.minimum(speed, speeds.medium), grade)
        return np.asarray(np.where(speed > speeds.medium, slowing, 0.0) + stopping)

    how = (
        "The governor holds the train to its high speed. One delayed, split reduction brings it to "
        "medium speed from the A point, and another stops it from the B point."
    )
    return Penalty(distance, how)

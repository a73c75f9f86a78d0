"""The forces in the selector's dogs and the upper-quadrant bars.

They follow from the motion that the shafts give, and do not act back on it. Blows are left out.
"""

import math
from typing import NamedTuple

from railway import InputError, Settings
from railway.core.units import GRAVITY
from rowell.machines import Faults
from rowell.machines.quadrant import Quadrant

SUPPORTS = ("shoulder 15", "bar 2 shoulder", "dog 8")  # on which bar 3 can rest
LEVEL = 1e-8  # of a stroke


class Loading(NamedTuple):
    """What the selector has to move, in SI. A board's figures are as felt at its rod."""

    stroke: float
    play: float
    board_pull: float
    board_mass: float
    shoe_drag: float
    counterweight: float
    bar_weight: float

    def board(self, acceleration: float) -> float:
        """The pull (N) of a board that is off its stop, as its rod speeds up (m/s²) to clear."""
        return self.board_pull + self.board_mass * acceleration

    def shoe(self, speed: float, faults: Faults) -> float:
        """The upward force (N) on the shoe, at `speed` upward. Rising, it lowers L and raises L'.

        Each counterweight tries to raise its own instrument, so that the two cancel.
        """
        near, far = (not faults & {f"{n} connection", f"{n} counterweight"} for n in ("L", "L'"))
        sense = (speed > 0) - (speed < 0)
        return self.counterweight * (near - far) + self.shoe_drag * sense

    def jammed(self, torque: float) -> float:
        """On a dog that stops a shaft of this `torque` (N·m).

        The crank has left its dead centre only by the dog's play, so its arm is short.
        """
        return torque / math.sqrt(self.play * (self.stroke - self.play))

    def bar(self, acceleration: float) -> float:
        """To carry one upper-quadrant bar (N), as it speeds up (m/s²)."""
        return self.bar_weight * (1 + acceleration / GRAVITY)


def loading(s: Settings) -> Loading:
    """That of one signal location."""
    if 2 * s["selector_dog_play"] > s["selector_stroke"]:
        raise InputError("selector_dog_play must be less than half of selector_stroke.")
    return Loading(
        s["selector_stroke"], s["selector_dog_play"], s["board_pull"],
        s["board_moving_weight"] / GRAVITY, s["shoe_drag"], s["shoe_counterweight"],
        s["quadrant_bar_weight"],
    )  # fmt: skip


def supports(bars: Quadrant) -> tuple[str, ...]:
    """Those of SUPPORTS on which bar 3 rests. At danger there is none: the board is on its stop."""
    shoulder = bars.bar_2 - bars.lost
    heights = bars.bar_1, shoulder, (1 + shoulder) * bars.dog_8
    least = max(bars.bar_3 - LEVEL, 0.0)
    return tuple(name for name, high in zip(SUPPORTS, heights, strict=True) if high > least)


def quadrant_loads(sizes: Loading, bars: Quadrant, one: float, two: float) -> dict[str, float]:
    """On each support, and at the foot of each bar (N), as bars 1 and 2 speed up (m/s²).

    Supports that are level share the load, and none can pull.
    """
    under, loads = supports(bars), dict.fromkeys(SUPPORTS, 0.0)
    for name in under:
        rate = one if name == "shoulder 15" else two
        loads[name] = max(sizes.board(rate) + sizes.bar(rate), 0.0) / len(under)
    return loads | {
        "bar 1": loads["shoulder 15"] + sizes.bar(one) * (bars.bar_1 > 0),
        "bar 2": loads["bar 2 shoulder"] + loads["dog 8"] + sizes.bar(two) * (bars.bar_2 > 0),
        "bar 3": sum(loads.values()),
    }

"""The upper-quadrant bars (Plate 11), which add two strokes to give one board three positions."""

from typing import NamedTuple

from railway import Settings
from railway.core.aspects import Aspect
from rowell.machines import Faults
from rowell.machines.selector import DIRECTIONS

_ASPECTS: tuple[Aspect, ...] = ("stop", "caution", "clear")
CAM = 0.94  # of bar 1's stroke: any lower, and its cam plates hold dog 8 out
PARTS = {
    f"{way} {part}": "broken"
    for way in DIRECTIONS
    for part in ("dog 8", "cam plates 4", "bell crank 12")
}


class Quadrant(NamedTuple):
    """Heights are in strokes of bar 1, each worth 45° of the board. Bar 2 goes `lost` farther."""

    way: str
    lost: float
    bar_1: float = 0.0
    bar_2: float = 0.0
    dog_8: bool = False  # in notch 9

    @property
    def bar_3(self) -> float:
        """It rests on whichever is highest: shoulder 15, the shoulder on bar 2, or dog 8."""
        shoulder = self.bar_2 - self.lost
        return round(max(self.bar_1, shoulder, (1 + shoulder) * self.dog_8, 0.0), 9)

    @property
    def aspect(self) -> Aspect:
        """A board that is short of a position counts as being in the more restrictive one."""
        return _ASPECTS[int(self.bar_3)]

    def held_out_by(self, faults: Faults) -> str:
        """What keeps dog 8 from its notch, if anything does."""
        if f"{self.way} dog 8" in faults:
            return "its breaking"
        if self.bar_1 < CAM and f"{self.way} cam plates 4" not in faults:
            return "cam plates 4"
        cranked = self.bar_2 < self.lost and f"{self.way} bell crank 12" not in faults
        return "bell crank 12" * cranked

    def moved(self, home: float, distant: float, faults: Faults) -> "Quadrant":
        """After the lazy levers have come to these shares of their strokes."""
        now = self._replace(bar_1=home, bar_2=distant * (1 + self.lost), dog_8=False)
        if now.held_out_by(faults):
            return now
        # The dog can enter only as it comes level with the notch.
        was_below = 1 + self.bar_2 - self.lost <= self.bar_3 + 1e-9
        reaches = 1 + now.bar_2 - self.lost >= now.bar_3 - 1e-9
        return now._replace(dog_8=self.dog_8 or (was_below and reaches))


def at_rest(s: Settings, way: str) -> Quadrant:
    """One direction's bars, all down."""
    return Quadrant(way, s["quadrant_lost_motion"] / s["quadrant_stroke"])

"""Why a ramp has nowhere to go. The hazards are the bulletin's, but all their sizes are ours."""

from collections.abc import Sequence
from typing import NamedTuple

from railway import Settings
from railway.core.units import INCH

WIDTH = 4 * INCH  # of a ramp, and of its shoe


class RampPlace(NamedTuple):
    """Metres outside the rail to a ramp's centre, and above the rail to the shoe at rest."""

    offset: float
    height: float


class Obstruction(NamedTuple):
    """It spans `near` to `far` (in) outside the rail, and rises or hangs to `height` (in)."""

    name: str
    near: float
    far: float
    height: float
    on_wheels: bool

    def strikes(self, place: RampPlace, s: Settings) -> bool:
        """What rolls can crush the ramp, and what stands can tear off the shoe."""
        if not self.near * INCH - WIDTH / 2 < place.offset < self.far * INCH + WIDTH / 2:
            return False
        if self.on_wheels:
            return self.height * INCH < place.height + s["ramp_overlap"]
        return self.height * INCH > place.height


OBSTRUCTIONS = (
    Obstruction("lead rails and crossings", -4, 44, 1.5, False),
    Obstruction("ordinary cars", -4, 44, 7, True),
    Obstruction("wheels", -4, 3, 0, True),
    Obstruction("a switch engine's rod keys", 5, 20, 2.5, True),
    Obstruction("a wrecking car", 30, 44, 2.5, True),
    Obstruction("ice at a road crossing", 14, 36, 6, False),
)
# Where a designer might look: each inch across, and each half inch up.
PLACES = tuple(RampPlace(x * INCH, (y + 0.5) * INCH / 2) for x in range(41) for y in range(20))


def free(hazards: Sequence[Obstruction], s: Settings) -> list[RampPlace]:
    """The places at which none of these would strike the ramp or the shoe."""
    return [place for place in PLACES if not any(each.strikes(place, s) for each in hazards)]

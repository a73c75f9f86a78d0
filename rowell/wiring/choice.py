"""Which wiring a scenario's `plan` names."""

from railway import Settings
from rowell.wiring.base import Wiring
from rowell.wiring.one_signal import OneSignal
from rowell.wiring.plans import DoubleTrack
from rowell.wiring.plate_16 import Plate16


def wiring_of(s: Settings) -> type[Wiring]:
    """The class of a plain line's wiring. Call it with the same settings to make one."""
    return {"one-signal": OneSignal, "plate-16": Plate16}.get(s.choice("plan"), DoubleTrack)

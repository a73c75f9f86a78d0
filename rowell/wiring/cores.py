"""The alternating-current magnet: two U-shaped cores, one of which slides up to the other.

The iron is taken as perfect, so the two air gaps alone set the inductance. All is in SI.
"""

import math
from typing import NamedTuple

from railway import Settings
from railway.core.units import MU_0


class Cores(NamedTuple):
    """A winding on cores of `area` (m²), whose gaps (m) a `spring` (N) holds open."""

    turns: float
    ohms: float
    area: float
    open_gap: float
    closed_gap: float
    spring: float

    def henries(self, gap: float) -> float:
        """The inductance (H) at a `gap` (m)."""
        return MU_0 * self.area * self.turns**2 / (2 * gap)

    def amps(self, volts: float, hertz: float, gap: float) -> float:
        """The r.m.s. current (A) at a `gap` (m)."""
        return volts / math.hypot(self.ohms, math.tau * hertz * self.henries(gap))

    def pull(self, amps: float, gap: float) -> float:
        """The mean over a cycle (N), at an r.m.s. current."""
        return amps**2 * self.henries(gap) / (2 * gap)

    def balancing(self, gap: float) -> float:
        """The current (A) whose pull just equals the spring's."""
        return math.sqrt(self.spring / self.pull(1.0, gap))


def cores_of(s: Settings, kind: str) -> Cores:
    """Of a "lock", a "track_relay" or a "line_relay"."""
    build = "lock" if kind == "lock" else "relay"
    ohms = s["ac_lock_resistance" if kind == "lock" else f"{kind}_resistance"]
    gaps = s[f"ac_{build}_gap"], s["ac_closed_gap"]
    return Cores(
        s[f"ac_{kind}_turns"], ohms, s["ac_core_side"] ** 2, *gaps, s[f"ac_{build}_spring"]
    )

"""A section's own track circuit: its feed at the exit, the rails, and the relay at the entrance.

The bulletin says only that these belong to the signals, and that on AC their current is the axle
current. The circuit and all its values are ours. It is solved exactly, as a transmission line.
"""

import math
from typing import NamedTuple

from railway import Settings
from railway.circuits.phasors import torque
from railway.circuits.rails import Rails, received
from union.rails import rails

SPARE = 1.2  # times pick-up: what a maintainer wants in a DC relay on wet ballast


class Working(NamedTuple):
    """The `amps` and `volts` at a track relay, and whether they can lift it, or keep it up."""

    amps: float
    volts: float
    picks_up: bool
    holds: bool


def _at_relay(
    track: Rails, length: float, volts: complex, source: complex, relay: complex, wheels: float
) -> complex:
    """The volts across a `relay` (ohms), beside `wheels` of so many siemens."""
    load = 1 / (1 / relay + wheels)
    return load * received(volts, source, [(track, length)], load)


def cells(s: Settings, length: float) -> int:
    """How many a maintainer gives the battery of a DC section, `length` (m) long."""
    wet, ohms = rails(s, s["wet_ballast"], 0.0), s["track_relay_resistance"]
    one = _at_relay(wet, length, s["track_battery"], s["limiting_resistance"], ohms, 0.0)
    wanted = SPARE * s["track_relay_pick_up"] * ohms / abs(one)
    return math.ceil(min(wanted, s["most_cells"]))


class TrackCircuits:
    """Those of one installation.

    A DC relay is neutral. An `alternating` one has a local winding on the mains, and so minds the
    phase of what the rails bring it.
    """

    def __init__(self, s: Settings, alternating: bool) -> None:
        self._s, self.alternating = s, alternating
        hertz = s["frequency"] * alternating
        self._track = rails(s, s["ballast"], hertz)
        reactance = math.tau * hertz * s["track_relay_inductance"]
        self._relay = complex(s["track_relay_resistance"], reactance)
        self.battery = s["track_battery"], s["limiting_resistance"]  # a cell's volts, and ohms

    def solve(self, length: float, volts: complex, source: complex, axles: float) -> Working:
        """For `volts` behind `source` ohms. We take a train's `axles` to stand at the relay."""
        s, wheels = self._s, axles / self._s["axle_resistance"]
        across = _at_relay(self._track, length, volts, source, self._relay, wheels)
        amps = abs(across / self._relay)
        if self.alternating:
            pull, kind = torque(across, 1 + 0j, s["ac_relay_phase"]), "ac"
        else:
            pull, kind = amps, "track"
        lifts, holds = (pull > s[f"{kind}_relay_{each}"] for each in ("pick_up", "drop_away"))
        return Working(amps, abs(across), lifts, holds)

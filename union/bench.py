"""One section of track, or one engine's timing, on a bench.

Quantities are text with units, and `equipment` takes the keys of a scenario's [equipment].
"""

from collections.abc import Mapping, Sequence
from typing import Any, NamedTuple

import numpy as np

from railway import parameters
from railway.circuits.netlist import Coil, Condition, Netlist, Resistor, Source
from railway.circuits.phasors import phasor_currents
from railway.circuits.rails import received
from railway.circuits.steady import steady_currents
from railway.core.errors import InputError, place
from railway.core.parameters import Settings
from railway.core.units import FOOT, MPH, quantity
from railway.train.consist import Consist, make_consist
from union import feeds
from union import timing_generated as timing
from union.braking import Brakes
from union.parameters import PARAMETERS

SPEEDS = tuple(f"{mph} mph" for mph in range(10, 81, 10))


def settings(equipment: Mapping[str, object]) -> Settings:
    return Settings((*parameters.PARAMETERS, *PARAMETERS), equipment)


def speeds_from(written: Sequence[str]) -> list[float]:
    if isinstance(written, str) or not isinstance(written, Sequence):
        raise InputError('speeds: give a list, such as ["30 mph", "60 mph"].')
    return [quantity("speeds", each, "mph", 1, 200) for each in written]


def consist_named(name: str) -> Consist:
    with place("consist"):
        if not isinstance(name, str):
            raise InputError('give a name, such as "passenger-1925".')
        return make_consist(name, {})


def at_axle(s: Settings, volts: float, length: float) -> complex:
    """The current (A) through an axle `length` (m) from a feed, on today's ballast."""
    track = [(feeds.rails(s, s["ballast"]), length)]
    return received(volts, s["limiting_resistance"], track, s["axle_resistance"])


def axle_current(length: str = "5280 ft", **equipment: object) -> dict[str, list[float]]:
    """The current under the receiver, as an engine runs through one section toward its feed."""
    s, whole = settings(equipment), quantity("length", length, "ft", 10, 100_000)
    volts, places = feeds.tap(s, "approach", whole), np.linspace(0, whole, 61).tolist()
    return {
        "Distance into the section (ft)": [each / FOOT for each in places],
        "Axle current (A)": [abs(at_axle(s, volts, whole - each)) for each in places],
    }


def delays(
    speeds: Sequence[str] = SPEEDS, consist: str = "passenger-1925", **equipment: object
) -> dict[str, list[float]]:
    """For each speed, the delayed application and the stop that follows it, on the level."""
    s, v = settings(equipment), np.array(speeds_from(speeds))
    brakes = Brakes(consist_named(consist), s)
    columns = {
        "Speed (mph)": (v / MPH).round(9),
        "Delay (s)": timing.delay(v, s["low_speed"], s["longest_delay"]),
        "Run before the brakes apply (ft)": brakes.free_run(v) / FOOT,
        "Run to a stop (ft)": brakes.distance(v) / FOOT,
    }
    return {name: column.tolist() for name, column in columns.items()}


class Superimposed(NamedTuple):
    """Amperes in a DC track relay that shares its rails with the axle current."""

    direct: float
    alternating: float


def superimposed(s: Settings, length: float, occupied: bool) -> Superimposed:
    """The transformer is in series with the track battery, and the two solutions add."""

    def netlist(hertz: float, volts: float) -> Netlist:
        track = feeds.rails(s, s["ballast"], hertz)
        wheels = [Resistor("wheels", "c", "d", s["train_shunt"])] * occupied
        relay = Coil(
            "TR", "c", "d", s["track_relay_resistance"], henries=s["track_relay_inductance"]
        )
        feed = Source("feed", "b", "a", s["limiting_resistance"], volts=volts)
        return Netlist(
            (feed, *track.branches("track", ("a", "b"), ("c", "d"), length), relay, *wheels)
        )

    hertz, tap = s["frequency"], feeds.tap(s, "approach", length)
    direct = steady_currents(netlist(0.0, s["track_battery"]), Condition())["TR"]
    return Superimposed(direct, abs(phasor_currents(netlist(hertz, tap), Condition(), hertz)["TR"]))


def timing_derivation() -> Any:
    """The reservoirs' equations in sympy, from a choke's flow to the run before an application."""
    from union.timing import derive

    return derive()


def ramp_derivation() -> Any:
    """The threshold speed of the time-and-distance test, in sympy."""
    from union.timing import derive_ramp_test

    return derive_ramp_test()

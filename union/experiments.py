"""One section of track or one engine's timing on a bench, and two questions of capacity.

A quantity is text with a unit, or a bare number of feet, mph or ohms. `equipment` takes the keys of
a scenario's [equipment], and each changes only its own part.
"""

import math
from collections.abc import Mapping, Sequence
from typing import Any, NamedTuple

import numpy as np
from scipy.optimize import brentq

from railway import Coil, Consist, InputError, Netlist, Resistor, Settings, Source, parameters, show
from railway.circuits.netlist import Condition
from railway.circuits.phasors import phasor_currents
from railway.circuits.rails import received
from railway.circuits.steady import steady_currents
from railway.core.errors import place
from railway.core.overrides import bench_settings
from railway.core.parameters import Defaults
from railway.core.units import FOOT, MPH, quantity
from railway.train.consist import make_consist
from union import derivations_generated as timing
from union.names import AHEAD, BEYOND, NORMAL
from union.onboard.relay import Windings
from union.parameters import PARAMETERS, lasts
from union.rails import rails
from union.wayside import feeds
from union.wayside.braking import AutomaticStop, room
from union.wayside.design import design_of, limits_of
from union.wayside.feeds import Feeds
from union.wayside.track_circuit import cells

SPEEDS = tuple(f"{mph} mph" for mph in range(10, 81, 10))
STEP, FARTHEST = 100.0, 100_000.0  # m: in the search for the longest block


def settings(equipment: Mapping[str, object], defaults: Defaults | None = None) -> Settings:
    """The railway's and the system's, for the bench."""
    return bench_settings((*parameters.PARAMETERS, *PARAMETERS), equipment, defaults)


def as_set(s: Settings) -> Settings:
    """Those for which a feed's tap and cells were set, before any of its parts was changed."""
    figures = ("axle_current", "wet_ballast", "highest_tap", "mile_tap", "most_cells")
    return settings({key: s.overrides[key] for key in figures if key in s.overrides}, s.defaults)


def _speeds_from(written: Sequence[str | float]) -> list[float]:
    if isinstance(written, str) or not isinstance(written, Sequence):
        raise InputError('speeds: give a list, such as ["30 mph", "60 mph"].')
    return [quantity("speeds", each, "mph", 1, 200) for each in written]


def _consist_named(name: str) -> Consist:
    with place("consist"):
        if not isinstance(name, str):
            raise InputError('give a name, such as "passenger-1925".')
        return make_consist(name, {})


def _at_axle(s: Settings, volts: float, length: float) -> complex:
    """The current (A) through an axle `length` (m) from a feed, on today's ballast."""
    track = [(rails(s, s["ballast"]), length)]
    return received(volts, s["limiting_resistance"], track, s["axle_resistance"])


def axle_current(length: str | float = "5280 ft", **equipment: object) -> dict[str, list[float]]:
    """The current (A) under the receiver, as an engine runs through a section to its feed."""
    s, whole = settings(equipment), quantity("length", length, "ft", 10, 100_000)
    volts, places = feeds.tap(as_set(s), "approach", whole), np.linspace(0, whole, 61).tolist()
    return {
        "Distance into the section (ft)": [each / FOOT for each in places],
        "Axle current (A)": [abs(_at_axle(s, volts, whole - each)) for each in places],
    }


def delays(
    speeds: Sequence[str | float] = SPEEDS, consist: str = "passenger-1925", **equipment: object
) -> dict[str, list[float]]:
    """For each speed, the delayed application and the stop that follows it, on the level."""
    s, v = settings(equipment), np.array(_speeds_from(speeds))
    brakes = AutomaticStop(_consist_named(consist), s)
    columns = {
        "Speed (mph)": (v / MPH).round(9),
        "Delay (s)": timing.delay(v, s["half_delay_speed"], lasts(s, "timing_constant")),
        "Run before the brakes apply (ft)": brakes.free_run(v) / FOOT,
        "Run to a stop (ft)": brakes.distance(v) / FOOT,
    }
    return {name: column.tolist() for name, column in columns.items()}


class Superimposed(NamedTuple):
    """Amperes in a DC track relay that shares its rails with the axle current."""

    direct: float
    alternating: float


def superimposed(s: Settings, length: float, occupied: bool) -> Superimposed:
    """For a section of `length` (m). Its transformer and battery are in series, so they add."""

    def netlist(hertz: float, volts: float) -> Netlist:
        track = rails(s, s["ballast"], hertz)
        wheels = [Resistor("wheels", "c", "d", s["train_shunt"])] * occupied
        relay = Coil(
            "TR", "c", "d", s["track_relay_resistance"], henries=s["track_relay_inductance"]
        )
        feed = Source("feed", "b", "a", s["limiting_resistance"], volts=volts)
        return Netlist(
            (feed, *track.branches("track", ("a", "b"), ("c", "d"), length), relay, *wheels)
        )

    hertz, tap = s["frequency"], feeds.tap(s, "approach", length)
    direct = steady_currents(netlist(0.0, cells(s, length) * s["track_battery"]), Condition())["TR"]
    return Superimposed(direct, abs(phasor_currents(netlist(hertz, tap), Condition(), hertz)["TR"]))


def longest_block(ballast: str | float = "2 ohm", **equipment: object) -> float:
    """The most feet that one feed on its highest tap can serve. `ballast` is across 1,000 ft.

    An engine at the entrance must get enough torque to pick up its relay. With
    `relay="two-element"` the axle current must also keep near enough in phase with the loop.
    """
    s = settings({"ballast": ballast, **equipment})
    built = design_of(s, three_speed=False)
    windings, clear = Windings(s, built.two_element), Condition(frozenset({AHEAD, BEYOND, NORMAL}))
    local = Feeds(s, built).supply("approach", clear).loop * windings.gain

    def spare(length: float) -> float:
        track = _at_axle(s, s["highest_tap"], length) * windings.gain
        return windings.pull(track, local) - windings.pick_up

    lengths = np.arange(0, FARTHEST, STEP).tolist()
    failing = next((length for length in lengths if spare(length) < 0), math.inf)
    if failing in (0, math.inf):
        return failing
    return float(brentq(spare, failing - STEP, failing)) / FOOT


def headways(
    speeds: Sequence[str | float] = ("19 mph", "30 mph", "44 mph", "69 mph"),
    consist: str = "passenger-1925",
    block: str | float = "1.5 mi",
    line_speed: str | float = "80 mph",
    **equipment: object,
) -> dict[str, list[float]]:
    """How near, head to head, like trains can follow at a steady speed and never be slowed.

    The signals are `block` apart on level track. The two-speed braking point is at the caution
    signal, or "moved up" as near the stop signal as `line_speed` allows. A speed that the
    line, the train or the three-speed governor forbids has an infinite spacing.
    """
    s, train = settings(equipment), _consist_named(consist)
    length, three = quantity("block", block, "ft", 500, 100_000), limits_of(s, train, True)
    brakes, level = AutomaticStop(train, s), np.zeros(1)
    top = min(quantity("line_speed", line_speed, "mph", 1, 200), train.top_speed)
    to_medium, to_stop = room(brakes, three, math.inf, level)[:, 0].tolist()
    from_top = min(float(room(brakes, limits_of(s, train, False), top, level)[1, 0]), length)
    if to_medium + to_stop > length:
        least = show(to_medium + to_stop, "ft", 0)
        raise InputError(f"block: too short for its A and B points. Give at least {least}.")
    v = np.array(_speeds_from(speeds))
    # Under L he may close right up. Otherwise the leader's tail must be out of the next block
    # before the follower meets the point at which that block's signal would slow him.
    clear_of = np.select([v <= three.low, v <= three.medium], [0.0, length + to_stop], 2 * length)
    spacings = {
        "Two speeds": np.where(v <= three.low, 0.0, 2 * length) + train.length,
        "Two, moved up": np.where(v <= three.low, 0.0, length + from_top) + train.length,
        "Three speeds": np.where(v <= three.high, clear_of, np.inf) + train.length,
    }
    spacings = {name: np.where(v <= top, each, np.inf) for name, each in spacings.items()}
    columns = {"Speed (mph)": (v / MPH).round(9)}
    columns |= {f"{name} (ft)": each / FOOT for name, each in spacings.items()}
    columns |= {f"{name} (s)": each / v for name, each in spacings.items()}
    return {name: column.tolist() for name, column in columns.items()}


def timing_derivation() -> Any:
    """The reservoirs' equations in sympy, from a choke's flow to the run before an application."""
    from union.derivations import derive

    return derive()


def ramp_derivation() -> Any:
    """The threshold speed of the time-and-distance test, in sympy."""
    from union.derivations import derive_ramp_test

    return derive_ramp_test()

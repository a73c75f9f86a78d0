"""Two questions that the bulletin leaves open. Quantities are text with units."""

import math
from collections.abc import Sequence

import numpy as np
from scipy.optimize import brentq

from railway.circuits.netlist import Condition
from railway.core.errors import InputError
from railway.core.units import FOOT, MPH, quantity, show
from union import bench
from union.braking import Brakes, room
from union.design import design, limits
from union.feeds import AHEAD, BEYOND, NORMAL, Feeds
from union.relay import Windings

STEP, FARTHEST = 100.0, 100_000.0  # m


def longest_block(ballast: str = "2 ohm", **equipment: object) -> float:
    """The most feet that one feed on its highest tap can serve. `ballast` is across 1,000 ft.

    An engine at the entrance must get enough torque to pick up its relay. With
    `relay="two-element"` the axle current must also keep near enough in phase with the loop.
    """
    s = bench.settings({"ballast": ballast, **equipment})
    built = design(s, three_speed=False)
    windings, clear = Windings(s, built.two_element), Condition(frozenset({AHEAD, BEYOND, NORMAL}))
    local = Feeds(s, built).supply("approach", clear).loop * windings.gain

    def spare(length: float) -> float:
        track = bench.at_axle(s, s["highest_tap"], length) * windings.gain
        return windings.pull(track, local) - windings.pick_up

    lengths = np.arange(0, FARTHEST, STEP).tolist()
    failing = next((length for length in lengths if spare(length) < 0), math.inf)
    if failing in (0, math.inf):
        return failing
    return float(brentq(spare, failing - STEP, failing)) / FOOT


def headways(
    speeds: Sequence[str] = ("19 mph", "30 mph", "44 mph", "69 mph"),
    consist: str = "passenger-1925",
    block: str = "1.5 mi",
    line_speed: str = "80 mph",
    **equipment: object,
) -> dict[str, list[float]]:
    """How near, head to head, like trains can follow at a steady speed and never be slowed.

    The signals are `block` apart on level track. The two-speed braking point is at the caution
    signal, or "moved up" as near the stop signal as `line_speed` allows. A speed that the
    line, the train or the three-speed governor forbids has an infinite spacing.
    """
    s, train = bench.settings(equipment), bench.consist_named(consist)
    length, three = quantity("block", block, "ft", 500, 100_000), limits(s, train, True)
    brakes, level = Brakes(train, s), np.zeros(1)
    top = min(quantity("line_speed", line_speed, "mph", 1, 200), train.top_speed)
    to_medium, to_stop = room(brakes, three, math.inf, level)[:, 0].tolist()
    from_top = min(float(room(brakes, limits(s, train, False), top, level)[1, 0]), length)
    if to_medium + to_stop > length:
        least = show(to_medium + to_stop, "ft", 0)
        raise InputError(f"block: too short for its A and B points. Give at least {least}.")
    v = np.array(bench.speeds_from(speeds))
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

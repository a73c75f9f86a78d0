"""The laws of the selector and the upper-quadrant bars, beside what a sound machine gives."""

from typing import Any

import numpy as np

from railway import InputError, Settings, Traces
from railway.bench.law import Axis, Law
from railway.core.units import FOOT, GRAVITY, POUND_FORCE, Vector
from rowell.experiments.bench import CLEAR, BenchMove, MachineBench
from rowell.machines.readings import set_off

SAMPLES = 25


def _crank() -> Any:
    """The travel of a bar at time t, as half a turn of a crank takes it through h in t_s."""
    import sympy

    t, stroke, lasts = sympy.symbols("t h t_s")
    return stroke * (1 - sympy.cos(sympy.pi * t / lasts)) / 2


def _stroke(s: Settings, unit: str) -> tuple[Traces, Vector, Vector]:
    """The signals cleared; and times (s) within one shaft's half turn, by the clock and from 0."""
    traces = MachineBench(s).do(CLEAR).traces
    if not (starts := set_off(traces, f"{unit} shaft")):
        raise InputError(f"the {unit} shaft cannot turn, so there is no stroke to follow.")
    since = np.linspace(0, s["shaft_time"], SAMPLES + 2)[1:-1]
    return traces, starts[0] + since, since


def bar_travel(s: Settings) -> Law:
    """Of a signal bar as it clears."""
    traces, times, since = _stroke(s, "home")
    travel = traces["west home bar/stroke"].si.sample(times) * s["selector_stroke"]
    return Law(
        "A crank drives each bar", _crank(), "t",
        {"h": s["selector_stroke"], "t_s": s["shaft_time"]},
        Axis("time into the stroke, t", "s", since), Axis("travel of the bar", "in", travel),
    )  # fmt: skip


def _lifting() -> Any:
    """A pull W, and a mass m that the crank speeds up and then slows."""
    import sympy

    t, pull, mass = sympy.symbols("t W m")
    return pull + mass * _crank().diff(t, 2)


def dog_load(s: Settings) -> Law:
    """On a signal's dogs as they clear it."""
    traces, times, since = _stroke(s, "home")
    values = {"W": s["board_pull"], "m": s["board_moving_weight"] / GRAVITY}
    values |= {"h": s["selector_stroke"], "t_s": s["shaft_time"]}
    load = traces["west home dogs/load"].si.sample(times)
    return Law(
        "The dogs lift the board, and must first set it moving", _lifting(), "t", values,
        Axis("time into the stroke, t", "s", since), Axis("load on the dogs", "lb", load),
    )  # fmt: skip


def jam_load(s: Settings) -> Law:
    """On the dogs of a stuck board, which stop the crank when it has taken up their play."""
    import sympy

    torque, stroke, play = sympy.symbols("T h delta", positive=True)
    angle = sympy.acos(1 - 2 * play / stroke)
    force = sympy.simplify(torque / (stroke / 2 * sympy.sin(angle)))
    torques, found = [], []
    for share in np.linspace(0.5, 1.5, 6):
        pull = f"{share * s['home_cylinder_pull'] / POUND_FORCE} lbf"
        bench = MachineBench(s.with_overrides({"home_cylinder_pull": pull}))
        bench.machine.fail("west home board")
        found.append(bench.do(BenchMove("home")).traces["west home dogs/load"].si.last)
        torques.append(share * s["home_cylinder_pull"] * FOOT)
    return Law(
        "A stuck board puts the whole spring on its dogs, through a crank near dead centre",
        force, "T", {"h": s["selector_stroke"], "delta": s["selector_dog_play"]},
        Axis("torque of the home spring, T", "lb*ft", torques), Axis("load", "lb", found),
    )  # fmt: skip


def _with_quadrants(s: Settings) -> tuple[Traces, Vector, Vector]:
    """Bar 2's stroke. Only the bars' own keys are taken, so that no spring can be too weak."""
    own = {k: v for k, v in s.overrides.items() if k.startswith(("quadrant_", "board_", "shaft_t"))}
    return _stroke(Settings(s.parameters.values(), own | {"boards": "upper-quadrant"}), "distant")


def board_angle(s: Settings) -> Law:
    """Against the lift x of bar 2, with bar 1 up."""
    import sympy

    x, lost, stroke, angle = sympy.symbols("x x_0 h theta")
    traces, times, _ = _with_quadrants(s)
    lift, turned = (traces[f"west {n}"].si.sample(times) for n in ("bar 2/lift", "board/angle"))
    values = {"x_0": s["quadrant_lost_motion"], "h": s["quadrant_stroke"]}
    return Law(
        "With bar 1 up, bar 2 takes up its lost motion and then carries the board",
        angle * (1 + sympy.Max(x - lost, 0) / stroke), "x",
        values | {"theta": float(np.radians(s["quadrant_angle"]))},
        Axis("lift of bar 2, x", "in", lift), Axis("angle of the board", "deg", turned),
    )  # fmt: skip


def dog_8_load(s: Settings) -> Law:
    """As bar 2 rises through h. W and m are those of the board and of bar 3 together."""
    import sympy

    traces, times, since = _with_quadrants(s)
    lost, bar = s["quadrant_lost_motion"], s["quadrant_bar_weight"]
    values = {"W": s["board_pull"] + bar, "m": (s["board_moving_weight"] + bar) / GRAVITY}
    values |= {"h": s["quadrant_stroke"] + lost, "t_s": s["shaft_time"], "x_0": lost}
    caught = _crank() > sympy.Symbol("x_0")
    return Law(
        "Dog 8 takes the board from shoulder 15",
        sympy.Piecewise((sympy.Max(_lifting(), 0), caught), (0, True)), "t", values,
        Axis("time into bar 2's stroke, t", "s", since),
        Axis("load on dog 8", "lb", traces["west dog 8/load"].si.sample(times)),
    )  # fmt: skip


SELECTOR = {"dog load": dog_load, "bar travel": bar_travel, "jam load": jam_load}
QUADRANT = {"board angle": board_angle, "dog 8 load": dog_8_load}

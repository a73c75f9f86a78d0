"""The power machine's laws, each beside what a sound machine gives as it is wound from empty."""

from typing import Any

import numpy as np

from railway import Settings, Traces
from railway.bench.law import Axis, Law
from railway.core.clock import Clock
from railway.core.units import FOOT, Vector
from rowell.machines import power
from rowell.machines.governor import TOUCH, governor_of
from rowell.machines.unit import UNITS
from rowell.wayside.power_machine import SignalMachine

MOST_STROKES = 20_000


def _wound(s: Settings, *names: str) -> list[Vector]:
    """These traces (SI) before the first wheel and after each, until dog T holds the rack."""
    clock = Clock()
    machine = SignalMachine(0.0, s, clock, power.at_rest(s))
    while machine.feels_wheels and not machine.state.faults and clock.now < MOST_STROKES:
        clock.run(clock.now + 1)
        machine.wheel()
    traces = Traces(machine.traces, clock.now)
    times = np.arange(clock.now + (not machine.state.faults))  # short of a spring's breaking
    return [traces[name].si.sample(times) for name in names]


def _torque() -> Any:
    """Of a spring that holds n turns of its N_full, from T_0 when run down to T_1 when full."""
    import sympy

    n, full, low, high = sympy.symbols("n N_full T_0 T_1")
    return low + (high - low) * n / full


def _spring(s: Settings, unit: str) -> dict[str, float]:
    torque = s[f"{unit}_cylinder_pull"] * FOOT
    turns = round(s[f"{unit}_cylinder_turns"] * s["strokes_per_turn"]) / s["strokes_per_turn"]
    return {"T_0": torque * s["initial_torque_share"], "T_1": torque, "N_full": turns}


def spring_torque(s: Settings) -> Law:
    """Of the home spring, against the turns that it holds."""
    turns, torque = _wound(s, "home cylinder/turns", "home cylinder/torque")
    return Law(
        "The home spring's torque rises evenly as it is wound", _torque(), "n", _spring(s, "home"),
        Axis("turns held, n", "turn", turns), Axis("torque", "lb*ft", torque),
    )  # fmt: skip


def spring_energy(s: Settings) -> Law:
    """The integral of that torque, beside the work that the rack does on the case."""
    import sympy
    from scipy.integrate import cumulative_trapezoid

    turns, torque, angle = _wound(s, *(f"home cylinder/{x}" for x in ("turns", "torque", "angle")))
    energy = 2 * sympy.pi * sympy.integrate(_torque(), sympy.Symbol("n"))
    work = cumulative_trapezoid(torque, angle, initial=0)
    return Law(
        "The home spring stores the work that winds it", energy, "n", _spring(s, "home"),
        Axis("turns held, n", "turn", turns), Axis("energy", "lb*ft", work),
    )  # fmt: skip


def treadle_force(s: Settings) -> Law:
    """A stroke's work over its travel d, at k strokes to a turn, with the beads' forces left out.

    The home spring's governor stops it at n_home turns, and so for the others. No clutch slips.
    """
    import sympy

    n, k, d = sympy.symbols("n k d")
    values, torque = {"k": s["strokes_per_turn"], "d": s["treadle_travel"]}, sympy.Integer(0)
    for unit in UNITS:
        own = {"T_0": f"T_0_{unit}", "T_1": f"T_1_{unit}", "N_full": f"N_{unit}"}
        values |= {own[name]: value for name, value in _spring(s, unit).items()}
        each = _torque().subs({name: sympy.Symbol(new) for name, new in own.items()})
        torque += sympy.Piecewise((each, n < sympy.Symbol(f"n_{unit}")), (0, True))
        values[f"n_{unit}"] = governor_of(s, unit).acts_at
    turns, force = _wound(s, "home cylinder/turns", "treadle/force")
    return Law(
        "The treadle grows lighter as each governor throws out its spring",
        2 * sympy.pi * torque / (k * d), "n", values,
        Axis("turns wound from empty, n", "turn", turns), Axis("force on the treadle", "lb", force),
    )  # fmt: skip


def _throw(s: Settings) -> tuple[Any, dict[str, float]]:
    """The fork's travel, if the yoke is on the cams: a screw, a gap, a lever, a gap and a lever."""
    import sympy

    n, p, g, lever_p, lever_r, c = sympy.symbols("n p g r_P r_R c")
    keys = {"p": "governor_pitch", "g": "distant_bead_gap", "c": "yoke_clearance"}
    keys |= {"r_P": "lever_P_ratio", "r_R": "lever_R_ratio"}
    fork = sympy.Symbol("x")
    yoke = (lever_r * lever_p * (p * n - g) - fork) / (1 + lever_r)
    (throw,) = sympy.solve(sympy.Eq(yoke, c), fork)
    return throw, {symbol: s[key] for symbol, key in keys.items()}


def _last_turns(s: Settings, name: str) -> tuple[Axis, Vector]:
    """But for a stroke that ends just as the yoke touches, when its force could be anything."""
    parts = ("cylinder/turns", "yoke Q/gap", "clutch/travel")
    values, turns, gap, clutch = _wound(s, name, *(f"distant {part}" for part in parts))
    kept = np.unique(turns, return_index=True)[1]
    kept = kept[(turns[kept] >= turns.max() - 2) & (gap[kept] + clutch[kept] > TOUCH)]
    return Axis("turns in the distant spring, n", "turn", turns[kept]), values[kept]


def clutch_travel(s: Settings) -> Law:
    """Of the distant cylinder's clutch, over the last turns."""
    import sympy

    (throw, values), (turns, travel) = _throw(s), _last_turns(s, "distant clutch/travel")
    return Law(
        "The clutch stays home until yoke Q has met the cams", sympy.Max(throw, 0), "n", values,
        turns, Axis("travel of clutch I", "in", travel),
    )  # fmt: skip


def bead_force(s: Settings) -> Law:
    """Spring J, of force F_J when compressed by x_J, as felt through the two levers."""
    import sympy

    (throw, values), (turns, force) = _throw(s), _last_turns(s, "distant bead N/force")
    lever_p, lever_r, preload, squeezed = sympy.symbols("r_P r_R F_J x_J")
    felt = lever_p * lever_r * preload * (1 + throw / squeezed)
    values |= {"F_J": s["clutch_spring_force"], "x_J": s["clutch_spring_compression"]}
    return Law(
        "Bead N feels spring J only through the cams",
        sympy.Piecewise((felt, throw > 0), (0, True)), "n", values,
        turns, Axis("force on bead N", "lb", force),
    )  # fmt: skip


LAWS = {
    "spring torque": spring_torque,
    "spring energy": spring_energy,
    "treadle force": treadle_force,
    "clutch travel": clutch_travel,
    "bead force": bead_force,
}

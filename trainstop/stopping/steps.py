"""The derivation, set out for the page. Each expression is the one that the model runs."""

from typing import Any

import sympy
from sympy import Eq

from railway.stopping import derivation as d


def _equal(name: Any, expression: Any) -> Any:
    return Eq(name, expression, evaluate=False)


def derivation() -> dict[str, list[Any]]:
    """The equations of each step, in sympy."""
    speed, distance, _ = d.stage()
    x, v = sympy.Function("x")(d.t), d.V(d.t)
    filling, time, _ = d.exponential()
    level = sympy.collect(d.fully_on(d.ramp()).subs({d.gamma: 0, d.w: 0}).expand(), d.u)
    resisted, solved, _ = d.davis()
    gripped, cases = d.friction()
    light = d.fully_on(d.split()).subs({d.gamma: 0, d.w: 0, d.t_d: 0, d.t_1: 0, d.t_2: 0})
    return {
        "motion": [d.motion(), *d.shares()],
        "constant": [_equal(d.D, d.constant())],
        "stage": [_equal(v, speed), _equal(x, distance)],
        "ramp": [_equal(d.D, d.fully_on(d.ramp())), _equal(d.D, level)],
        "exponential": [_equal(v, filling), _equal(d.t, time)],
        "davis": [_equal(d.D, resisted), _equal(d.D, solved)],
        "friction": [_equal(d.D, gripped), _equal(d.D, cases.args[0].expr)],
        "split": [_equal(d.D, sympy.collect(light.expand(), d.u, sympy.factor))],
        "full": [_equal(d.D, d.full_integral())],
        "inverses": [_equal(d.u, d.highest_speed()), _equal(d.G, d.steepest_grade())],
    }

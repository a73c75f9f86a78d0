"""The system's times, derived in sympy.

A reservoir that discharges through a choke is the pneumatic form of a capacitor and a resistor.
The bulletin says only that the governor works the valves of the delayed application. In ours it
opens the choke in step with its centrifugal force, beside a fixed leak.
"""

from functools import cache
from typing import Any, NamedTuple

import sympy

from railway.core.codegen import Formula

TARGET = "derivations_generated.py"

p_0, p_t, C, G, G_0, t, T, T_0 = sympy.symbols("p_0 p_t C G G_0 t T T_0", positive=True)
v, v_L, d, a = sympy.symbols("v v_L d a", positive=True)
p = sympy.Function("p")


class TimingDerivation(NamedTuple):
    """Equations in sympy, from a reservoir's balance of air to the run during the delay."""

    balance: Any
    pressure: Any
    time: Any
    choke: Any
    delay: Any
    distance: Any
    farthest_at: Any


class RampDerivation(NamedTuple):
    """Equations in sympy: the travel between two ramps, and the threshold braking or steady."""

    travel: Any
    braking: Any
    steady: Any


@cache
def derive() -> TimingDerivation:
    """From the flow through a choke to the distance that a train runs during the delay.

    C is the reservoir's capacity, G the choke's conductance, and p_t the pressure at which its
    piston moves. T_0 is the delay at rest, and v_L the low speed limit.
    """
    balance = sympy.Eq(C * p(t).diff(t), -G * p(t))
    pressure = sympy.dsolve(balance, ics={p(0): p_0})
    (time,) = sympy.solve(sympy.Eq(pressure.rhs, p_t), t)
    time = C / G * sympy.logcombine(sympy.expand(time * G / C))
    choke = sympy.Eq(G, G_0 * (1 + v**2 / v_L**2))
    delay = sympy.factor(sympy.simplify(T_0 * time.subs(G, choke.rhs) / time.subs(G, G_0)))
    (peak,) = sympy.solve((v * delay).diff(v), v)
    return TimingDerivation(
        balance,
        pressure,
        sympy.Eq(t, time),
        choke,
        sympy.Eq(T, delay),
        sympy.Eq(d, v * delay),
        sympy.Eq(v, peak),
    )


@cache
def derive_ramp_test() -> RampDerivation:
    """The speed at the first of two ramps, d apart, that takes just T to reach the second."""
    travel = sympy.Eq(d, sympy.integrate(v - a * t, (t, 0, T)))
    (speed,) = sympy.solve(travel, v)
    return RampDerivation(travel, sympy.Eq(v, sympy.expand(speed)), sympy.Eq(v, speed.subs(a, 0)))


def formulas() -> list[Formula]:
    """Those that the model uses, for `railway.core.codegen`."""
    found, tau = derive(), sympy.Symbol("tau", positive=True)
    (constant,) = sympy.solve(found.time.subs(C, tau * G), tau)
    return [
        Formula(
            "pressure_after",
            "What is left of p_0 after t seconds, with a time constant C/G of tau.",
            (p_0, tau, t),
            found.pressure.rhs.subs(C, tau * G),
        ),
        Formula(
            "time_constant",
            "The C/G (s) that brings p_0 down to p_t in t seconds.",
            (p_0, p_t, t),
            constant,
        ),
        Formula(
            "opening",
            "The timing choke's conductance at speed v, as a multiple of that at rest.",
            (v, v_L),
            found.choke.rhs / G_0,
        ),
        Formula("delay", "The delay (s) at a steady speed v.", (v, v_L, T_0), found.delay.rhs),
        Formula(
            "ramp_threshold",
            "The highest speed at the first ramp that passes the second, slowing at a.",
            (d, T, a),
            derive_ramp_test().braking.rhs,
        ),
    ]

"""The system's laws, derived in sympy.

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


@cache
def derive_rail_current() -> Any:
    """The current through a perfect axle, d from a feed of V volts behind R ohms.

    Each metre of track has r ohms and L henries along it, and g siemens across. Along such a line
    U' = z I and I' = g U, and at the axle U is 0.
    """
    volts, ohms, r, henries, g, f = sympy.symbols("V R r L g f", positive=True)
    gamma, z = sympy.symbols("gamma z", positive=True)
    current = sympy.Function("I")
    line = sympy.Eq(current(d).diff(d, 2), gamma**2 * current(d))
    at_axle = {current(0): 1, current(d).diff(d).subs(d, 0): 0}
    through = sympy.simplify(sympy.dsolve(line, ics=at_axle).rhs.rewrite(sympy.cosh))
    needed = (ohms * through + through.diff(d) / g).subs(gamma, sympy.sqrt(z * g))
    needed = needed.subs(z, r + 2 * sympy.pi * sympy.I * f * henries)
    return volts / sympy.Abs(needed, evaluate=False)


def derive_loop_current() -> Any:
    """Through the pole line R_p, and two paths side by side: coil R_c, rail R_r and L_r, coil."""
    volts, pole, coil, rail, henries, f = sympy.symbols("V R_p R_c R_r L_r f", positive=True)
    path = 2 * coil + rail + 2 * sympy.pi * sympy.I * f * henries
    real, imaginary = (pole + path / 2).as_real_imag()
    return volts / sympy.sqrt(real**2 + imaginary**2)


@cache
def derive_receiver() -> Any:
    """R.m.s. volts in two coils of N turns and area A, each h over a rail that carries I_r."""
    amps, f, turns, area, h = sympy.symbols("I_r f N A h", positive=True)
    mu_0 = 4 * sympy.pi / 10**7
    field = mu_0 * amps * sympy.sin(2 * sympy.pi * f * t) / (2 * sympy.pi * h)  # Ampère
    return (2 * turns * area * field).diff(t).subs(t, 0)  # Faraday


def derive_torque() -> Any:
    """The mean product of the two windings' currents, as the track current that would match it.

    I_t lags I_l by phi. The relay is built for a lag of phi_0, and rated with a local current I_0.
    """
    track, local, rated = sympy.symbols("I_t I_l I_0", positive=True)
    lag, best = sympy.symbols("phi phi_0", real=True)
    shift = sympy.Dummy(real=True)
    product = sympy.expand_trig(2 * sympy.cos(t - shift)) * sympy.cos(t)
    mean = sympy.integrate(sympy.expand(product), (t, 0, 2 * sympy.pi)) / (2 * sympy.pi)
    return track * local / rated * mean.subs(shift, lag - best)


class GovernorDerivation(NamedTuple):
    """The weights' `force`, and the `travel` at which a spring balances any force F."""

    force: Any
    travel: Any


def derive_governor() -> GovernorDerivation:
    """Weights of mass m whirl at a radius r, n times to each turn of a wheel of diameter D.

    They move out so little that r is taken as fixed. The spring's rate is k.
    """
    m, r, n, wheel, k, x, force = sympy.symbols("m r n D k x F", positive=True)
    (travel,) = sympy.solve(sympy.Eq(force, k * x), x)
    return GovernorDerivation(m * r * (n * v / (wheel / 2)) ** 2, travel)


def pressure_law() -> Any:
    """A reservoir's pressure, with tau for its time constant C/G."""
    return derive().pressure.rhs.subs(C, sympy.Symbol("tau", positive=True) * G)


def _named(names: str) -> tuple[Any, ...]:
    return tuple(sympy.symbols(names, positive=True))


def formulas() -> list[Formula]:
    """Those that the model uses, for `railway.core.codegen`."""
    found, tau = derive(), sympy.Symbol("tau", positive=True)
    (constant,) = sympy.solve(found.time.subs(C, tau * G), tau)
    return [
        Formula(
            "pressure_after",
            "What is left of p_0 after t seconds, with a time constant C/G of tau.",
            (p_0, tau, t),
            pressure_law(),
        ),
        Formula(
            "time_constant",
            "The C/G (s) that brings p_0 down to p_t in t seconds.",
            (p_0, p_t, t),
            constant,
        ),
        Formula(
            "time_to_trip",
            "The seconds in which p_0 falls to p_t, with a time constant C/G of tau.",
            (p_0, p_t, tau),
            found.time.rhs.subs(C, tau * G),
        ),
        Formula(
            "receiver_voltage",
            "Volts in a receiver, with I_r amperes in each rail.",
            _named("I_r f N A h"),
            derive_receiver(),
        ),
        Formula(
            "centrifugal_force",
            "Of the governor's weights (N), at a speed v.",
            _named("m r n D v"),
            derive_governor().force,
        ),
        Formula(
            "spindle_travel",
            "Where (m) the governor's spring balances a force F.",
            _named("F k"),
            derive_governor().travel,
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

"""The machines' laws, derived in sympy. All are in SI, and pressures are gauge."""

from functools import cache
from typing import Any

import sympy as sp

t, v, x = sp.symbols("t v x", positive=True)
V, R, L, i_0, i_p, t_a = sp.symbols("V R L i_0 i_p t_a", real=True)
length, a, h, h_r, h_b = sp.symbols("l a h h_r h_b", positive=True)
W, g, D, r, r_0, r_1, F_0, F_1 = sp.symbols("W g D r r_0 r_1 F_0 F_1", positive=True)
p, k, q, R_b = sp.symbols("p k q R_b", positive=True)


def ramp_current() -> Any:
    """A battery V of resistance R_b feeds a selector R."""
    return V / (R_b + R)


def lift() -> Any:
    """At x along a ramp of length l, whose inclines rise by h in a run of a."""
    return h * sp.Max(0, sp.Min(1, x / a, (length - x) / a))


def _run_to(height: Any) -> Any:
    return sp.solve(sp.Eq(h * x / a, height), x)[0]


def overlap() -> Any:
    """How long both contacts are closed: from a lift of h_r to one of h_b, at a speed v."""
    return sp.factor((_run_to(h_b) - _run_to(h_r)) / v)


@cache
def current() -> Any:
    """L di/dt + R i = V, from i_0. R is the whole loop's: winding, ramp and the face between."""
    i = sp.Function("i")
    solved = sp.dsolve(L * i(t).diff(t) + R * i(t) - V, ics={i(0): i_0}).rhs
    return V / R + sp.collect(sp.expand(solved - V / R), sp.exp(-R * t / L))


@cache
def highest_speed() -> Any:
    """The ramp contact must stay closed while the current rises to i_p, and then for t_a."""
    (rise,) = sp.solve(sp.Eq(current().subs(i_0, 0), i_p), t)
    rise = rise.replace(sp.log, lambda ratio: -sp.log(sp.expand(1 / ratio)))
    return (length - 2 * _run_to(h_r)) / (t_a + rise)


def _spring(stiffness: Any) -> Any:
    """Its pull at the radius r. That is F_0 at the inner stop r_0."""
    return F_0 + stiffness * (r - r_0)


_STIFFNESS = (F_1 - F_0) / (r_1 - r_0)  # it pulls F_1 at the outer stop r_1
_WHIRL = W / g * (2 * v / D) ** 2  # m ω², for weights W that a wheel of diameter D drives


@cache
def balance() -> Any:
    """The radius at which the spring's pull equals m ω² r, or else that of a stop."""
    (free,) = sp.solve(sp.Eq(x * r, _spring(k)), r)
    free = free.subs({k: _STIFFNESS, x: _WHIRL})
    return sp.Piecewise((r_0, _WHIRL * r_0 <= F_0), (r_1, _WHIRL * r_1 >= F_1), (free, True))


@cache
def opening_speed() -> Any:
    """The speed at which the weights stand at the radius r."""
    (speed,) = sp.solve(sp.Eq(_WHIRL * r, x), v)
    return speed.subs(x, _spring(_STIFFNESS))


@cache
def expansion() -> Any:
    """Boyle's law. Air at p spreads into a chamber k times as large, which held only free air."""
    air = sp.Symbol("p_a", positive=True)
    return sp.factor(sp.solve(sp.Eq((p + air) + k * air, (x + air) * (1 + k)), x)[0])


def pipe() -> Any:
    """The pipe falls at the service rate q, until it is down to the two volumes."""
    return sp.Max(p - q * t, expansion())

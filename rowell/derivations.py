"""The races at a track instrument, derived in sympy.

One is between the falling instrument and the engine machine, and is Morgan's speed control. The
other is between the instrument springing back from the scraper and the plates behind it.
"""

from functools import cache
from typing import Any, NamedTuple

import sympy

from railway.core.codegen import Formula

TARGET = "derivations_generated.py"

v, d, S, t, t_0, T, u = sympy.symbols("v d S t t_0 T u", positive=True)
h, H, theta, A, tau = sympy.symbols("h H theta A tau", positive=True)
h_s, a, ell, alpha = sympy.symbols("h_s a ell alpha", positive=True)
x = sympy.Function("x")


class RaceDerivation(NamedTuple):
    """Each is a sympy equation, in SI."""

    threshold: Any
    throw: Any
    crank_time: Any
    firing: Any
    spring_time: Any
    rebound: Any
    scraper_limit: Any


@cache
def derive() -> RaceDerivation:
    """Solve both races."""
    (threshold,) = sympy.solve(sympy.Eq(v * (t_0 + t), d + S), v)
    throw = _principal(sympy.solve(sympy.Eq(H * sympy.sin(u * theta) / sympy.sin(theta), h), u))
    crank = _principal(sympy.solve(sympy.Eq((1 + sympy.cos(sympy.pi * t / T)) / 2, u), t))
    # The oil takes whatever of spring 9's force the counterweight leaves.
    firing = sympy.dsolve(sympy.Eq(tau * x(t).diff(t), A - x(t)), ics={x(0): 0})
    (spring,) = sympy.solve(sympy.Eq(firing.rhs, 1 - u), t)
    start = {x(0): h_s, x(t).diff(t).subs(t, 0): -h_s * v / a}
    rebound = sympy.dsolve(sympy.Eq(x(t).diff(t, 2), alpha), ics=start)
    (square,) = sympy.solve(sympy.Eq(sympy.expand(rebound.rhs.subs(t, ell / v)), h), v**2)
    return RaceDerivation(
        sympy.Eq(v, threshold),
        sympy.Eq(u, throw),
        sympy.Eq(t, crank),
        firing,
        sympy.Eq(t, spring),
        rebound,
        sympy.Eq(v, sympy.sqrt(square)),
    )


def _principal(roots: list[Any]) -> Any:
    """Of an angle's two solutions, the one in the first half turn, which is the shorter written."""
    return min(roots, key=sympy.count_ops)


def formulas() -> list[Formula]:
    """Those that are written out as plain Python, so that a run needs no sympy."""
    found = derive()
    return [
        Formula(
            "threshold",
            "The speed that covers d + S metres in t_0 + t seconds.",
            (d, S, t_0, t),
            found.threshold.rhs,
        ),
        Formula(
            "throw",
            "The share of a throw of theta radians at which a crest of H metres stands at h.",
            (h, H, theta),
            found.throw.rhs,
        ),
        Formula(
            "crank_time",
            "Seconds for a half turn of T seconds to bring the throw down to u.",
            (u, T),
            found.crank_time.rhs,
        ),
        Formula(
            "spring_time",
            "The same for a spring that would balance at A strokes, with tau seconds of oil lag.",
            (u, A, tau),
            found.spring_time.rhs,
        ),
        Formula(
            "scraper_limit",
            "The speed at which bars a long, pressed to h_s, just regain h in ell metres.",
            (h, h_s, a, ell, alpha),
            found.scraper_limit.rhs,
        ),
    ]

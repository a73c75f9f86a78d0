"""The races at a track instrument, and the engine machine's balances, derived in sympy.

One race is between the falling instrument and the engine machine, and is Morgan's speed control.
The other is between the instrument springing back from the scraper and the plates behind it.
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
_CRANK = (1 + sympy.cos(sympy.pi * t / T)) / 2  # the share of its throw, in a shaft's half turn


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
    throw = _principal(sympy.solve(sympy.Eq(crest(u), h), u))
    crank = _principal(sympy.solve(sympy.Eq(_CRANK, u), t))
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


def crest(share: Any) -> Any:
    """The height at which a crank holds the bars, at this share of its throw."""
    return H * sympy.sin(share * theta) / sympy.sin(theta)


def fall(single: bool) -> Any:
    """The crest's height, t after a shaft sets off, or after spring 9 fires a `single` one."""
    return crest(1 - derive().firing.rhs if single else _CRANK)


def sprung_back() -> Any:
    """The crest's height, t after the scraper has left it, and until it leaves the far bar."""
    return sympy.Min(H, sympy.Max(derive().rebound.rhs, 0), h_s / (1 - v * t / a))


class EngineDerivation(NamedTuple):
    """Each is a sympy expression, in SI and radians."""

    balance: Any
    relocking: Any
    thrust: Any


@cache
def engine() -> EngineDerivation:
    """Solve the balance of the open valve, of the hand lever, and of the dogs."""
    p, D, W, F_s, n, F_0, k, y, r, P = sympy.symbols("p D W F_s n F_0 k y r P", positive=True)
    beta, mu, normal, thrust = sympy.symbols("beta mu N Q", positive=True)
    weight = n * (W + 2 * F_s)  # as the lever brings it to the stem
    (balance,) = sympy.solve(sympy.Eq(p * sympy.pi * D**2 / 4, weight), p)
    (pull,) = sympy.solve(sympy.Eq(r * P + weight, F_0 - k * y), P)
    # A dog about to slip out has friction against it at the lug, and on the plunger plate.
    load, sin, cos = (F_0 - weight) / n, sympy.sin(beta), sympy.cos(beta)
    dog = (
        sympy.Eq(normal * (cos + mu * sin), load),
        sympy.Eq(normal * (sin - mu * cos), mu * load + thrust),
    )
    share = sympy.cancel(sympy.solve(dog, (normal, thrust), simplify=False)[thrust] / load)
    return EngineDerivation(sympy.factor(balance), pull, load * sympy.Max(share, 0))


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

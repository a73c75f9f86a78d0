"""Stopping distances, which sympy derives from the equation of motion.

Every force is divided by the train's inertia, so each is a deceleration. The train slows from the
speed u to the speed w, which is 0 for a stop. An infinite distance means that it never does.
"""

from collections.abc import Sequence
from functools import cache
from typing import Any, NamedTuple

import sympy
from sympy import Eq, Min, Piecewise, oo

from railway.core.codegen import Formula

TARGET = "formulas_generated.py"

m, F, g, a, t_d, t_r, tau, v_h, v_l = sympy.symbols("m F g a t_d t_r tau v_h v_l", positive=True)
r_0, r_1, r_2, q, f, t_1, t_p, t_2 = sympy.symbols("r_0 r_1 r_2 q f t_1 t_p t_2", positive=True)
a_e, a_c, mu_e, mu_c, D = sympy.symbols("a_e a_c mu_e mu_c D", positive=True)
t, u, v, w, rho = sympy.symbols("t u v w rho", nonnegative=True)
G, gamma, p, j, alpha = sympy.symbols("G gamma p j alpha", real=True)
V = sympy.Function("v")


class Stage(NamedTuple):
    """For `lasts` seconds the brake's deceleration goes evenly from `first` to `last`."""

    lasts: Any
    first: Any
    last: Any


def _run(deceleration: Any) -> tuple[Any, Any]:
    """The speed and the distance at t, under a deceleration that depends on time alone."""
    speed = sympy.dsolve(Eq(V(t).diff(t), -deceleration), ics={V(0): u}).rhs
    return speed, sympy.integrate(speed, (t, 0, t))


@cache
def motion() -> Any:
    """Newton's law, for a brake force F on a grade G. The wheels add rho to the inertia."""
    return Eq(m * (1 + rho) * V(t).diff(t), -F - m * g * G)


@cache
def shares() -> tuple[Any, Any]:
    """The brake's and the grade's shares of the deceleration."""
    (slope,) = sympy.solve(motion(), V(t).diff(t))
    return Eq(a, sympy.factor(-slope.subs(G, 0))), Eq(gamma, sympy.factor(-slope.subs(F, 0)))


@cache
def constant() -> Any:
    """The distance (m) to slow down at a steady deceleration."""
    speed, distance = _run(a + gamma)
    (time,) = sympy.solve(Eq(speed, w), t)
    top, bottom = sympy.fraction(sympy.factor(distance.subs(t, time)))
    return sympy.expand(top) / bottom


@cache
def stage() -> tuple[Any, Any, Any]:
    """Under the deceleration p + j t: the speed, the distance, and when the speed falls to w."""
    speed, distance = _run(p + j * t)
    rate = sympy.Symbol("rate", real=True)
    # One root, in two forms: each is 0/0 where the other is not.
    probe = {p: 1, j: 1, u: 2, w: 1}
    (late,) = (root for root in sympy.solve(Eq(speed, w), t) if root.subs(probe) > 0)
    rates = sympy.solve(Eq(speed.subs(t, 1 / rate), w), rate)
    (early,) = (1 / root for root in rates if root.subs(probe) > 0)
    return speed, distance, Piecewise((early, p > 0), (late, True))


def _chained(stages: Sequence[Stage]) -> Any:
    """A case for each stage in which the train may get down to w, and then for full braking."""
    speed, distance, time = stage()
    cases, entry, gone = [(sympy.S.Zero, (u <= w) & (gamma >= 0))], u, sympy.S.Zero
    for lasts, first, last in stages:
        given = {u: entry, p: first + gamma, j: (last - first) / lasts}
        within = time.subs(j, 0).args[0].expr if first == last else time
        entry = sympy.expand(speed.subs(given, simultaneous=True).subs(t, lasts))
        entry = sympy.collect(entry, (gamma, a))
        cases.append((gone + distance.subs(t, within).subs(given, simultaneous=True), entry < w))
        gone = sympy.expand(gone + distance.subs(given, simultaneous=True).subs(t, lasts))
    whole = sympy.collect(gone, (u, gamma, a), sympy.factor) + constant().subs(u, entry)
    return Piecewise(*cases, (whole, a + gamma > 0), (oo, True))


def fully_on(cases: Any) -> Any:
    """The case in which the brakes are fully on before the train has slowed."""
    return cases.args[-2].expr


@cache
def ramp() -> Any:
    """Dead time t_d, and then the brake rising evenly for t_r."""
    return _chained([Stage(t_d, 0, 0), Stage(t_r, 0, a)])


@cache
def split() -> Any:
    """The share f of the brake is put on in t_1. After a pause t_p, the rest follows in t_2."""
    light = f * a
    stages = [(t_d, 0, 0), (t_1, 0, light), (t_p, light, light), (t_2, light, a)]
    return _chained([Stage(*each) for each in stages])


@cache
def exponential() -> tuple[Any, Any, Any]:
    """A cylinder that fills as a capacitor does: the speed, the time to w, and the distance."""
    speed, distance = _run(a * (1 - sympy.exp(-t / tau)) + gamma)
    k = sympy.Symbol("k", positive=True)  # a + gamma, without which the train never slows
    (time,) = sympy.solve(Eq(speed.subs(gamma, k - a).expand(), w), t, simplify=False, check=False)
    time = time.replace(sympy.LambertW, lambda x: sympy.LambertW(sympy.powsimp(sympy.factor(x))))
    time = time.subs(k, a + gamma).replace(sympy.exp, lambda x: sympy.exp(sympy.factor(x)))
    waited = ramp().args[:2]
    entry, gone = (each.subs({p: gamma, j: 0, t: t_d}) for each in stage()[:2])
    whole = gone + distance.subs(t, time).subs(u, entry)
    return speed, time, Piecewise(*waited, (whole, a + gamma > 0), (oo, True))


def _over_speed(deceleration: Any) -> Any:
    """Where force depends on speed alone, v dv/dx = -deceleration, and the variables separate."""
    return sympy.Integral(v / deceleration, (v, w, u))


def _worked_out(integral: Any) -> Any:
    """Each pair of logarithms becomes that of one ratio, which is positive whatever their signs."""
    primitive = sympy.integrate(sympy.apart(integral.function, v), v)
    functions = sorted(primitive.atoms(sympy.log, sympy.atan), key=str)
    marks = sympy.symbols(f"mark:{len(functions)}")
    marked = sympy.expand(primitive.subs(dict(zip(functions, marks, strict=True))))
    rest = marked.subs(dict.fromkeys(marks, 0))
    terms = [sympy.factor(rest.subs(v, u) - rest.subs(v, w))]
    for function, mark in zip(functions, marks, strict=True):
        first, last = (sympy.factor(function.args[0].subs(v, speed)) for speed in (u, w))
        is_log = isinstance(function, sympy.log)
        change = sympy.log(first / last) if is_log else function.func(first) - function.func(last)
        terms.append(sympy.factor(marked.coeff(mark)) * change)
    return sympy.Add(*terms)


@cache
def davis() -> tuple[Any, Any, Any]:
    """With resistance: the integral, its value in terms of q, and its value in every case.

    alpha is a + gamma + r_0, and q is the root of the size of the discriminant.
    """
    integral = _over_speed(alpha + r_1 * v + r_2 * v**2)
    discriminant = 4 * alpha * r_2 - r_1**2
    shown, cases = [], [(oo, alpha <= 0)]
    for sign in (1, -1):
        (constant_term,) = sympy.solve(Eq(discriminant, sign * q**2), alpha)
        shown.append(_worked_out(integral.subs(alpha, constant_term)))
        cases.append((shown[-1].subs(q, sympy.sqrt(sign * discriminant)), sign * discriminant > 0))
    return integral, shown[0], Piecewise(cases[0], cases[1], (cases[2][0], True))


def _friction(deceleration: Any) -> Any:
    """Karwatzki's law: cast iron grips v_h / v_l times as well at rest as at great speed."""
    return deceleration * (v + v_h) / (v + v_l)


@cache
def friction() -> tuple[Any, Any]:
    """With shoe friction that falls as speed rises: the integral, and its value."""
    integral = _over_speed(_friction(a) + gamma)
    slows = (_friction(a) + gamma).subs(v, u) > 0
    return integral, Piecewise((_worked_out(integral), slows), (oo, True))


@cache
def full() -> Any:
    """The deceleration with everything in it. Adhesion caps the engine's brake, and the cars'."""
    brake = Min(_friction(a_e), mu_e) + Min(_friction(a_c), mu_c)
    return brake + gamma + r_0 + r_1 * v + r_2 * v**2


def full_integral() -> Any:
    """The distance (m) under `full`, as an integral over speed."""
    return _over_speed(full())


@cache
def highest_speed() -> Any:
    """The speed that stops in the distance D, if the brakes are fully on before it does."""
    stop = fully_on(ramp()).subs(w, 0)
    probe = {a: 1, gamma: 0, t_d: 1, t_r: 1, D: 100}
    roots = sympy.solve(Eq(sympy.collect(sympy.expand(stop * (a + gamma)).cancel(), u),
                           D * (a + gamma)), u)  # fmt: skip
    (speed,) = (root for root in roots if root.subs(probe) > 0)
    return speed


@cache
def steepest_grade() -> Any:
    """The grade on which the brakes and the resistance only just hold the speed v."""
    brake = sympy.Dummy(real=True)
    (grade,) = sympy.solve(Eq(brake + shares()[1].rhs, 0), G)
    return grade.subs(brake, full() - gamma)


def formulas() -> list[Formula]:
    """Those that the model uses, for `railway.core.codegen`."""
    speed, distance, time = stage()
    brake, grade = (share.rhs for share in shares())
    each = (u, w, a, gamma)
    train = (v, a_e, a_c, mu_e, mu_c, v_h, v_l, r_0, r_1, r_2)
    stops = Piecewise((constant(), a + gamma > 0), (oo, True))
    return [
        Formula("brake_share", "The deceleration from a force F.", (F, m, rho), brake),
        Formula("grade_share", "The deceleration from a grade G.", (G, g, rho), grade),
        Formula("constant", "Distance, under a constant brake.", each, stops),
        Formula("ramp", "With dead time and an even build-up.", (*each, t_d, t_r), ramp()),
        Formula("exponential", "With an RC build-up.", (*each, t_d, tau), exponential()[2]),
        Formula("davis", "With resistance.", (u, w, alpha, r_1, r_2), davis()[2]),
        Formula("friction", "With falling friction.", (*each, v_h, v_l), friction()[1]),
        Formula("split", "With a split reduction.", (*each, t_d, f, t_1, t_p, t_2), split()),
        Formula("stage_speed", "Speed at t, under p + j t.", (u, p, j, t), speed),
        Formula("stage_distance", "Distance at t, under p + j t.", (u, p, j, t), distance),
        Formula("stage_time", "When the speed is w, under p + j t.", (u, w, p, j), time),
        Formula("deceleration", "With every force.", (*train, gamma), full()),
        Formula("integrand", "Distance per speed lost.", (*train, gamma), full_integral().function),
        Formula("highest_speed", "Inverse of ramp.", (D, a, gamma, t_d, t_r), highest_speed()),
        Formula("steepest_grade", "On which v is just held.", (*train, g, rho), steepest_grade()),
    ]

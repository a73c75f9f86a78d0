"""Each stopping formula against its own equation of motion, integrated numerically."""

import inspect
import math

import numpy as np
import pytest
from scipy.integrate import quad, solve_ivp

from railway.stopping import formulas_generated as f

pytestmark = pytest.mark.filterwarnings("ignore::RuntimeWarning")  # from the cases not chosen

# The powers of length and time in each symbol. Mass cancels.
DIMENSIONS = {
    (1, -1): "u w v v_h v_l", (1, -2): "a gamma alpha p a_e a_c mu_e mu_c r_0 g F", (1, -3): "j",
    (0, 1): "t t_d t_r tau t_1 t_p t_2", (0, -1): "r_1", (-1, 0): "r_2", (1, 0): "D",
    (0, 0): "f G rho m",
}  # fmt: skip
RESULTS = {
    (1, 0): "constant ramp exponential davis friction split stage_distance",
    (1, -1): "stage_speed highest_speed", (1, -2): "brake_share grade_share deceleration",
    (0, 1): "stage_time integrand", (0, 0): "steepest_grade",
}  # fmt: skip
USUAL = {
    "u": 30.0, "w": 4.0, "v": 20.0, "v_h": 28.0, "v_l": 5.5, "a": 0.5, "gamma": -0.05, "alpha": 0.5,
    "p": 0.2, "a_e": 0.1, "a_c": 0.3, "mu_e": 0.15, "mu_c": 2.0, "r_0": 0.01, "g": 9.8, "F": 5e5,
    "j": 0.05, "t": 3.0, "t_d": 2.0, "t_r": 8.0, "tau": 4.0, "t_1": 2.0, "t_p": 5.0, "t_2": 4.0,
    "r_1": 4e-4, "r_2": 5e-5, "D": 900.0, "f": 0.3, "G": 0.01, "rho": 0.05, "m": 1e6,
}  # fmt: skip


def by_name(table):
    return {name: powers for powers, names in table.items() for name in names.split()}


def call(name, values=USUAL, **changes):
    formula = getattr(f, name)
    given = values | changes
    return float(
        formula(*(np.float64(given[key]) for key in inspect.signature(formula).parameters))
    )


@pytest.mark.parametrize("name", [n for n, _ in inspect.getmembers(f, inspect.isfunction)])
def test_a_formula_has_the_right_dimensions(name):
    def size(powers):  # in feet and minutes
        return 0.3048 ** -powers[0] * 60.0 ** -powers[1]

    converted = {key: value * size(by_name(DIMENSIONS)[key]) for key, value in USUAL.items()}
    assert call(name, converted) == pytest.approx(call(name) * size(by_name(RESULTS)[name]))


def test_constant_braking_by_hand():
    assert call("constant", u=20, w=0, a=0.4, gamma=0.1) == 400
    assert call("brake_share", F=1.05e5, m=1e5, rho=0.05) == pytest.approx(1)
    assert call("grade_share", G=-0.0105, g=10, rho=0.05) == pytest.approx(-0.1)


@pytest.mark.parametrize(
    ("name", "limit", "simpler", "given"),
    [
        ("ramp", {"t_d": 1e-6, "t_r": 1e-6}, "constant", {}),
        ("exponential", {"tau": 1e-6}, "ramp", {"t_r": 1e-6}),
        ("davis", {"alpha": 0.45, "r_1": 1e-8, "r_2": 1e-9}, "constant", {}),
        ("friction", {"v_h": 5.5}, "constant", {}),
        ("split", {"f": 1, "t_1": 8}, "ramp", {}),
        ("split", {"f": 0.25, "t_1": 2, "t_p": 1e-6, "t_2": 6}, "ramp", {}),
    ],
)
def test_a_formula_reduces_to_the_simpler_one(name, limit, simpler, given):
    assert call(name, **limit) == pytest.approx(call(simpler, **given), rel=1e-5)


@pytest.mark.parametrize(
    ("limit", "simpler"),
    [({"r_1": 0, "r_2": 0, "r_0": 0}, "friction"), ({"v_h": 5.5, "r_0": 0.05}, "davis")],
)
def test_the_full_integrand_reduces_too(limit, simpler):
    dry = {"a_e": 0.2, "a_c": 0.3, "mu_e": 9, "mu_c": 9}
    area, _ = quad(lambda v: call("integrand", v=v, **dry, **limit), USUAL["w"], USUAL["u"])
    assert area == pytest.approx(call(simpler))


def brake(x, shares, *lengths):
    return lambda t, v: x["a"] * np.interp(t, np.cumsum([x[k] for k in lengths]), shares)


BRAKES = {
    "constant": lambda x: lambda t, v: x["a"],
    "ramp": lambda x: brake(x, [0, 1], "t_d", "t_r"),
    "exponential": lambda x: lambda t, v: -x["a"] * math.expm1(min(x["t_d"] - t, 0) / x["tau"]),
    "davis": lambda x: lambda t, v: x["a"] + x["r_1"] * v + x["r_2"] * v**2,
    "friction": lambda x: lambda t, v: x["a"] * (v + x["v_h"]) / (abs(v) + x["v_l"]),
    "split": lambda x: brake(x, [0, x["f"], x["f"], 1], "t_d", "t_1", "t_p", "t_2"),
}


def integrated(name, x):
    """The distance and the time to slow to w."""
    law = BRAKES[name](x)
    if x["u"] <= x["w"] and law(0, x["u"]) + x["gamma"] >= 0:
        return 0.0, 0.0

    def slowed(t, y):
        return y[1] - x["w"] + 1e-12

    slowed.terminal, slowed.direction = True, -1
    solved = solve_ivp(
        lambda t, y: (y[1], -law(t, y[1]) - x["gamma"]),
        (0, 1e5),
        (0, x["u"]),
        events=slowed,
        rtol=1e-9,
        atol=1e-11,
        first_step=1e-3,
    )
    return solved.y[0, -1], solved.t[-1]


def cases():
    random = np.random.default_rng(1886)
    for i in range(60):
        x = {key: value * random.uniform(0.3, 2) for key, value in USUAL.items()}
        x["u"] = (0.0, random.uniform(0.05, 1.5), random.uniform(2, 45))[i % 3]
        x["gamma"] = random.uniform(-0.12, 0.3) * bool(i % 4)
        x["w"] = x["u"] * random.uniform() * (i % 5 == 0)
        x["r_1"] *= 60 if i % 7 == 0 else 1  # so that the discriminant takes both signs
        yield x | {"alpha": x["a"] + x["gamma"]}


@pytest.mark.parametrize("name", BRAKES)
def test_a_formula_agrees_with_numerical_integration(name):
    early = 0
    for x in cases():
        distance, time = integrated(name, x)
        assert call(name, x) == pytest.approx(distance, rel=1e-3, abs=1e-9), x
        early += 0 < time < x["t_d"] + x["t_r"]
    assert early > 5  # trains that stop before their brakes would be fully on


@pytest.mark.parametrize("name", BRAKES)
def test_a_grade_that_beats_the_brake_gives_no_stop(name):
    assert call(name, gamma=-3, alpha=-2.5) == math.inf


def test_the_inverses_undo_the_formulas():
    assert call("ramp", u=call("highest_speed"), w=0) == pytest.approx(USUAL["D"])
    gamma = call("grade_share", G=call("steepest_grade"))
    assert call("deceleration", gamma=gamma) == pytest.approx(0, abs=1e-12)

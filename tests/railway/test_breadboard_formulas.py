"""The breadboard's formulas, against the textbook's and against the integrated circuit."""

import math

import numpy as np
import pytest
import sympy

from boards import random_board, rc, rlc, wired
from railway import InputError


def assert_true_to_the_trace(board, name, start=0.0, within=1e-3):
    known = board.formula(name).subs(board.formula_values(name))
    times = np.linspace(start, board.time, 30)[1:]
    simulated = board.traces[name].sample(times)
    found = sympy.lambdify(sympy.Symbol("t"), known)(times) + 0 * times
    assert found == pytest.approx(simulated, abs=within * abs(simulated).max() + 1e-6), name


def test_the_rc_formula_is_the_textbooks():
    board = rc()
    board.close("key")
    t, b, r, c = sympy.symbols("t B R C")
    assert sympy.expand(board.formula("C/voltage") - b * (1 - sympy.exp(-t / (r * c)))) == 0
    amps = board.formula("R/current").subs({"B": 10, "R": 1000, "C": 1e-4, "t": 0.1})
    assert float(amps) == pytest.approx(0.01 / math.e)
    with pytest.raises(InputError, match="no time has passed"):
        board.plot_formula("C/voltage")
    board.wait(1)
    assert "at most 0.0%" in board.plot_formula("C/voltage").verdict


def test_a_switch_that_is_closed_thousands_of_time_constants_late():
    board = rc()
    board.wait("10 min")
    board.close("key")
    board.wait(1)
    assert_true_to_the_trace(board, "C/voltage", 600)
    assert "at most 0.0%" in board.plot_formula("C/voltage").verdict


@pytest.mark.parametrize(
    ("ohms", "amps"),
    [
        (120, lambda t: 10 / 80 * math.exp(-60 * t) * math.sin(80 * t)),
        (200, lambda t: 10 * t * math.exp(-100 * t)),
        (250, lambda t: 10 / 150 * (math.exp(-50 * t) - math.exp(-200 * t))),
        (1e7, lambda t: 1e-6 * math.exp(-1e-3 * t)),
    ],
)
def test_underdamped_critical_and_overdamped(ohms, amps):
    board = rlc(ohms)
    board.wait(0.1)
    known = board.formula("L/current").subs(board.formula_values("L/current"))
    assert float(known.subs("t", 0.02)) == pytest.approx(amps(0.02))
    for name in board.formulas:
        assert_true_to_the_trace(board, name)


@pytest.mark.parametrize(
    "parts",
    [
        [("coil", "L", "p", "a", 1), ("capacitor", "C", "a", "m", 100)],
        [("coil", "L", "p", "m", 100)],
        [("capacitor", "C", "p", "m", 100), ("resistor", "R", "p", "m", 100)],
        [("switch", "key", "p", "m"), ("close", "key")],
        [("resistor", "R", "p", "a", 0.01), ("resistor", "S", "a", "m", 0.01)],
        [("resistor", "R", "p", "a", 100), *[("capacitor", n, "a", "m", 100) for n in "CD"]],
        [("coil", "L", "p", "a", 1), ("relay", "K", "a", "m"), ("switch", "key", "a", "m")],
    ],
)
def test_circuits_that_ideal_parts_make_awkward(parts):
    board = wired(*parts)
    board.wait(0.1)
    for name in board.formulas:
        assert_true_to_the_trace(board, name, within=3e-3)


@pytest.mark.parametrize("seed", range(3))
def test_random_circuits_before_and_after_a_switch(seed):
    stores = [("coil", "capacitor"), ("capacitor", "capacitor"), ("coil", "coil")][seed % 3]
    board = random_board(seed, 3, (*stores, "switch", "battery"))
    board.wait(0.02)
    assert_true_to_the_trace(board, "switch2/voltage")
    board.close("switch2")
    board.wait(0.05)
    assert_true_to_the_trace(board, ["B/current", f"{stores[0]}0/voltage"][seed % 2], 0.02)


@pytest.mark.parametrize(
    ("parts", "name", "why"),
    [
        ([("lamp", "X", "p", "m")], "B/current", "not linear: X is a lamp"),
        (
            [("relay", "K", "p", "m"), ("contact", "X", "p", "a", "K")],
            "K/current",
            "X is a contact",
        ),
        ([("coil", n, "p", "m", 1, 1) for n in "XYZ"], "B/current", "two energy stores"),
        ([("relay", "K", "p", "m")], "K/position", "only a current or a voltage"),
        ([], "C/voltage", "unknown trace"),
        ([], None, "name the trace"),
        (
            [("resistor", a + b, a, b, 10) for a in "pmabcd" for b in "pmabcd" if a < b],
            "B/current",
            "would fill pages",
        ),
    ],
)
def test_anything_else_is_refused_with_the_reason(parts, name, why):
    with pytest.raises(InputError, match=why):
        wired(*parts).formula(name)

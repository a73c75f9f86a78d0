"""The acknowledging time element as an RC circuit, derived in sympy.

The article does not say how the element was made. In ours the lever connects the generator,
through a resistor, to a capacitor with the timing relay across it.
"""

from functools import cache
from typing import Any, NamedTuple

import sympy

from railway.codegen import Formula

TARGET = "timing_generated.py"

V, R, R_c, C, i_p, t = sympy.symbols("V R R_c C i_p t", positive=True)
v = sympy.Function("v")


class Derivation(NamedTuple):
    balance: Any
    voltage: Any
    time: Any
    capacitance: Any


@cache
def derive() -> Derivation:
    """From the balance of currents at the capacitor to the time at which the relay picks up."""
    balance = sympy.Eq(C * v(t).diff(t), (V - v(t)) / R - v(t) / R_c)
    solved = sympy.dsolve(balance, ics={v(0): 0}).rhs
    final = sympy.limit(solved, t, sympy.oo)
    decay = sympy.exp(sympy.factor(sympy.log(sympy.simplify(1 - solved / final)).expand()))
    voltage = final * (1 - decay)
    (time,) = sympy.solve(sympy.Eq(voltage, i_p * R_c), t)
    (capacitance,) = sympy.solve(sympy.Eq(t, time), C)
    return Derivation(balance, sympy.Eq(v(t), voltage), sympy.Eq(t, time), sympy.Eq(C, capacitance))


def formulas() -> list[Formula]:
    found = derive()
    return [
        Formula(
            "time_to_threshold",
            "Seconds until the relay of R_c ohms carries i_p amperes.",
            (V, R, R_c, i_p, C),
            found.time.rhs,
        ),
        Formula(
            "capacitance_for",
            "The farads that make that time t seconds.",
            (V, R, R_c, i_p, t),
            found.capacitance.rhs,
        ),
    ]

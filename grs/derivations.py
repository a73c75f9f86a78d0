"""The acknowledging time element as an RC circuit, derived in sympy.

The article does not say how the element was made. Ours fails on the safe side, as the rest of the
circuit does: the lever cuts off a relay, which then lives on the charge of a capacitor across it.
"""

from functools import cache
from typing import Any, NamedTuple

import sympy

from railway.core.codegen import Formula

TARGET = "derivations_generated.py"

V, R, C, i_d, t = sympy.symbols("V R C i_d t", positive=True)
v = sympy.Function("v")


class Derivation(NamedTuple):
    """Each step, as a sympy equation."""

    balance: Any
    voltage: Any
    time: Any
    capacitance: Any


@cache
def derive() -> Derivation:
    """From the balance of currents at the capacitor to the time at which the relay drops."""
    balance = sympy.Eq(C * v(t).diff(t), -v(t) / R)
    voltage = sympy.dsolve(balance, ics={v(0): V})
    (time,) = sympy.solve(sympy.Eq(voltage.rhs, i_d * R), t)
    time = sympy.factor(sympy.expand_log(time))
    time = sympy.Mul(*(sympy.logcombine(factor) for factor in time.args))
    (capacitance,) = sympy.solve(sympy.Eq(t, time), C, simplify=False)
    return Derivation(balance, voltage, sympy.Eq(t, time), sympy.Eq(C, capacitance))


def permeance() -> Any:
    """Our rule for the gap (H): two pole faces `l` by `w` at `g`, and `x` out of line (m)."""
    mu_0, length, w, g, x = sympy.symbols("mu_0 l w g x")
    return mu_0 * length * w / (2 * g) * (1 + sympy.cos(sympy.pi * x / (length + 2 * g))) / 2


def formulas() -> list[Formula]:
    """Those that the model uses, for `railway.core.codegen`."""
    found = derive()
    return [
        Formula(
            "time_to_threshold",
            "Seconds for the current in a relay of R ohms to fall from V volts to i_d amperes.",
            (V, R, i_d, C),
            found.time.rhs,
        ),
        Formula(
            "capacitance_for",
            "The farads that make that time t seconds.",
            (V, R, i_d, t),
            found.capacitance.rhs,
        ),
    ]

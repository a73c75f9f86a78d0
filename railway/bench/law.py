"""A machine's law in sympy, and its plot over what the simulation gave."""

from collections.abc import Mapping
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from railway.core.trace import size_of

POINTS = 400


class Axis(NamedTuple):
    """A `name`, the period `unit` in which it is plotted, and the simulation's `values` in SI."""

    name: str
    unit: str
    values: ArrayLike


class Law(NamedTuple):
    """An `expression` in SI for the quantity `y`, against the symbol `variable`, which is `x`.

    `values` has every other symbol's value in SI, by name.
    """

    title: str
    expression: Any
    variable: str
    values: Mapping[str, float]
    x: Axis
    y: Axis

    def plain(self) -> Any:
        """The expression, in symbols that assume nothing, and so equal those that a name makes."""
        import sympy

        expression = sympy.sympify(self.expression)
        return expression.xreplace({s: sympy.Symbol(s.name) for s in expression.free_symbols})

    def predicted(self, x: ArrayLike) -> Any:
        """What the formula gives (SI), for an array of the variable (SI)."""
        import sympy

        known = self.plain().subs(dict(self.values))
        function = sympy.lambdify(sympy.Symbol(self.variable), known, ["scipy", "numpy"])
        return np.real(function(np.asarray(x, float))) + np.zeros(np.shape(x))

    def plot(self) -> Any:
        """The formula as a line, over the simulation's values."""
        from railway.display.figures import INK, LIVE, Sheet, plain

        xs, ys = (np.asarray(axis.values, float) for axis in (self.x, self.y))
        across, up = size_of(self.x.unit), size_of(self.y.unit)
        sheet, even = Sheet(), np.union1d(np.linspace(xs.min(), xs.max(), POINTS), xs)
        (axes,) = sheet.panels()
        look = {"lw": 5} if len(xs) > 40 else {"marker": "o", "ms": 8, "ls": ""}
        axes.plot(xs / across, ys / up, color=LIVE, alpha=0.5, label="simulated", **look)
        axes.plot(even / across, self.predicted(even) / up, "--", color=INK, label="formula")
        axes.set(xlabel=plain(f"{self.x.name} ({self.x.unit})"))
        axes.set(ylabel=plain(f"{self.y.name} ({self.y.unit})"))
        axes.legend(frameon=False)
        sheet.heading(self.title)
        gap = np.abs(self.predicted(xs) - ys).max() / (np.abs(ys).max() or 1.0)
        sheet.verdict = f"They differ by at most {gap:.1%} of the greatest value."
        return sheet

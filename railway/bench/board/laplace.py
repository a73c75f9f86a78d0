"""A linear circuit's loop equations in the Laplace domain, and the way back to time.

All is kept as polynomials, with no division and no simplifying, so its cost is known beforehand.
"""

from collections.abc import Mapping, Sequence
from functools import cache
from typing import Any

import sympy

FEW_SYMBOLS = 7  # up to which a coefficient is factored, which beyond that may take minutes
Values = Mapping[Any, float]


def determinant(rows: Sequence[Sequence[Any]]) -> Any:
    """By minors, each of which is worked out once."""

    @cache
    def minor(columns: tuple[int, ...]) -> Any:
        row = rows[len(rows) - len(columns)]
        if len(columns) == 1:
            return row[columns[0]]
        terms = (
            (-1) ** i * row[column] * minor(columns[:i] + columns[i + 1 :])
            for i, column in enumerate(columns)
            if row[column]
        )
        return sum(terms, 0 * row[0])

    return minor(tuple(range(len(rows))))


def tidy(expression: Any) -> Any:
    """Factored, if it is small."""
    small = len(expression.free_symbols) <= FEW_SYMBOLS and sympy.count_ops(expression) < 150
    return sympy.factor(expression) if small else expression


def inverse(above: list[Any], below: list[Any], time: Any, values: Values) -> tuple[Any, Any]:
    """The function of `time` whose transform is a ratio of polynomials, and its impulse at 0.

    Each is given by its coefficients, from the constant up. `below` has at most two roots that are
    not zero. The symbols' `values` decide whether it is overdamped, critical or underdamped.
    """
    above, impulse = [*above, *[sympy.S.Zero] * (len(below) - len(above))], sympy.S.Zero
    while len(above) >= len(below):
        impulse, shift = above[-1] / below[-1], len(above) - len(below)
        above = [*above[:shift], *_less(above[shift:], impulse, below)][:-1]
    zeros = next(i for i, each in enumerate(below) if each != 0)
    below, lasting = below[zeros:], sympy.S.Zero
    for power in reversed(range(zeros)):
        share = tidy(above[0] / below[0])
        lasting += share * time**power / sympy.factorial(power)
        above = _less(above, share, below)[1:]
    if len(below) == 1:
        return lasting, impulse
    if len(below) == 2:
        dying = tidy(above[0] / below[1]) * sympy.exp(-tidy(below[0] / below[1]) * time)
        return lasting + dying, impulse
    return lasting + _second_order(above, below, time, values), impulse


def _less(these: list[Any], times: Any, those: list[Any]) -> list[Any]:
    return [each - times * those[i] if i < len(those) else each for i, each in enumerate(these)]


def _second_order(above: list[Any], below: list[Any], time: Any, values: Values) -> Any:
    damping, natural = tidy(below[1] / below[2] / 2), tidy(below[0] / below[2])  # 1/s and 1/s²
    first = tidy(above[1] / below[2])
    second = tidy(above[0] / below[2] - first * damping)
    ratio = float((damping**2 / natural).xreplace(values))
    if abs(ratio - 1) < 1e-9:
        return sympy.exp(-damping * time) * (first + second * time)
    if ratio < 1:
        rate = sympy.sqrt(natural - damping**2)
        wave = first * sympy.cos(rate * time) + second / rate * sympy.sin(rate * time)
        return sympy.exp(-damping * time) * wave
    spread = sympy.sqrt(damping**2 - natural)
    # Far past critical, the slow rate would be lost in the difference of two great numbers.
    slow = damping - spread if ratio < 1e6 else natural / (damping + spread)
    return (first + second / spread) / 2 * sympy.exp(-slow * time) + (
        first - second / spread
    ) / 2 * sympy.exp(-(damping + spread) * time)

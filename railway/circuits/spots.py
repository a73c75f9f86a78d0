"""Where one branch lies on the page, in px."""

from collections.abc import Sequence
from typing import NamedTuple

Point = tuple[float, float]


class Spot(NamedTuple):
    """A branch runs along `route`, from its wire `a` to `b`, with its symbol at `centre` (px).

    A circuit that is drawn in several pieces gives each branch the name of its `panel`.
    """

    route: Sequence[Point]
    centre: Point
    label: str | None = None  # in place of the branch's name
    plain: bool = False  # drawn as wire, with no symbol
    panel: str = ""


def row(y: float, start: float, centre: float, end: float, label: str | None = None) -> Spot:
    """A straight, level route at `y`, from x = `start` to `end` (px)."""
    return Spot([(start, y), (end, y)], (centre, y), label)

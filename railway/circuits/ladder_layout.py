"""Where a loop's parts and wires are drawn: out along one row, and back along another below it."""

from typing import NamedTuple

from railway.circuits.ladder import Either, Item, Loop, Part, Path, Post, Turn, parts
from railway.circuits.netlist import Coil, Contact
from railway.circuits.spots import Point

ROW = 38.0
LETTER = 6.6  # px: a generous width for one letter of a label
LEAD = 8.0  # px of bare wire beside each part and junction
POST = 9.0


class Wire(NamedTuple):
    """A line through `points` (px). It carries the current of the `parts` at one end of it."""

    points: tuple[Point, ...]
    parts: tuple[Part, ...]


def half(part: Part) -> float:
    """Half the width (px) of its symbol."""
    if isinstance(part.branch, Coil):
        return max(15.0, 5 + 4.2 * len(part.label))
    return 12.0 if isinstance(part.branch, Contact) else 9.0


def _room(part: Part) -> float:
    return max(half(part), LETTER * len(part.label) / 2) + LEAD


def _ends(item: Item, end: int) -> tuple[Part, ...]:
    """The parts through which current enters an item (`end` 0) or leaves it (-1)."""
    if isinstance(item, Either):
        return tuple(part for path in item.paths for part in _ends(_live(path)[end], end))
    return (item,) if isinstance(item, Part) else ()


def _live(path: Path) -> list[Part | Either]:
    return [item for item in path if isinstance(item, Part | Either)]


class _Pen:
    """A wire being drawn toward `way`. `far` and `low` bound all that its path has covered."""

    def __init__(self, points: list[Point], way: int) -> None:
        self.points, self.way = points, way
        self.x, self.y = points[-1]
        self.far, self.low = self.x, self.y
        self.reach = self.x  # where it doubled back, if it did

    def advance(self, by: float, at_least: float | None = None) -> float:
        self.x = self.farther(self.x + self.way * by, self.x if at_least is None else at_least)
        self.far = self.farther(self.far, self.x)
        return self.x

    def farther(self, *places: float) -> float:
        return max(places, key=lambda x: x * self.way)


class LadderLayout:
    """The places (px) of a loop's `parts`, `posts`, `wires` and junction `dots`.

    The first row is at y = 0, and a part's own column is multiplied by `column` (px). Rows are
    `row` px apart, and each part gets `margin` px more on each side. `box` is the left, top, right
    and bottom of the whole.
    """

    def __init__(self, loop: Loop, column: float, row: float = ROW, margin: float = 0.0) -> None:
        self.loop, self._column, self._row, self._margin = loop, column, row, margin
        self.parts: list[tuple[Part, Point, int]] = []  # each with the way that it is traced
        self.posts: list[tuple[Post, Point]] = []
        self.wires: list[Wire] = []
        self.dots: list[Point] = []
        start = (loop.column * self._column, 0.0)
        pen = _Pen([start], loop.heading)
        self._lay(loop.path, pen)
        x = pen.advance(LEAD, start[0])
        closing = (*pen.points, (x, pen.y), (x, 0.0), start)
        self.wires.append(Wire(closing, _ends(_live(loop.path)[-1], -1)))
        xs = [x for wire in self.wires for x, _ in wire.points]
        self.box = (min(xs), -row * 0.7, max(xs), pen.low + 14)

    def _lay(self, path: Path, pen: _Pen) -> None:
        for i, item in enumerate(path):
            if isinstance(item, Post):
                place = (pen.advance(POST + LEAD / 2), pen.y)
                self.posts.append((item, place))
                if before := _live(path[:i]):
                    self.wires.append(Wire((*pen.points, place), _ends(before[-1], -1)))
                    pen.points = [place]
                pen.advance(POST)
            elif isinstance(item, Turn):
                self._turn(path[i:], pen)
            elif isinstance(item, Part):
                self._part(item, pen)
            else:
                self._either(item, pen)

    def _turn(self, rest: Path, pen: _Pen) -> None:
        wanted = (
            part.column * self._column + pen.way * (_room(part) + 3 * LEAD)
            for part in parts(rest)
            if part.column is not None
        )
        x = pen.advance(LEAD, pen.farther(pen.far + pen.way * 2 * LEAD, *wanted))
        pen.points += [(x, pen.y), (x, pen.low + self._row)]
        pen.y = pen.low = pen.low + self._row
        pen.way = -pen.way
        pen.reach = x

    def _part(self, part: Part, pen: _Pen) -> None:
        x = pen.advance(
            _room(part) + self._margin, None if part.column is None else part.column * self._column
        )
        self.wires.append(Wire((*pen.points, (x - pen.way * half(part), pen.y)), (part,)))
        self.parts.append((part, (x, pen.y), pen.way))
        pen.points = [(x + pen.way * half(part), pen.y)]
        pen.advance(_room(part) + self._margin)

    def _either(self, item: Either, pen: _Pen) -> None:
        fork = (pen.advance(LEAD), pen.y)
        self.wires.append(Wire((*pen.points, fork), _ends(item, 0)))
        pens: list[_Pen] = []
        for path in item.paths:
            y = pens[-1].low + self._row if pens else pen.y
            pens.append(_Pen([fork, (fork[0], y)], pen.way))
            self._lay(path, pens[-1])
        join = (pen.advance(0, pen.farther(*(each.x for each in pens))), pen.y)
        for path, each in zip(item.paths, pens, strict=True):
            # From the join outward, so that dashes which share a length fall on one another.
            points = (join, (join[0], each.y), *reversed(each.points))
            self.wires.append(Wire(points, _ends(_live(path)[-1], -1)))
        self.dots += [(x, each.y) for each in pens[:-1] for x in (fork[0], join[0])]
        pen.far = pen.farther(pen.far, *(x for each in pens for x in (each.far, each.reach)))
        pen.low = max(pen.low, pens[-1].low)
        pen.points = [join]
        pen.advance(LEAD / 2)

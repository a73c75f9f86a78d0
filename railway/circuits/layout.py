"""A netlist on the page: the buses that join its branches, and what each length of wire carries.

Each branch has its own `spot`, so one list of parts gives both the circuit and its drawing.
"""

from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace
from itertools import pairwise
from typing import NamedTuple

from railway.circuits.netlist import Branch, Netlist
from railway.circuits.spots import Point, Spot

Share = dict[str, int]  # the branches whose currents add up to a length's, each with its sign


class Layout(NamedTuple):
    """What a drawing of one `panel` needs, beyond its branches' spots. Places are in px.

    The ends of one wire are joined by a straight bus. Where they are not in line, give one of
    `buses`, with a corner wherever a branch meets it.
    """

    panel: str = ""
    wire_labels: Mapping[str, Point] = {}
    movers: Mapping[str, str] = {}  # short names for what works the contacts
    buses: Sequence[Sequence[Point]] = ()
    moved: Mapping[str, Spot] = {}  # branches of a shared circuit that lie elsewhere here


def on_panel(panel: str, *branches: Branch) -> tuple[Branch, ...]:
    """The same branches, with each of their spots on `panel`."""
    return tuple(replace(b, spot=b.spot._replace(panel=panel)) if b.spot else b for b in branches)


class Arrangement:
    """One panel of a netlist. It refuses spots that join two wires, or leave one in pieces."""

    def __init__(self, netlist: Netlist, layout: Layout) -> None:
        own = {b.name: b.spot for b in netlist.branches if b.spot and b.spot.panel == layout.panel}
        spots = {**own, **layout.moved}
        self.parts = [(b, spots[b.name]) for b in netlist.branches if b.name in spots]
        self._ends: dict[Point, list[tuple[str, str, int]]] = defaultdict(list)
        for branch, spot in self.parts:
            self._ends[spot.route[0]].append((branch.a, branch.name, -1))
            self._ends[spot.route[-1]].append((branch.b, branch.name, 1))
        self._buses = [*layout.buses, *self._straight({p for bus in layout.buses for p in bus})]
        self._joined: dict[Point, list[Point]] = defaultdict(list)
        for one, other in self._lengths():
            self._joined[one].append(other)
            self._joined[other].append(one)
        self._check()

    def _straight(self, given: set[Point]) -> Iterator[list[Point]]:
        by_wire = defaultdict(set)
        for point, ends in self._ends.items():
            for wire, _, _ in ends:
                by_wire[wire].add(point)
        for points in by_wire.values():
            in_line = any(len({point[axis] for point in points}) == 1 for axis in (0, 1))
            if in_line and not points & given:
                yield sorted(points)

    def _lengths(self) -> Iterator[tuple[Point, Point]]:
        return (length for bus in self._buses for length in pairwise(bus))

    def _beyond(self, point: Point, came_from: Point | None) -> Iterator[Point]:
        yield point
        for other in self._joined.get(point, ()):
            if other != came_from:
                yield from self._beyond(other, point)

    def _check(self) -> None:
        drawn: dict[str, frozenset[Point]] = {}
        for point in self._ends:
            island = frozenset(self._beyond(point, None))
            wires = sorted({wire for each in island for wire, _, _ in self._ends.get(each, ())})
            if len(wires) > 1:
                raise ValueError(f"the drawing joins wires {' and '.join(wires)}")
            if drawn.setdefault(wires[0], island) != island:
                raise ValueError(f"the drawing breaks wire {wires[0]}")

    def buses(self) -> Iterator[tuple[Point, Point, Share]]:
        """Each length of bus. It carries whatever the branches on one side of it bring."""
        for one, other in self._lengths():
            side = (end for point in self._beyond(one, other) for end in self._ends.get(point, ()))
            yield one, other, {branch: sign for _, branch, sign in side}

    def junctions(self) -> list[Point]:
        """Where three or more lengths of wire meet."""
        ends, joined = self._ends, self._joined
        return [p for p in {**ends, **joined} if len(ends.get(p, ())) + len(joined.get(p, ())) > 2]

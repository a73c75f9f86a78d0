"""Where a netlist's parts lie on the page, and so what each drawn length of wire carries."""

from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence
from itertools import pairwise
from typing import NamedTuple

from railway.circuits.netlist import Netlist

Point = tuple[float, float]

Share = dict[str, int]  # the branches whose currents add up to a length's, each with its sign


class Spot(NamedTuple):
    """A branch runs along `route`, from its wire `a` to `b`, with its symbol at `centre`."""

    route: Sequence[Point]
    centre: Point
    label: str | None = None  # in place of the branch's name
    plain: bool = False  # drawn as wire, with no symbol


class Layout(NamedTuple):
    """`buses` join the ends of routes, and must have a corner wherever one meets them."""

    spots: Mapping[str, Spot]
    buses: Sequence[Sequence[Point]]
    wire_labels: Mapping[str, Point] = {}
    movers: Mapping[str, str] = {}  # short names for what works the contacts


def row(y: float, start: float, centre: float, end: float, label: str | None = None) -> Spot:
    return Spot([(start, y), (end, y)], (centre, y), label)


def _ends(netlist: Netlist, layout: Layout) -> dict[Point, list[tuple[str, str, int]]]:
    ends = defaultdict(list)
    for branch in netlist.branches:
        if spot := layout.spots.get(branch.name):
            ends[spot.route[0]].append((branch.a, branch.name, -1))
            ends[spot.route[-1]].append((branch.b, branch.name, 1))
    return ends


def _neighbours(layout: Layout) -> dict[Point, list[Point]]:
    joined = defaultdict(list)
    for bus in layout.buses:
        for one, other in pairwise(bus):
            joined[one].append(other)
            joined[other].append(one)
    return joined


def _beyond(
    point: Point, came_from: Point | None, joined: Mapping[Point, list[Point]]
) -> Iterator[Point]:
    yield point
    for other in joined.get(point, ()):
        if other != came_from:
            yield from _beyond(other, point, joined)


def bus_lengths(netlist: Netlist, layout: Layout) -> list[tuple[Point, Point, Share]]:
    """Each length of bus. It carries whatever the branches on one side of it bring."""
    ends, joined = _ends(netlist, layout), _neighbours(layout)
    lengths = []
    for bus in layout.buses:
        for one, other in pairwise(bus):
            side = (end for point in _beyond(one, other, joined) for end in ends.get(point, ()))
            lengths.append((one, other, {branch: sign for _, branch, sign in side}))
    return lengths


def junctions(netlist: Netlist, layout: Layout) -> list[Point]:
    ends, joined = _ends(netlist, layout), _neighbours(layout)
    return [p for p in {**ends, **joined} if len(ends.get(p, ())) + len(joined.get(p, ())) > 2]


def check(netlist: Netlist, layout: Layout) -> None:
    """Refuse a drawing that joins what the netlist keeps apart, or parts what it joins."""
    ends, joined = _ends(netlist, layout), _neighbours(layout)
    drawn: dict[str, frozenset[Point]] = {}
    for point in ends:
        island = frozenset(_beyond(point, None, joined))
        wires = sorted({wire for each in island for wire, _, _ in ends.get(each, ())})
        if len(wires) > 1:
            raise ValueError(f"the drawing joins wires {' and '.join(wires)}")
        if drawn.setdefault(wires[0], island) != island:
            raise ValueError(f"the drawing breaks wire {wires[0]}")

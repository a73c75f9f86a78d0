"""Any connected circuit laid out as a ladder: each node an upright bus, and each part level.

The circuit is taken apart into chains. The first runs from one pole of the battery to the other,
and each later one joins two nodes that are already placed. Short chains go nearest the one that
they hang from, so parts in series and in parallel never cross. Other circuits may.
"""

from collections import defaultdict, deque
from collections.abc import Callable, Sequence
from itertools import count, pairwise
from typing import NamedTuple

from railway.circuits.netlist import Branch, Source
from railway.circuits.spots import Spot, row

ROW = 78.0  # px
LANE = 14.0  # px between buses that pass each other in one column


class Chain(NamedTuple):
    """Branches in series, and the `nodes` at their ends, from left to right."""

    nodes: list[str]
    branches: list[Branch]


class Laid(NamedTuple):
    """Each part's spot, each node's x, and the size of the whole, in px from its top left."""

    spots: dict[str, Spot]
    buses: dict[str, float]
    width: float
    height: float


def lay_out(branches: Sequence[Branch], room: Callable[[Branch], tuple[float, float]]) -> Laid:
    """`room` gives what a part and its labels need (px), to the left and right of its centre."""
    feed = next((branch for branch in branches if isinstance(branch, Source)), branches[0])
    order, chains = _chains(branches, feed)
    column = _columns(order, chains)
    rows = _rows(chains, column)
    lane = _lanes(rows, column)
    lanes, cells = defaultdict[int, int](int), defaultdict[int, float](float)
    for node, number in lane.items():
        lanes[column[node]] = max(lanes[column[node]], number)
    for chain in chains:
        for node, branch in zip(chain.nodes, chain.branches, strict=False):
            cells[column[node]] = max(cells[column[node]], sum(room(branch)))
    lefts = [0.0]
    for i in range(max(column.values()) + 1):
        lefts.append(lefts[-1] + LANE * lanes[i] + cells[i])
    buses = {node: lefts[column[node]] + LANE * lane[node] for node in order}
    spots = {}
    for chain, level in rows:
        for node, branch in zip(chain.nodes, chain.branches, strict=False):
            left, right = room(branch)
            centre = lefts[column[node] + 1] - (cells[column[node]] + right - left) / 2
            spots[branch.name] = row(ROW * level, buses[branch.a], centre, buses[branch.b])
    return Laid(spots, buses, lefts[-1], ROW * max(level for _, level in rows))


def _chains(branches: Sequence[Branch], feed: Branch) -> tuple[list[str], list[Chain]]:
    """The nodes from left to right, and the chains, of which the `feed` is the last."""
    order, chains = [feed.b, feed.a], []
    waiting = [branch for branch in branches if branch is not feed]
    while waiting:
        chain = _next_chain(waiting, order)
        first, last = chain.nodes[0], chain.nodes[-1]
        if last in order and order.index(last) < order.index(first):
            chain = Chain(chain.nodes[::-1], chain.branches[::-1])
        after = order.index(chain.nodes[0]) + 1
        order[after:after] = [node for node in chain.nodes if node not in order]
        used = {branch.name for branch in chain.branches}
        waiting = [branch for branch in waiting if branch.name not in used]
        chains.append(chain)
    return order, [*chains, Chain([feed.b, feed.a], [feed])]


def _next_chain(waiting: Sequence[Branch], order: Sequence[str]) -> Chain:
    """The shortest way on from the first part that touches a placed node, to another such node.

    If there is none, that part alone, which leads to a loose end or to a loop of its own.
    """
    placed, touching = set(order), defaultdict(list)
    for branch in waiting:
        touching[branch.a].append((branch.b, branch))
        touching[branch.b].append((branch.a, branch))
    first = next(branch for branch in waiting if placed & {branch.a, branch.b})
    ends = [first.a, first.b] if first.a in placed else [first.b, first.a]
    queue, seen = deque([alone := Chain(ends, [first])]), set(ends)
    while queue:
        chain = queue.popleft()
        if chain.nodes[-1] in placed:
            return chain
        for node, branch in touching[chain.nodes[-1]]:
            if node not in seen:
                seen.add(node)
                queue.append(Chain([*chain.nodes, node], [*chain.branches, branch]))
    return alone


def _columns(order: Sequence[str], chains: Sequence[Chain]) -> dict[str, int]:
    before = defaultdict(list)
    for left, right in (pair for chain in chains for pair in pairwise(chain.nodes)):
        before[right].append(left)
    column: dict[str, int] = {}
    for node in order:
        column[node] = max((column[left] + 1 for left in before[node]), default=0)
    return column


def _rows(chains: Sequence[Chain], column: dict[str, int]) -> list[tuple[Chain, int]]:
    """Each chain takes the highest row that is below all those already in its columns."""
    *waiting, feed = chains
    top = dict.fromkeys(feed.nodes, 0)  # the first row of each node that is placed
    lowest: dict[int, tuple[int, str | None]] = {}  # by column: its last row, and the node there
    found: list[tuple[Chain, int]] = []

    def width(chain: Chain) -> int:
        return column[chain.nodes[-1]] - column[chain.nodes[0]]

    def ready(chain: Chain) -> bool:
        return all(node in top or home[node] is chain for node in chain.nodes)

    home = {node: chain for chain in reversed(waiting) for node in chain.nodes}
    for _ in chains:
        chain = min(filter(ready, waiting), key=width, default=feed)
        waiting = [each for each in waiting if each is not chain]
        left, right = column[chain.nodes[0]], column[chain.nodes[-1]]
        ends = {left: chain.nodes[0], right: chain.nodes[-1]}
        level = max(top.get(node, 0) for node in ends.values())
        for i in range(left, right + 1):
            taken, node = lowest.get(i, (-1, None))
            # Two chains may meet end to end at a node, but must not lie side by side.
            beside = node is None or node != ends.get(i)
            level = max(level, taken + beside)
        level += any(
            level == other and left < column[each.nodes[-1]] and column[each.nodes[0]] < right
            for each, other in found
        )
        lowest |= {i: (level, ends.get(i)) for i in range(left, right + 1)}
        top = dict.fromkeys(chain.nodes, level) | top
        found.append((chain, level))
    return found


def _lanes(rows: Sequence[tuple[Chain, int]], column: dict[str, int]) -> dict[str, int]:
    """Each node's lane in its column: the first that is free from its top row to its bottom."""
    levels = defaultdict(list)
    for chain, level in rows:
        for node in chain.nodes:
            levels[node].append(level)
    bottoms: dict[tuple[int, int], int] = {}
    lane = {}
    for node in sorted(levels, key=lambda node: min(levels[node])):
        free = (n for n in count() if bottoms.get((column[node], n), -1) < min(levels[node]))
        lane[node] = next(free)
        bottoms[column[node], lane[node]] = max(levels[node])
    return lane

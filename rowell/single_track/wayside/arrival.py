"""The state in which trains that start on the plan would have left it, by running up to there."""

from collections.abc import Mapping, Sequence

from railway.core.aspects import Aspect
from rowell.single_track.names import ENTRY, MAIN, SHORT, WAYS, Face
from rowell.single_track.wiring.settling import Rest, Settler

Standing = tuple[int, Mapping[int, str]]  # a heading, and the sections held by their place in MAIN
Seen = tuple[Face, Aspect]


def _precedence(train: Standing) -> tuple[bool, int]:
    """One that is past its entry signal came first, and after that whichever has come farther."""
    heading, held = train
    beyond = max(cell * heading for cell in held) - ENTRY[WAYS[heading]].cell * heading
    return beyond < 0, -beyond


def run_up(settler: Settler, trains: Sequence[Standing]) -> tuple[Rest, list[Seen | None]]:
    """Each comes from its own end a section at a time. Also gives the last signal that each saw."""
    rest = settler.normal()
    parked: set[str] = set()
    seen: list[Seen | None] = [None] * len(trains)
    for number, (heading, held) in sorted(enumerate(trains), key=lambda t: _precedence(t[1])):
        way = [held.get(cell, name) for cell, name in enumerate(MAIN)][::heading]
        cells = sorted(cell if heading > 0 else len(way) - 1 - cell for cell in held)
        for head in range(cells[-1] + 1):
            if way[head] in SHORT:
                face = Face(SHORT.index(way[head]) + 1, WAYS[heading])
                seen[number] = face, settler.aspect(rest, face)
            for tail in (max(head - 1, 0), head):
                rest = settler.occupied(rest, {*parked, *way[min(tail, cells[0]) : head + 1]})
        parked.update(held.values())
    return rest, seen

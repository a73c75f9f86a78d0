"""The state in which trains that start on the plan would have left it, by running up to there."""

from collections.abc import Mapping, Sequence

from railway.core.aspects import Aspect
from rowell.single_track import plan
from rowell.single_track.network import Rest, Settler

Standing = tuple[int, Mapping[int, str]]  # a heading, and the sections held by their place in MAIN


def _precedence(train: Standing) -> tuple[bool, int]:
    """One that is past its entry signal came first, and after that whichever has come farther."""
    heading, held = train
    beyond = max(cell * heading for cell in held) - plan.ENTRY[plan.WAYS[heading]].cell * heading
    return beyond < 0, -beyond


def run_up(settler: Settler, trains: Sequence[Standing]) -> tuple[Rest, list[Aspect | None]]:
    """Each comes from its own end a section at a time. Also gives the last signal that each saw."""
    rest = settler.normal()
    parked: set[str] = set()
    seen: list[Aspect | None] = [None] * len(trains)
    for number, (heading, held) in sorted(enumerate(trains), key=lambda t: _precedence(t[1])):
        way = [held.get(cell, name) for cell, name in enumerate(plan.MAIN)][::heading]
        cells = sorted(cell if heading > 0 else len(way) - 1 - cell for cell in held)
        for head in range(cells[-1] + 1):
            if way[head] in plan.SHORT:
                face = plan.Face(plan.SHORT.index(way[head]) + 1, plan.WAYS[heading])
                seen[number] = settler.aspect(rest, face)
            for tail in (max(head - 1, 0), head):
                rest = settler.occupied(rest, {*parked, *way[min(tail, cells[0]) : head + 1]})
        parked.update(held.values())
    return rest, seen

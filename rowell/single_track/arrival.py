"""The state in which trains that start on the plan would have left it, by running up to there."""

from collections.abc import Mapping, Sequence

from rowell.single_track import plan
from rowell.single_track.network import Rest, Settler

Standing = tuple[int, Mapping[int, str]]  # a heading, and the sections held by their place in MAIN


def _precedence(train: Standing) -> tuple[bool, int]:
    """One that is past its entry signal came first, and after that whichever has come farther."""
    heading, held = train
    beyond = max(cell * heading for cell in held) - plan.ENTRY[plan.WAYS[heading]].cell * heading
    return beyond < 0, -beyond


def run_up(settler: Settler, trains: Sequence[Standing]) -> Rest:
    """Each comes from its own end along the main line, a section at a time."""
    rest, network = settler.normal(), settler.network
    every = network.bits(map(plan.wheels, plan.SECTIONS))
    parked: set[str] = set()
    for heading, held in sorted(trains, key=_precedence):
        way = [held.get(cell, name) for cell, name in enumerate(plan.MAIN)][::heading]
        cells = sorted(cell if heading > 0 else len(way) - 1 - cell for cell in held)
        for head in range(cells[-1] + 1):
            for tail in (max(head - 1, 0), head):
                under = {*parked, *way[min(tail, cells[0]) : head + 1]}
                state = rest.state & ~every | network.bits(map(plan.wheels, under))
                rest = settler.settle(state, rest.machines)
        parked.update(held.values())
    return rest

"""Every state that a power machine can reach, whatever its magnets do and however fast it moves.

A move is a magnet's being energised or de-energised, a jolt, or one part's setting off or arriving.
A spring that runs down only stops a part from moving, so its states are among these.
"""

from collections import deque
from collections.abc import Callable, Iterator
from typing import NamedTuple

from railway.core.errors import unknown
from rowell.experiments.bench import settings
from rowell.machines import power
from rowell.machines.power import PowerMachineState
from rowell.machines.selector import DIRECTIONS

# Each state, with the one before it and the move between them.
Trail = dict[PowerMachineState, tuple[PowerMachineState, str] | None]


class ConflictSearch(NamedTuple):
    """`conflict` is the shortest way to a bad state, and is empty if there is none."""

    states: int
    conflict: tuple[str, ...]


def _pulls(state: PowerMachineState) -> Iterator[tuple[str, frozenset[str]]]:
    """The armatures remember the magnets, so each change is made from where they lie."""
    on = frozenset(u.name for u in state.units[:2] if u.attracted) | state.latched
    for magnet in ("home", "distant", *(("24", "32") if state.cocking else ())):
        yield f"{'de-energise' if magnet in on else 'energise'} {magnet}", on ^ {magnet}
    for way in DIRECTIONS:
        yield f"set {way}", on | {way}


def _moves(state: PowerMachineState, broken: str | None) -> Iterator[tuple[str, PowerMachineState]]:
    for name, magnets in _pulls(state):
        yield name, power.energised(state, magnets)
    if broken and not state.faults:
        yield f"{broken} fails", power.failed(state, broken)
    yield "a jolt", power.shaken(state)
    for part in power.released(state):
        yield f"{part} sets off", power.stepped(state, part)
    for part in power.under_way(state):
        yield f"{part} arrives", power.stepped(state, part)


def _traced(trail: Trail, state: PowerMachineState) -> tuple[str, ...]:
    moves: list[str] = []
    while step := trail[state]:
        state, move = step
        moves.insert(0, move)
    return tuple(moves)


def search(
    start: PowerMachineState, bad: Callable[[PowerMachineState], bool], broken: str | None = None
) -> ConflictSearch:
    """Breadth first, as far as the first bad state. A `broken` part may fail at any moment."""
    if broken and broken not in start.parts():
        raise unknown("part", broken, start.parts())
    trail: Trail = {start: None}
    waiting = deque(trail)
    while waiting:
        if bad(state := waiting.popleft()):
            return ConflictSearch(len(trail), _traced(trail, state) or ("the start",))
        for name, following in _moves(state, broken):
            if following not in trail:
                trail[following] = (state, name)
                waiting.append(following)
    return ConflictSearch(len(trail), ())


def both_homes_off(state: PowerMachineState) -> bool:
    """Even part of the way."""
    return all(state.selector.board(f"{way} home", state.faults) for way in DIRECTIONS)


def opposing_signals(broken: str | None = None, **equipment: object) -> ConflictSearch:
    """Look through every reachable state for one with both home boards away from danger."""
    return search(power.at_rest(settings(equipment)), both_homes_off, broken)

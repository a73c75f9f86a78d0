"""Every state that a power machine can reach, whatever its magnets do and however fast it moves.

A move is a magnet's being energised or de-energised, a jolt, or one part's setting off or arriving.
A spring that runs down only stops a part from moving, so its states are among these.
"""

from collections import deque
from collections.abc import Callable, Iterable, Iterator
from typing import NamedTuple

from rowell.bench import settings
from rowell.machines import works
from rowell.machines.selector import DIRECTIONS
from rowell.machines.works import Works

Trail = dict[Works, tuple[Works | None, str]]  # each state, the one before it, and the move


class Search(NamedTuple):
    """`conflict` lists moves that end in one, and is empty if there is none."""

    states: int
    conflict: tuple[str, ...]


def _pulls(state: Works) -> Iterator[tuple[str, frozenset[str]]]:
    """The armatures remember the magnets, so each change is made from where they lie."""
    on = frozenset(u.name for u in state.units[:2] if u.attracted) | state.latched
    for magnet in ("home", "distant", *(("24", "32") if state.cocking else ())):
        yield f"{'de-energise' if magnet in on else 'energise'} {magnet}", on ^ {magnet}
    for way in DIRECTIONS:
        yield f"set {way}", on | {way}


def _moves(state: Works) -> Iterator[tuple[str, Works]]:
    for name, magnets in _pulls(state):
        yield name, works.energised(state, magnets)
    yield "a jolt", works.shaken(state)
    for part in works.released(state):
        yield f"{part} sets off", works.stepped(state, part)
    for part in works.under_way(state):
        yield f"{part} arrives", works.stepped(state, part)


def _walk(trail: Trail, starts: Iterable[Works], bad: Callable[[Works], bool]) -> Works | None:
    """Breadth first, adding to `trail`, as far as the first bad state."""
    waiting = deque(starts)
    while waiting:
        if bad(state := waiting.popleft()):
            return state
        for name, following in _moves(state):
            if following not in trail:
                trail[following] = (state, name)
                waiting.append(following)
    return None


def search(start: Works, bad: Callable[[Works], bool], broken: str | None = None) -> Search:
    """With a part `broken`, it may fail in any state that the sound machine can reach."""
    trail: Trail = {start: (None, "")}
    found = _walk(trail, [start], bad)
    if broken and not found:
        failed = {works.broken(state, broken): state for state in reversed(trail)}
        trail |= {new: (old, f"{broken} fails") for new, old in failed.items()}
        found = _walk(trail, reversed(failed), bad)
    moves = []
    while found:
        found, move = trail[found]
        moves.append(move)
    return Search(len(trail), tuple(move for move in reversed(moves) if move))


def both_homes_off(state: Works) -> bool:
    """Even part of the way."""
    return all(state.selector.board(f"{way} home", state.faults) for way in DIRECTIONS)


def opposing_signals(broken: str | None = None, **equipment: object) -> Search:
    """Look through every reachable state for one with both home boards away from danger."""
    return search(works.at_rest(settings(equipment)), both_homes_off, broken)

"""What a plain line's circuits do, in words that are worked out from the circuit as it then is."""

from collections.abc import Collection, Iterator

from railway.circuits import explain
from railway.circuits.netlist import Condition
from railway.circuits.solver import Solver
from railway.circuits.traces import position_of
from railway.core.faults import SOUND, Faults
from railway.drawing.signal_circuits import moves
from railway.simulation.record import SignalRecord
from rowell.captions import Remark

_NAMES = {
    "H": "the home relay H",
    "J": "the distant relay J",
    "M1": "the home lock M1",
    "M2": "the distant lock M2",
    "east call": "the east-bound relay",
}
_BREAKERS = {
    "west R": "Breaker R",
    "west 41": "Breaker 41",
    "cocked": "The home shaft's breaker",
    "west XX": "The west-bound pair of special contacts",
    "east XX": "The east-bound pair of special contacts",
    "called": "A back point in the rear",
}


def _faults(signal: SignalRecord, broken: Collection[str], time: float) -> Faults:
    states = ((part, signal.traces[f"{part}/fault"].state(time)) for part in broken)
    return frozenset(
        (p, how) for p, state in states for how in state.split(" and ") if how != SOUND
    )


def _steps(signal: SignalRecord) -> Iterator[tuple[float, str, Condition]]:
    """The time (s) of each move, what moves, and how the circuit stood just before.

    Of those at one instant, the armatures go first, since a contact outside may follow from one.
    """
    netlist, traces = signal.netlist, signal.traces
    relays = {relay.name for relay in netlist.relays}
    broken = [part for part in netlist.catalogue if f"{part}/fault" in traces]
    up = frozenset(name for name in netlist.movers if traces[position_of(netlist, name)].first)
    for time, name, _ in sorted(moves(signal), key=lambda m: (m[0], m[1] not in relays, m[1])):
        yield time, name, Condition(up, _faults(signal, broken, time))
        up ^= {name}


def circuit_remarks(
    signal: SignalRecord, solver: Solver, only: Collection[str]
) -> Iterator[Remark]:
    """The time (s) and words of each move, or `only` of those that concern some sections."""
    relays = {relay.name for relay in signal.netlist.relays}
    names = {name: f"relay {name}" for name in relays if "magnet" not in name} | _NAMES
    for time, mover, was in _steps(signal):
        rises, section = mover not in was.up, mover.removeprefix("train in ")
        if only and section not in only:
            continue
        result, verb = (
            explain.consequences(solver, was, mover, names),
            "closes" if rises else "opens",
        )
        if mover in relays:
            name = names.get(mover, mover)
            words = f"{name[0].upper()}{name[1:]} {'picks up' if rises else 'drops'}."
        elif section != mover:
            words = f"{'Wheels enter' if rises else 'The last wheels leave'} section {section}."
        elif mover in _BREAKERS and (result or mover != "cocked"):
            words = f"{_BREAKERS[mover]} {verb}."
        elif mover.startswith("next ") and result:
            contact = mover.removeprefix("next ").removesuffix(" closed")
            words = f"A contact of the next signal's {contact} {verb}."
        else:
            continue
        yield time, f"{words} {result}".strip()

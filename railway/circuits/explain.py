"""What an armature's movement does, in words worked out from the circuit as it then is.

A caption written in advance would be false as soon as a wire was cut or a contact welded.
"""

from collections.abc import Mapping, Sequence

from railway.circuits.netlist import Condition, is_closed
from railway.circuits.solver import Solver


def listed(names: Sequence[str]) -> str:
    """As in "A, B and C"."""
    return " and ".join(filter(None, (", ".join(names[:-1]), *names[-1:])))


def _fed(solver: Solver, condition: Condition) -> dict[str, bool]:
    """Whether each relay's steady current would hold or lift its armature."""
    amps = solver.steady(condition)
    return {
        relay.name: (relay.margin(amps[relay.coil], up) > 0) == up
        for relay in solver.netlist.relays
        for up in [relay.name in condition.up]
    }


def contacts_moved(solver: Solver, before: Condition, mover: str) -> str:
    """As in "opens contacts 1 and 2, and closes contact 4". Inferred ones may have no number."""
    after = before._replace(up=before.up ^ {mover})
    moved = [c for c in solver.netlist.contacts_of(mover) if len(c.name) <= 3]
    moved = [c for c in moved if is_closed(c, before) != is_closed(c, after)]
    clauses = [
        f"{verb} contact{'s' * (len(names) > 1)} {listed(names)}"
        for verb, closed in (("opens", False), ("closes", True))
        if (names := [c.name for c in moved if is_closed(c, after) == closed])
    ]
    return " and ".join(clauses)


def consequences(solver: Solver, before: Condition, mover: str, names: Mapping[str, str]) -> str:
    """Which relays gain or lose their current when `mover` moves. `names` renames some."""
    was, now = _fed(solver, before), _fed(solver, before._replace(up=before.up ^ {mover}))
    changed = [relay for relay in now if relay != mover and now[relay] != was[relay]]
    clauses = [
        f"{verb} {listed(relays)}"
        for verb, fed in (("cuts off", False), ("feeds", True))
        if (relays := [names.get(relay, relay) for relay in changed if now[relay] == fed])
    ]
    return f"That {', and '.join(clauses)}." if clauses else ""


def armature(solver: Solver, before: Condition, relay: str, names: Mapping[str, str] = {}) -> str:
    """The caption for a relay that is about to move from where `before` has it."""
    moves = f"{names.get(relay, relay)} {'drops' if relay in before.up else 'picks up'}"
    contacts = contacts_moved(solver, before, relay)
    first = f"{moves[0].upper()}{moves[1:]}{': it ' * bool(contacts)}{contacts}."
    return f"{first} {consequences(solver, before, relay, names)}".strip()

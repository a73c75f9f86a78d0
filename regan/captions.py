"""Words for what the locomotive's equipment does, chosen from the state of the circuit."""

from railway.circuits import explain
from railway.circuits.live import Circuit
from regan import circuit as c

_NAMES = {c.SWITCH: "the release switch", c.VALVE: "the valve's magnet", c.SELECTOR: "the selector"}


def selector(circuit: Circuit, relay: str) -> str:
    """For an armature of the selector that is about to move."""
    position = c.indication(circuit.condition.up ^ {relay})
    moves = "drops to" if position == "stop" else "goes to"
    follows = explain.consequences(circuit.solver, circuit.condition, relay, _NAMES)
    return f"The indication selector {moves} {position}. {follows}".strip()


def magnet(circuit: Circuit, relay: str) -> str:
    return explain.armature(circuit.solver, circuit.condition, relay, _NAMES)


def cause(circuit: Circuit) -> str:
    """Why the valve's circuit has opened: the least change that would have kept it fed."""
    now, solver = circuit.condition, circuit.solver

    def feeds(up: frozenset[str]) -> bool:
        held = now._replace(up=up | {c.SWITCH})
        return {c.SWITCH, c.VALVE} <= solver.steady_pulls(held, frozenset({c.SWITCH, c.VALVE}))

    slow = now.up - {c.OVER_LOW, c.OVER_MEDIUM}
    if feeds(now.up):
        return "release switch open"
    if feeds(now.up - {c.OVER_MEDIUM}):
        return "over medium speed"
    if feeds(slow):
        return "over low speed"
    if c.SELECTOR not in now.up and feeds(slow | {c.BUTTON}):
        return "no current from the ramp, and button not held"
    return "valve without current"

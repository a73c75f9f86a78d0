"""Words for what the locomotive's equipment does, chosen from the state of the circuit."""

from railway import Circuit
from railway.circuits import explain
from regan.names import BUTTON, OVER_LOW, OVER_MEDIUM, SELECTOR, SWITCH, VALVE

_NAMES = {SWITCH: "the release switch", VALVE: "the valve's magnet", SELECTOR: "the selector"}


def selector(circuit: Circuit, relay: str, position: str) -> str:
    """For an armature of the selector that is about to move it to `position`."""
    moves = "drops to" if position == "stop" else "goes to"
    follows = explain.consequences(circuit.solver, circuit.condition, relay, _NAMES)
    return f"The indication selector {moves} {position}. {follows}".strip()


def magnet(circuit: Circuit, relay: str) -> str:
    """For the armature of the valve or of the release switch, as it is about to move."""
    return explain.armature(circuit.solver, circuit.condition, relay, _NAMES)


def cause(circuit: Circuit) -> str:
    """Why the valve's circuit has opened: the least change that would have kept it fed."""
    now, solver = circuit.condition, circuit.solver

    def feeds(up: frozenset[str]) -> bool:
        held = now._replace(up=up | {SWITCH})
        return {SWITCH, VALVE} <= solver.steady_pulls(held, frozenset({SWITCH, VALVE}))

    slow = now.up - {OVER_LOW, OVER_MEDIUM}
    if feeds(now.up):
        return "release switch open"
    if feeds(now.up - {OVER_MEDIUM}):
        return "over medium speed"
    if feeds(slow):
        return "over low speed"
    if SELECTOR not in now.up and feeds(slow | {BUTTON}):
        return "no current from the ramp, and button not held"
    return "valve without current"

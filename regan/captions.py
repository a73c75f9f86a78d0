"""Words for what the locomotive's equipment does, chosen from the state of the circuit."""

from railway.circuits import telling
from railway.circuits.live import Circuit
from regan import circuit as c

_NAMES = {c.SWITCH: "the release switch", c.VALVE: "the valve's magnet", c.SELECTOR: "the selector"}


def selector(circuit: Circuit, relay: str) -> str:
    """For an armature of the selector that is about to move."""
    position = c.indication(circuit.condition.up ^ {relay})
    moves = "drops to" if position == "stop" else "goes to"
    follows = telling.consequences(circuit.solver, circuit.condition, relay, _NAMES)
    return f"The indication selector {moves} {position}. {follows}".strip()


def magnet(circuit: Circuit, relay: str) -> str:
    return telling.armature(circuit.solver, circuit.condition, relay, _NAMES)


def cause(circuit: Circuit) -> str:
    """Why the valve's circuit has opened."""
    up = circuit.condition.up
    position = c.indication(up)
    on_ramp = any(f"{side} up" in up for side in c.SIDES)
    if position == "caution" and c.OVER_MEDIUM in up:
        return "over medium speed"
    if position == "stop" and on_ramp and c.BUTTON not in up:
        return "no current from the ramp, and button not held"
    if position == "stop" and c.OVER_LOW in up:
        return "over low speed"
    return "valve without current"

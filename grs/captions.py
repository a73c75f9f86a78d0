"""Words for what the locomotive's armatures do, chosen from the state of the circuit."""

from grs.names import LEVER, RESET
from railway import Circuit
from railway.circuits import explain

NAMES = {"EPV": "the EPV", "WV": "the whistle valve", "TE": "the time element"}
_VALVE = {
    False: "The electro-pneumatic valve has lost its current, and opens.",
    True: "The electro-pneumatic valve has its current again, and closes.",
}


def relay_caption(name: str, up: bool, circuit: Circuit) -> str:
    """For an armature that is about to move."""
    if name == "EPV":
        return _VALVE[up]
    told = explain.armature(circuit.solver, circuit.condition, name, NAMES)
    after = circuit.condition._replace(up=circuit.condition.up ^ {name})
    amps, holding = circuit.solver.steady(after), circuit.solver.netlist.relays[2].drop_away
    if name == "R2" and not up and min(amps["X"], amps["R3"]) > holding:
        return f"{told} R3 and the EPV keep their current, by the whistle valve and contact X."
    if name == "R3" and not up and amps["R3"] < holding:
        return f"{told} Only the reset can lift it again."
    return told


def valve_cause(circuit: Circuit, tripped_by: str) -> str:
    """Why the EPV has no current. `tripped_by` names what last dropped R1, if the track did."""
    lever = circuit.is_up(LEVER)
    if circuit.is_up(RESET):
        return "reset lever moved"
    if tripped_by and not circuit.is_up("R2"):
        return f"{tripped_by}, {'and the lever did not hold R3' if lever else 'not acknowledged'}"
    if lever and not circuit.is_up("TE"):
        return "acknowledging lever held too long"
    return "valve without current"

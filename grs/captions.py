"""Words for what the locomotive's armatures do, chosen from the state of the circuit."""

from grs.circuit import LEVER, RESET
from railway.circuits.live import Circuit


def relay_caption(name: str, up: bool, circuit: Circuit) -> str:
    lever, reset = circuit.is_up(LEVER), circuit.is_up(RESET)
    held = lever and circuit.is_up("R3")
    if name == "R1" and up:
        way = "reset contact 10" if reset else "contacts 4, 5 and Y" if lever else "its circuit"
        return f"R1 picks up, fed through {way}, and closes its contacts."
    if name == "R1":
        if "2" not in circuit.solver.netlist.index:
            return "R1 drops and opens contact 1. Wired as printed, nothing tells R2."
        return "R1 drops: its current fell too low. Contact 1 keeps it down; contact 2 cuts off R2."
    if name == "R2" and up:
        return "R2 picks up and closes contact 3, which short-circuits the whistle valve."
    if name == "R2" and held:
        return "R2 drops and opens contact 3, but the whistle valve and contact X bridge it."
    if name == "R2":
        return "R2 drops. Contact 3 opens, and takes the generator from R3 and from the EPV."
    if name == "R3" and up:
        return (
            f"R3 picks up{', fed through reset contact 9,' if reset else ''} and closes contact 6."
        )
    return _PLAIN[name, up]


_PLAIN = {
    ("R3", False): "R3 drops and opens contact 6, its own feed. Only the reset can lift it again.",
    ("EPV", False): "The electro-pneumatic valve has lost its current, and opens.",
    ("EPV", True): "The electro-pneumatic valve has its current again, and closes.",
    ("TE", True): "The time element runs out, and opens contact Z in the circuit of the EPV.",
    ("TE", False): "The time element lets go, and contact Z closes.",
}


def valve_cause(circuit: Circuit, tripped_by_inductor: bool) -> str:
    """Why the EPV has no current."""
    if circuit.is_up(RESET):
        return "reset lever moved"
    if tripped_by_inductor and not circuit.is_up("R2"):
        return "open inductor, not acknowledged"
    if circuit.is_up("TE"):
        return "acknowledging lever held too long"
    return "valve without current"

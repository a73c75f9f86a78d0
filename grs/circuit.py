"""The locomotive circuit, wire for wire as "Description of Circuits" traces it.

The article numbers no contact 7. Each branch here runs the way that the article's current does.
"""

from railway.circuits.netlist import (
    Branch,
    Capacitor,
    Coil,
    Contact,
    FluxPath,
    Lamp,
    Netlist,
    Relay,
    Resistor,
    Source,
)
from railway.core.parameters import Settings

LEVER, RESET = "acknowledger", "reset"
GAP = "air gap"
INDUCTOR = "inductor"
ENERGISED = ("R1", "R2", "R3", "EPV", "TE")  # while the train runs normally

# The timer is ours, and so is the place of contact 2. That 4 and 5 are back contacts is read from
# the article's saying that they feed R1 once R2 has opened.
_INFERRED = ("2", "timer feed", "timer resistor", "timer capacitor", "TE")


def _magnet(s: Settings, name: str, a: str, b: str) -> Coil:
    return Coil(name, a, b, s[f"{name}_resistance"], henries=s[f"{name}_inductance"])


def _traced(s: Settings) -> list[Branch]:
    branches = [
        Source("generator", "C", "B32", 0.005, volts=s["generator_voltage"]),
        Contact("3", "B32", "P3", worked_by="R2"),
        Contact("6", "P3", "P2", worked_by="R3"),
        _magnet(s, "R3", "P2", "P1"),
        Lamp("LL", "P1", "P", s["LL_resistance"], amps=s["LL_current"]),
        Coil("primary", "P", "C", s["primary_resistance"]),
        Contact("1", "P2", "S1", worked_by="R1"),
        Coil("secondary", "S1", "S", s["secondary_resistance"]),
        _magnet(s, "R1", "S", "P1"),
        Contact("8", "P2", "P3A", worked_by=RESET, front=False),
        Contact("Z", "P3A", "P4A", worked_by="TE"),
        _magnet(s, "EPV", "P4A", "C"),
        Contact("9", "B32", "P2", worked_by=RESET),
        Contact("10", "P2", "S", worked_by=RESET),
        _magnet(s, "WV", "B32", "P4"),
        Contact("X", "P4", "P3", worked_by=LEVER),
        Contact("4", "P2", "4-5", worked_by="R2", front=False),
        Contact("5", "4-5", "S2", worked_by="R2", front=False),
        Contact("Y", "S2", "S1", worked_by=LEVER),
    ]
    if s.choice("wiring") == "as-printed":
        return [*branches, _magnet(s, "R2", "P2", "C")]
    return [*branches, Contact("2", "P2", "2-R2", worked_by="R1"), _magnet(s, "R2", "2-R2", "C")]


def timer(s: Settings) -> list[Branch]:
    return [
        Contact("timer feed", "B32", "T1", worked_by=LEVER, front=False),
        Resistor("timer resistor", "T1", "T2", s["timer_resistance"]),
        Capacitor("timer capacitor", "T2", "C", 0.1, farads=s["timer_capacitance"]),
        _magnet(s, "TE", "T2", "C"),
    ]


def _paths(s: Settings) -> tuple[FluxPath, ...]:
    """The receiver's flux closes through the air, or through the inductor that lies beneath it."""
    receiver = {"primary": s["primary_turns"], "secondary": s["secondary_turns"]}
    wayside = {INDUCTOR: s["inductor_turns"]}
    return (
        FluxPath("receiver leakage", receiver, s["receiver_leakage"]),
        FluxPath(GAP, receiver | wayside, 0.0),
        FluxPath("inductor leakage", wayside, s["inductor_leakage"]),
    )


def locomotive_netlist(s: Settings) -> Netlist:
    """The inductor's coil is in it, as a loop that is open until a closed one comes beneath."""
    relays = tuple(
        Relay(
            name,
            name,
            s[f"{name}_pick_up"],
            s[f"{name}_drop_away"],
            s[f"{name}_pick_time"],
            s[f"{name}_drop_time"],
        )
        for name in (*ENERGISED, "WV")
    )
    wayside = Coil(INDUCTOR, "wayside", "wayside", float("inf"))
    return Netlist(
        (*_traced(s), *timer(s), wayside),
        relays,
        _paths(s),
        inferred=frozenset(_INFERRED),
        outside=frozenset({INDUCTOR}),
    )

"""The locomotive's local circuits: the indicator, the magnet valves and the electric cut-out.

The bulletin says which contact lights which lamp, and that they feed the valves. The cut-out is
wholly ours: a stick relay CO, picked up by switch F where a heavy current lifts a marginal relay,
and dropped when the train control relay next picks up without it.
"""

from collections.abc import Iterator

from railway.circuits.netlist import Branch, Coil, Contact, Lamp, Netlist, Relay, Resistor, Source
from railway.core.parameters import Settings
from union.design import Design

RIGHT, LEFT, MARGINAL, SWITCH_F = "right", "left", "marginal", "F"
CUT_OUT, CUT_OUT_MAGNET = "CO", "cut-out magnet"
LIT = 0.5  # of a lamp's rated current


def _indicator(s: Settings, three_speed: bool) -> Iterator[Branch]:
    lamp, magnet = s["cab_lamp_resistance"], s["magnet_resistance"]
    rated = s["rated_generator_voltage"] / lamp
    for letter, side in (("H", RIGHT), ("M", LEFT))[: 1 + three_speed]:
        yield Contact(f"{letter} contact", "B1", letter, worked_by=side)
        yield Lamp(f"{letter} lamp", letter, "C", lamp, amps=rated)
        yield Coil(f"{letter} magnet", letter, "C", magnet)
    yield Contact("L contact", "B1", "L1" if three_speed else "L", worked_by=RIGHT, front=False)
    if three_speed:
        yield Contact("L contact 2", "L1", "L", worked_by=LEFT, front=False)
    yield Lamp("L lamp", "L", "C", lamp, amps=rated)


def _cut_out(s: Settings, two_element: bool) -> Iterator[Branch]:
    yield Contact("CO back", "B", "B1", worked_by=CUT_OUT, front=False)
    yield Contact("marginal 1", "B", "F1", worked_by=MARGINAL)
    yield Contact("switch F", "F1", "F2", worked_by=SWITCH_F)
    yield Contact("marginal 2", "B", "S2", worked_by=MARGINAL)
    yield Contact("cut-in 1", "B", "S1" if two_element else "S2", worked_by=RIGHT, front=False)
    if two_element:
        yield Contact("cut-in 2", "S1", "S2", worked_by=LEFT, front=False)
    # Two in series: a lone one, welded, would cut the equipment out at the first L.
    yield Contact("CO stick", "S2", "S3", worked_by=CUT_OUT)
    yield Contact("magnet stick", "S3", "F2", worked_by=CUT_OUT_MAGNET)
    yield Coil(CUT_OUT, "F2", "C", s["magnet_resistance"])
    yield Coil(CUT_OUT_MAGNET, "F2", "C", s["magnet_resistance"])


def locomotive_netlist(s: Settings, design: Design) -> Netlist:
    ours = tuple(_cut_out(s, design.two_element))
    branches = (
        Source("generator", "C", "B", 0.1, volts=s["headlight_voltage"]),
        Resistor("amplifier", "B", "C", s["amplifier_load"]),
        *_indicator(s, design.three_speed),
        *ours,
    )
    amps, time = s["magnet_pick_up"], s["magnet_time"]
    # One magnet picks up before another drops, so that no change passes through L on its way.
    relays = tuple(
        Relay(b.name, b.name, amps, amps / 2, time / 4, time / (2 if b.name == CUT_OUT else 1))
        for b in branches
        if isinstance(b, Coil)
    )
    return Netlist(branches, relays, inferred=frozenset(branch.name for branch in ours))

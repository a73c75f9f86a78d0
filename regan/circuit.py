"""The locomotive's circuit. The source names the parts but traces no wire: all of it is inferred.

The indication selector IS is one winding with a neutral and a polar armature. A ramp sets it.
Between ramps the battery holds it, through a pole changer that its own polar armature works, and
through its own front contact, so that once it has dropped only a live ramp can lift it.

Wire V is live while the train may run. It feeds the valve through the release switch RS, which
holds itself closed; so any break in V leaves the valve open until the engineman pushes.
"""

import math
from functools import lru_cache

from railway.circuits.netlist import Branch, Coil, Contact, Netlist, Relay, Resistor, Source
from railway.core.aspects import Aspect
from railway.core.parameters import Settings

SELECTOR, POLAR, SWITCH, VALVE = "IS", "IS polar", "RS", "EPV"
BUTTON, WIPER, LIGHT = "stop-ramp button", "release wiper", "light"
OVER_LOW, OVER_MEDIUM = "over low", "over medium"
FACE = "ramp face"
SIDES = ("right", "left")
HOLDING = {
    "clear": frozenset({SELECTOR, POLAR}),
    "caution": frozenset({SELECTOR}),
    "stop": frozenset[str](),
}
LIT = 0.1  # A
Supply = tuple[float, float] | None  # volts on open circuit, and the ohms behind them

# Two sources stand for the roadside. Their resistances are set to give whatever a ramp offers.
_POSITIVE, _NEGATIVE = "positive ramp", "negative ramp"


def _roadside(s: Settings) -> tuple[Branch, ...]:
    return (
        Resistor("rail", "E", "RR"),
        Source(_POSITIVE, "RR", "RF", math.inf, volts=s["ramp_battery"]),
        Source(_NEGATIVE, "RR", "RF", math.inf, volts=-s["ramp_battery"]),
        Resistor(FACE, "RF", "SH", s["face_resistance"]),
    )


def _selector(s: Settings) -> tuple[Branch, ...]:
    return (
        Contact("normal feed", "B", "H1", worked_by=POLAR),
        Contact("normal return", "E", "C", worked_by=POLAR),
        Contact("reverse feed", "C", "H1", worked_by=POLAR, front=False),
        Contact("reverse return", "E", "B", worked_by=POLAR, front=False),
        Resistor("hold resistor", "H1", "H2", s["hold_resistance"]),
        Contact("IS stick", "H2", "H3", worked_by=SELECTOR),
        Contact("right battery contact", "H3", "H4", worked_by="right up", front=False),
        Contact("left battery contact", "H4", "S", worked_by="left up", front=False),
        Contact("right ramp contact", "SH", "S", worked_by="right rising"),
        Contact("left ramp contact", "SH", "S", worked_by="left rising"),
        Coil(SELECTOR, "S", "E", s["selector_resistance"]),
    )


def _permission() -> tuple[Branch, ...]:
    """The ways from the battery to wire V: at clear, at caution, at stop, and double heading."""
    return (
        Contact("IS front", "B", "V1", worked_by=SELECTOR),
        Contact("IS normal", "V1", "V", worked_by=POLAR),
        Contact("medium contact", "V1", "V", worked_by=OVER_MEDIUM, front=False),
        Contact("low contact", "B", "V2", worked_by=OVER_LOW, front=False),
        Contact("right down contact", "V2", "V3", worked_by="right up", front=False),
        Contact("left down contact", "V3", "V", worked_by="left up", front=False),
        Contact(BUTTON, "V2", "V", worked_by=BUTTON),
        Contact("right pinned contact", "B", "V4", worked_by="right full"),
        Contact("left pinned contact", "V4", "V", worked_by="left full"),
    )


def _release(s: Settings) -> tuple[Branch, ...]:
    return (
        Contact("RS front", "V", "M", worked_by=SWITCH),
        Contact(WIPER, "V", "M", worked_by=WIPER),
        Coil(SWITCH, "M", "C", s["magnet_resistance"]),
        Coil(VALVE, "M", "C", s["magnet_resistance"]),
        Contact("RS back", "V", "L", worked_by=SWITCH, front=False),
        Resistor(LIGHT, "L", "C", s["light_resistance"]),
    )


def locomotive_netlist(s: Settings) -> Netlist:
    battery = Source("engine battery", "C", "B", 0.05, volts=s["engine_battery"])
    own = (battery, *_selector(s), *_permission(), *_release(s))
    drop, neutral, polar = s["selector_drop_away"], s["selector_time"], s["selector_polar_time"]
    magnet = s["magnet_pick_up"], s["magnet_drop_away"]
    relays = (
        Relay(SELECTOR, SELECTOR, s["selector_pick_up"], drop, neutral, neutral),
        Relay(POLAR, SELECTOR, drop, -drop, polar, polar, polar=True),
        Relay(SWITCH, SWITCH, *magnet, s["switch_time"], s["switch_time"]),
        Relay(VALVE, VALVE, *magnet, s["valve_time"], s["valve_time"]),
    )
    roadside = _roadside(s)
    inferred, outside = (frozenset(each.name for each in group) for group in (own, roadside))
    return Netlist(own + roadside, relays, inferred=inferred, outside=outside)


@lru_cache(256)
def source_ohms(supply: Supply, battery: float) -> tuple[tuple[str, float], ...]:
    """The two resistances at which the roadside's sources, of `battery` volts, equal `supply`."""
    volts, ohms = supply or (0.0, math.inf)
    share = (1 + volts / battery) / 2
    shares = {_POSITIVE: share, _NEGATIVE: 1 - share}
    return tuple((name, ohms / part if part > 1e-4 else math.inf) for name, part in shares.items())


def indication(up: frozenset[str]) -> Aspect:
    """The selector's position, by the aspect that gives it."""
    return "stop" if SELECTOR not in up else "clear" if POLAR in up else "caution"

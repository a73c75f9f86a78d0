"""A block signal's circuits, with the place of each part on the page.

The track relay TR feeds the line relay HD, whose current comes from the next signal through a
pole changer: one way while that signal is off, and the other way while it is at stop. On
the page the signal stands at the left, and the far end of its block at the right.
"""

from collections import Counter
from collections.abc import Callable, Mapping
from typing import NamedTuple

from railway.circuits.layout import on_panel
from railway.circuits.netlist import (
    Branch,
    Coil,
    Contact,
    Netlist,
    Relay,
    Resistor,
    Source,
)
from railway.circuits.spots import Spot, row
from railway.core.aspects import Aspect
from railway.core.parameters import Settings

TRACK, LINE, HEAD = "track", "line", "head"  # the panels
LIT = 0.5  # A: the least current at which a signal lamp can be read


class SignalHead(NamedTuple):
    """What HD works. `aspect(amps, up)` reads it from the currents (A) and the armatures."""

    branches: tuple[Branch, ...]
    relays: tuple[Relay, ...]
    aspect: Callable[[Mapping[str, float], frozenset[str]], Aspect]
    outside: frozenset[str] = frozenset()
    stated: frozenset[str] = frozenset()  # the branches that a source describes
    feed: str = "L5"  # HD's wire. A head that puts contacts in the line leads them on from L5


def local_battery(s: Settings) -> Source:
    """The battery that feeds a signal's lamps or its motor, from wire B back to wire N."""
    spot = Spot([(380, 170), (30, 170), (30, 130)], (70, 170), "", panel=HEAD)
    return Source("local battery", "N", "B", 0.05, volts=s["line_battery"], spot=spot)


def colour_light(s: Settings) -> SignalHead:
    """Three lamps. Their filaments settle long before anyone reads them, so each is a resistor."""
    ohms = s["signal_lamp_resistance"]
    branches = on_panel(
        HEAD,
        local_battery(s),
        Contact("HD back", "B", "RE", worked_by="HD", front=False, spot=row(130, 30, 80, 250, "")),
        Contact("HD front", "B", "HE", worked_by="HD", spot=row(50, 30, 80, 130, "")),
        Contact("HD reverse", "HE", "YE", worked_by="HD polar", front=False,
                spot=Spot([(130, 50), (130, 90), (250, 90)], (190, 90), "")),
        Contact("HD normal", "HE", "GE", worked_by="HD polar", spot=row(50, 130, 190, 250, "")),
        Resistor("red lamp", "RE", "N", ohms, spot=row(130, 250, 310, 380)),
        Resistor("yellow lamp", "YE", "N", ohms, spot=row(90, 250, 310, 380)),
        Resistor("green lamp", "GE", "N", ohms, spot=row(50, 250, 310, 380)),
    )  # fmt: skip
    return SignalHead(branches, (), _lamps_show)


def _lamps_show(amps: Mapping[str, float], up: frozenset[str]) -> Aspect:
    """The most restrictive lamp that is lit. A dark signal means stop."""
    red, yellow, green = (abs(amps[f"{c} lamp"]) > LIT for c in ("red", "yellow", "green"))
    return "stop" if red else "caution" if yellow else "clear" if green else "stop"


def _track_circuit(s: Settings) -> tuple[Branch, ...]:
    return on_panel(
        TRACK,
        Source("track battery", "TN", "TB", s["track_feed_resistance"], volts=s["track_battery"],
               spot=Spot([(360, 130), (500, 130), (500, 60), (470, 60)], (500, 95), "")),
        Resistor("rail", "TB", "TR", s["rail_resistance"], spot=row(60, 470, 420, 360, "rails")),
        Resistor("ballast", "TR", "TN", s["ballast_resistance"],
                 spot=Spot([(360, 60), (360, 130)], (360, 95))),
        Contact("wheels", "TR", "TN", s["train_shunt"], worked_by="train in block",
                spot=Spot([(190, 60), (190, 98), (290, 98), (290, 130)], (240, 98), "wheels")),
        Coil("TR", "TR", "TN", s["track_relay_resistance"],
             spot=Spot([(190, 60), (30, 60), (30, 130), (290, 130)], (80, 130))),
    )  # fmt: skip


def _line_circuit(s: Settings, feed: str) -> tuple[Branch, ...]:
    return on_panel(
        LINE,
        Source("line battery", "LN", "LB", 0.05, volts=s["line_battery"],
               spot=Spot([(440, 170), (500, 170), (500, 50), (420, 50)], (500, 110), "")),
        Contact("pole changer 1", "LB", "L1", worked_by="ahead", spot=row(50, 420, 380, 330, "")),
        Contact("pole changer 2", "L2", "LN", worked_by="ahead", spot=row(170, 330, 380, 440, "")),
        Contact("pole changer 3", "LN", "L1", worked_by="ahead", front=False,
                spot=Spot([(440, 170), (440, 90), (330, 90), (330, 50)], (380, 90), "")),
        Contact("pole changer 4", "L2", "LB", worked_by="ahead", front=False,
                spot=Spot([(330, 170), (330, 130), (420, 130), (420, 50)], (380, 130), "")),
        Resistor("line", "L1", "L3", s["line_resistance"],
                 spot=row(50, 330, 275, 220, "line wire")),
        Contact("switch controller", "L3", "L4", worked_by="switch", front=False,
                spot=row(50, 220, 170, 120, "")),
        Contact("TR front", "L4", "L5", worked_by="TR", spot=row(50, 120, 75, 30, "")),
        Coil("HD", feed, "L2", s["line_relay_resistance"],
             spot=Spot([(30, 50), (30, 170), (330, 170)], (80, 170))),
    )  # fmt: skip


def signal_netlist(s: Settings, head: SignalHead) -> Netlist:
    """The track circuit and line circuit of one block, with the head that they work."""
    branches = _track_circuit(s) + _line_circuit(s, head.feed)
    track, line, polar = s["track_relay_time"], s["line_relay_time"], s["polar_time"]
    pick_up, drop_away = s["line_relay_pick_up"], s["line_relay_drop_away"]
    relays = (
        Relay("TR", "TR", s["track_relay_pick_up"], s["track_relay_drop_away"], track, track),
        Relay("HD", "HD", pick_up, drop_away, line, line),
        Relay("HD polar", "HD", drop_away, -drop_away, polar, polar, polar=True),
    )
    branches, outside = branches + head.branches, head.outside | {"wheels", "ballast"}
    ends = Counter(wire for branch in branches for wire in (branch.a, branch.b))
    for wire in (wire for wire, count in ends.items() if count < 2):
        raise ValueError(f"the signal's wire {wire!r} leads nowhere. It has: {', '.join(ends)}")
    inferred = frozenset(branch.name for branch in branches) - head.stated
    return Netlist(branches, relays + head.relays, inferred=inferred, outside=outside)

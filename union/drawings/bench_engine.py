"""The plates of the receiver and the train control relay on the bench."""

import math
from dataclasses import replace
from xml.etree.ElementTree import Element

from railway import Consist, Netlist, Plate, Schematic, panel, show
from railway.core.units import FOOT, INCH
from railway.drawing import rolling_stock
from railway.drawing.svg import at, box, circle, group, line, path, text
from union.drawings import cab, locomotive, relay
from union.drawings.scene import Shown
from union.names import REVERSING_LEVER
from union.onboard.amplifier import CONTACTS

RAIL = "M-9 0 h18 v9 l-7 4 v17 l14 5 v3 h-32 v-3 l14 -5 v-17 l-7 -4 Z"
FRONT, REAR, GROUND = 420, 100, 112  # px, in the side view


def _end_view(shown: Shown) -> Element:
    plate, inches = shown.plate, shown.settings["receiver_height"] / INCH
    amps, lift = shown.channel("axle circuit/current"), min(9 * inches, 190)
    rings = (circle(0, 8, r, "air dashed") for r in (26, 44, 62, 80))
    coil = box(-26, -lift - 9, 52, 18, "ink hot", 3)
    turns = path(" ".join(f"M{x} {-lift - 9} v18" for x in range(-20, 21, 5)), "thin")
    parts = (
        plate.moved("fade", amps, *rings, gain=0.3, high=0.8),
        path(RAIL, "ink iron"),
        box(-48, -lift - 5, 96, 10, "ink iron"),
        coil,
        turns,
        path(f"M70 0 h10 m-5 0 V{-lift} m-5 0 h10", "ink"),
        text(86, 4 - lift / 2, show(shown.settings["receiver_height"], "in"), "name left"),
        plate.number(amps, text(0, 112, style="name"), " A in the rail", digits=2),
        text(0, 128, "and the field about it", "note"),
    )
    return panel(6, 6, 236, 360, "One coil, end on", at(100, 226, *parts))


def _side_view(shown: Shown, consist: Consist) -> list[Element]:
    plate, end = shown.plate, shown.channel("axle feed/end")
    scale = (FRONT - REAR + 20) / (consist.engine_length / FOOT)
    engine = rolling_stock.train(replace(consist, cars=0))
    fed = (
        plate.when(
            end, i, line([(a, GROUND), (b, GROUND)], "live"), text(x, GROUND - 8, "feed", "note")
        )
        for i, (a, b, x) in enumerate(((FRONT - 18, 506, 484), (0, REAR + 14, 22)))
    )
    return [
        at(FRONT + 10, GROUND, engine, then=f"scale({scale:.3f})"),
        line([(0, GROUND), (506, GROUND)]),
        plate.when(shown.channel("axle circuit/current"), 0.05, *fed, until=math.inf),
    ]


def _coils(shown: Shown, x: float, name: str, trace: str, side: int) -> Element:
    """A receiver, and its wire down to the controller."""
    volts, align = shown.channel(trace, 1, 1e3), "left" if side > 0 else "right"
    return group(
        line([(x, GROUND - 4), (x, 210)]),
        box(x - 7, GROUND - 10, 14, 7, "ink hot"),
        text(x + 8 * side, 140, name, f"note {align}"),
        shown.plate.number(volts, text(x + 8 * side, 157, style=f"name {align}"), " mV", digits=1),
    )


def _controller(shown: Shown) -> list[Element]:
    plate, middle = shown.plate, (FRONT + REAR) / 2
    parts = [_coils(shown, REAR, "rear receiver", "rear receiver/voltage", -1)]
    for name, x, way in zip(CONTACTS, (FRONT, REAR), (-1, 1), strict=True):
        closed, gap = shown.channel(f"{name}/position"), x + 80 * way
        blade = plate.moved("turn", closed, line([(0, 0), (26, 0)], "heavy"), gain=-30, zero=1)
        parts += [
            line([(x, 210), (gap - 13 * way, 210)], "ink dashed"),
            line([(gap + 13 * way, 210), (middle, 210)], "ink dashed"),
            at(gap - 13, 210, blade, circle(0, 0, 2.8, "solid"), circle(26, 0, 2.8, "ink blank")),
            text(gap, 240, name, "note"),
        ]
    lever = shown.channel(f"{REVERSING_LEVER}/position")
    handle = line([(0, 0), (0, -34)], "heavy"), circle(0, -36, 4, "ink hot")
    return [
        *parts,
        line([(REAR + 80, 196), (FRONT - 80, 196)], "thin dashed"),
        at(middle, 196, plate.moved("turn", lever, *handle, gain=-60, zero=0.5)),
        text(middle, 136, REVERSING_LEVER, "note"),
        plate.words(lever, text(middle, 151, style="name"), ("forward", "reverse")),
    ]


def _amplifier(shown: Shown) -> Element:
    plate, two = shown.plate, shown.design.two_element
    parts = [line([(0, 0), (0, 42)]), circle(0, 66, 24, "ink shade"), line([(0, 90), (0, 104)])]
    parts += [path("M-13 60 h6 m4 0 h6 m4 0 h6 M-9 54 l9 -7 l9 7"), path("M-12 74 h24", "heavy")]
    parts.append(text(32, 70, "amplifier", "note left"))
    for i, name in enumerate(("track", "local")[: 1 + two]):
        amps = shown.channel(f"{name} winding/current", 1, 1e3)
        label = text(0, 120 + 17 * i, style="" if i else "name")
        parts.append(plate.number(amps, label, f" mA to the {name} winding", digits=1))
    return at((FRONT + REAR) / 2, 210, *parts)


def receiver_plate(shown: Shown, consist: Consist) -> Plate:
    """A coil over its rail, and the way from the receivers to the relay."""
    parts = [*_side_view(shown, consist), _amplifier(shown)]
    parts.append(_coils(shown, FRONT, "receiver D", "axle receiver/voltage", 1))
    if shown.settings.flag("rear_receivers"):
        parts += _controller(shown)
    else:
        parts.append(line([(FRONT, 210), ((FRONT + REAR) / 2, 210)]))
    shown.plate.add(_end_view(shown), panel(248, 6, 506, 360, "On the engine", *parts))
    return shown.credited(
        "A reconstruction. The bulletin gives the six inches. The shapes, the voltages and the "
        "dashed wires are assumed."
    )


def relay_plate(shown: Shown, netlist: Netlist) -> Plate:
    """The relay, the indicator, and the circuits between them."""
    plate, solved = shown.plate, Schematic(shown.plate, netlist, shown.traces)
    readings = []
    for i, name in enumerate(("track", "local")[: 1 + shown.design.two_element]):
        amps = shown.channel(f"{name} winding/current", 1, 1e3)
        readings.append(text(120, 66 + 46 * i, f"{name} winding", "note left"))
        readings.append(
            plate.number(amps, text(120, 84 + 46 * i, style="name left"), " mA", digits=1)
        )
    plate.add(
        relay.relay(shown, 6, 6),
        panel(6, 152, 280, 180, "Indicator", at(60, 48, cab.indicator(shown)), *readings),
        locomotive.circuits(shown, solved, 292, 6),
    )
    return shown.credited(
        "A reconstruction. The lights' contacts are the bulletin's. The dashed cut-out, the shapes "
        "and every value are assumed."
    )

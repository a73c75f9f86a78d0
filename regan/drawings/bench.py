"""The plates of the machines on the bench. Each is moved by its own traces."""

from dataclasses import replace
from xml.etree.ElementTree import Element

import numpy as np

from railway import Netlist, Plate, Schematic, Settings, Trace, Traces, panel, show
from railway.circuits.layout import Layout
from railway.circuits.spots import row
from railway.core.aspects import ASPECTS
from railway.core.units import FOOT, INCH
from railway.drawing import cab, masts
from railway.drawing.schematic import FLOWING
from railway.drawing.svg import at, box, circle, group, line, path, text
from railway.train.brake.traces import POSITIONS
from regan.drawings import circuit, shoe
from regan.drawings.controller import controller
from regan.drawings.ramps import WORDS, outlines
from regan.drawings.valve import valve_panel
from regan.names import POLAR, SELECTOR, SHOE
from regan.onboard.circuit import B, C
from regan.wayside.signal import FEED

WIDTH = 702
_INSIDE = WIDTH - 12


def _sheet(height: int, duration: float, about: str, assumed: str, width: int = WIDTH) -> Plate:
    plate = Plate(width, height, duration, f"Regan train control: {about}")
    plate.add(text(width / 2, height - 8, f"A reconstruction. {assumed}", "note"))
    return plate


def _faults(plate: Plate, traces: Traces, x: float, y: float) -> Element:
    """A line for each broken part, down from `x`, `y` (px), which is its right end."""
    broken = [(name[:-6], trace) for name, trace in traces.items() if name.endswith("/fault")]
    lines = []
    for i, (part, trace) in enumerate(broken):
        words = ["", *(f"{part}: {state}" for state in trace.states[1:])]
        lines.append(
            plate.words(plate.channel(trace), text(x, y + 16 * i, "", "alarm right"), words)
        )
    return group(*lines)


def _roadside(plate: Plate, s: Settings, traces: Traces) -> list[Element]:
    """The two signals and the ramp from the side, and the ramp's end from above."""
    polarity, half = plate.channel(traces["ramp/polarity"]), 95
    ramp = outlines(plate, polarity, half, 2 * half * s["ramp_incline"] / s["ramp_length"], 12)
    foot = group(
        box(-4, -46, 8, 26, "ink livery"), path("M-13 -22 H13 Q0 -2 -13 -22 Z", "ink solid")
    )
    volts = plate.channel(traces["ramp/open-circuit voltage"], 1)
    rear, own = (plate.channel(traces[f"{name}/aspect"]) for name in ("rear signal", "signal"))
    return [
        box(0, 0, _INSIDE, 60, "shade"),
        line([(0, 0), (186, 0)]),
        line([(186, 0), (226, 0)], "thin dashed"),
        line([(226, 0), (_INSIDE, 0)]),
        at(60, 0, masts.mast(plate, rear, "semaphore"), text(14, 20, "signal in the rear", "note")),
        at(560, 0, masts.mast(plate, own, "semaphore"), text(0, 20, "its own signal", "note")),
        at(
            390, 0, *ramp,
            plate.when(plate.channel(traces[f"{SHOE}/position"]), 1, foot),
            plate.words(polarity, text(0, 20, style="name"), WORDS[1:]),
            plate.number(volts, text(0, -56, style="name"), " V on open circuit", digits=1),
        ),
    ]  # fmt: skip


def _detector(plate: Plate, s: Settings, traces: Traces) -> list[Element]:
    """From above. The ramp is drawn to move 12 px before the detector opens."""
    moved, gain = plate.channel(traces["ramp/displacement"], 3), 12 * INCH / s["detector_travel"]
    ramp = group(box(-50, -5, 100, 10, "ink iron"), line([(0, 5), (0, 26)], "heavy"))
    return [
        line([(-66, -22), (66, -22)], "heavy"),
        text(0, -28, "running rail, from above", "note"),
        box(-50, -5, 100, 10, "thin dashed"),
        plate.moved("y", moved, ramp, gain=gain, high=22),
        line([(-12, 38), (12, 38)], "thin"),
        text(16, 42, show(s["detector_travel"], "in"), "small left"),
        plate.number(moved, text(0, 68, style="name"), " in out of line", digits=2),
        at(-56, 104, shoe.contact(plate, traces, "detector", "the rear's line")),
    ]


def ramp_plate(feed: Netlist, s: Settings, traces: Traces, duration: float) -> Plate:
    """The ramp between its two signals, its `feed` and its detector."""
    assumed = "Heavy wires carry current. Dashed parts, and the arrangement of all, are inferred."
    plate = _sheet(404, duration, "a ramp, its feed and its displacement detector", assumed)
    wires = Schematic(plate, feed, traces).draw(Layout(FEED))
    notes = (
        text(400, 196, "pole changer, worked by the blade", "note"),
        text(180, 186, "rail", "note"),
    )
    plate.add(
        panel(6, 6, _INSIDE, 160, "The ramp", at(0, 130, *_roadside(plate, s, traces))),
        panel(6, 172, 526, 208, "Its feed", wires, *notes),
        panel(538, 172, 158, 208, "Its detector", at(79, 76, *_detector(plate, s, traces))),
        _faults(plate, traces, 500, 24),
    )
    return plate


def shoe_plate(s: Settings, side: str, traces: Traces, duration: float) -> Plate:
    """The shoe in section, with the ramp sliding under it."""
    assumed = "Its shape and every height are assumed. Heights are drawn much larger than lengths."
    plate = _sheet(368, duration, "the shoe, riding a ramp", assumed)
    half, place = 120, plate.channel(traces[f"{side} shoe/position"], 3)
    scale = 2 * half / s["ramp_length"]
    polarity = plate.channel(traces["ramp/polarity"])
    ramp = outlines(plate, polarity, half, s["ramp_incline"] * scale, shoe.ramp_height(s))
    sliding = plate.moved("x", place, *ramp, gain=-scale * FOOT, zero=s["ramp_length"] / 2 / FOOT)
    parts = at(240, 286, *shoe.section(plate, traces, s, side, [sliding]), then="scale(1.7)")
    plate.add(panel(6, 6, _INSIDE, 338, f"The {side} shoe", parts), _faults(plate, traces, 686, 24))
    return plate


def _armature(plate: Plate, up: int, side: int, bar: Element, *words: str) -> Element:
    """Under the core's left pole if `side` is -1, and its right if 1. It rises at `up`."""
    swung = plate.moved("turn", up, bar, gain=11 * side, zero=0.5)
    label = plate.words(up, text(-38 * side, 34, style="name"), words)
    return at(146 * side, 37, swung, circle(0, 0, 3, "solid"), label)


def _relay(plate: Plate, traces: Traces) -> list[Element]:
    """The winding on its core, between the two armatures."""
    neutral, polar = (plate.channel(traces[f"{name}/position"]) for name in (SELECTOR, POLAR))
    held = plate.channel(traces[f"{SELECTOR}/indication"])
    iron = box(-4, -4, 84, 8, "ink iron", 2)
    magnet = group(box(-80, -4, 42, 8, "ink hot"), box(-38, -4, 42, 8, "ink charged"))
    turns = "".join(f"M{x} -19 l5 38" for x in range(-38, 38, 8))
    flows = Trace.combine(lambda amps: abs(amps) > FLOWING, [traces[f"{SELECTOR}/current"]])
    lamps = (plate.when(held, i, circle(0, 0, 9, f"ink {name}")) for i, name in enumerate(ASPECTS))
    return [
        path("M-84 -7 H84 V24 H70 V7 H-70 V24 H-84 Z", "ink iron"),
        box(-44, -19, 88, 38, "ink shade", 4),
        path(turns),
        plate.when(plate.channel(flows), 1, path(turns, "live")),
        _armature(plate, neutral, -1, iron, "neutral: down", "neutral: up"),
        _armature(plate, polar, 1, magnet, "polar: reverse", "polar: normal"),
        at(-34, -42, *lamps),
        plate.words(held, text(-18, -37, style="name left"), [each.upper() for each in ASPECTS]),
    ]


def _meter(plate: Plate, s: Settings, amps: Trace) -> list[Element]:
    """A bar from zero, with marks at the currents that pull the armatures."""
    pulls = (s["selector_pick_up"], "neutral"), (s["selector_polar_pick_up"], "polar")
    scale = 130 / max(-amps.min, amps.max, *(2 * level for level, _ in pulls))
    channel = plate.channel(amps, 1, 1e3)
    parts = [
        plate.moved("width", channel, box(0, -7, 1, 14, "hot"), gain=scale / 1e3),
        box(-130, -7, 260, 14, "thin"),
        line([(0, -10), (0, 10)]),
        plate.number(channel, text(0, -48, style="name"), " mA in the winding"),
        text(0, 58, "marks: where each armature is pulled", "note"),
    ]
    for (level, name), way in zip(pulls, (-1, 1), strict=True):
        for x in (-level * scale, level * scale):
            parts.append(line([(x, -7 * way), (x, 15 * way)]))
            parts.append(text(x, 24 * way + 4, name, "small"))
    return parts


def selector_plate(
    netlist: Netlist, s: Settings, shoe_name: str, traces: Traces, duration: float
) -> Plate:
    """The relay, its current, and the `netlist` that feeds it."""
    assumed = "The source traces no wire, so the relay and its whole circuit are inferred."
    plate = _sheet(492, duration, "the indication selector and its circuit", assumed)
    spot = row(266, C, 340, B, "storage battery")
    moved = (replace(b, spot=spot) if b.name == "engine battery" else b for b in netlist.branches)
    under = plate.channel(traces[f"{shoe_name}/ramp"])
    wires = circuit.wiring(plate, replace(netlist, branches=tuple(moved)), traces, under)
    relay = at(180, 80, *_relay(plate, traces))
    meter = at(530, 90, *_meter(plate, s, traces[f"{SELECTOR}/current"]))
    plate.add(
        panel(6, 6, _INSIDE, 168, "The selector", relay, meter),
        panel(6, 180, _INSIDE, 288, "Its circuit", wires),
        _faults(plate, traces, 686, 22),
    )
    return plate


def controller_plate(s: Settings, freight: bool, traces: Traces, duration: float) -> Plate:
    """The flyweights and their contacts, with the speed of the wheel that drives them."""
    assumed = "The source says only that it is centrifugal. The weights and spring are assumed."
    plate = _sheet(336, duration, "the centrifugal speed controller", assumed)
    speed = traces["wheel/speed"]
    top = 60 * max(int(np.ceil(speed.max / 60 - 1e-9)), 1)
    dial = cab.dial(plate, plate.channel(speed), 1, top, "the wheel's rim", "mph")
    radius = plate.channel(traces["flyweights/radius"])
    force = plate.channel(traces["controller spring/force"], 1)
    readings = (
        plate.number(radius, text(0, 108, style="name"), " in", digits=2),
        text(0, 122, "the weights' radius", "note"),
        plate.number(force, text(0, 150, style="name"), " lb", digits=1),
        text(0, 164, "the spring's pull", "note"),
    )
    parts = at(-16, 4, *controller(plate, traces, s, freight), then="scale(1.55)")
    plate.add(
        panel(6, 6, _INSIDE, 306, "The speed controller", parts, at(620, 110, dial, *readings)),
        _faults(plate, traces, 686, 24),
    )
    return plate


def valve_plate(traces: Traces, duration: float) -> Plate:
    """The valve in diagram, with the engine's two gauges."""
    assumed = "Heavy pipes hold air. Dashed parts, the passages and all shapes are inferred."
    plate = _sheet(462, duration, "the electro-pneumatic valve", assumed, WIDTH + 126)
    pipe = traces["engine/pipe"]
    psi, cylinder = plate.channel(pipe, 1), plate.channel(traces["engine/cylinder"], 1)
    falls = np.diff(pipe.values) < -1e-6
    falling = np.append(falls, falls[-1:].any())
    venting = plate.steps(zip(pipe.times.tolist(), falling.tolist(), strict=True))
    top, handle = 120 if pipe.max <= 120 else 150, plate.channel(traces["brake valve/position"])
    gauges = (
        at(60, 84, cab.dial(plate, psi, 1, top, "brake pipe", "psi")),
        at(60, 224, cab.dial(plate, cylinder, 1, top, "cylinder", "psi")),
        plate.words(handle, text(60, 366, style="name"), POSITIONS),
        text(60, 380, "brake valve", "note"),
    )
    plate.add(
        valve_panel(plate, traces, psi, venting, 6, 6),
        panel(WIDTH, 6, 120, 432, "Cab", *gauges),
        _faults(plate, traces, 686, 24),
    )
    return plate

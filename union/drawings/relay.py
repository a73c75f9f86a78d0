"""The currents under the receivers as phasors, and the relay that they turn."""

import math
from xml.etree.ElementTree import Element

from railway.drawing.plate import Plate
from railway.drawing.scene import Scene
from railway.drawing.svg import at, box, circle, group, line, panel, path, text
from union import circuit
from union.drawings.meters import Meters

PER_AMP = 20  # px
LONGEST = 52  # px: a greater current is drawn at this length


def _phasor(plate: Plate, size: int, phase: int, fill: str) -> Element:
    shaft = plate.moved("width", size, box(0, -1.4, 1, 2.8, fill), gain=PER_AMP, high=LONGEST)
    head = plate.moved("x", size, path("M5 0 l-10 -5 v10 Z", fill), gain=PER_AMP, high=LONGEST)
    return plate.when(size, 0.05, plate.moved("turn", phase, shaft, head, gain=-1), until=math.inf)


def phasors(scene: Scene, meters: Meters, x: float, y: float) -> Element:
    """250 px by 140. The transformers' voltage points to the right."""
    plate = scene.plate
    rose = [circle(0, 0, r * PER_AMP, "frame") for r in (1, 2)]
    rose.append(path("M-56 0 H56 M0 -50 V56", "thin"))
    rose.append(_phasor(plate, meters.axle, meters.axle_phase, "hot"))
    parts = [line([(142, 40), (160, 40)], "live"), text(166, 44, "axle", "left")]
    parts.append(plate.number(meters.axle, text(166, 61, style="name left"), " A", digits=1))
    if scene.train.onboard.windings.two_element:
        rose.append(_phasor(plate, meters.loop, meters.loop_phase, "charged"))
        parts += [line([(142, 82), (160, 82)], "air"), text(166, 86, "loop", "left")]
        parts.append(plate.number(meters.loop, text(166, 103, style="name left"), " A", digits=1))
    parts.append(text(244, 130, "rings at 1 A and 2 A", "note right"))
    return panel(x, y, 250, 140, "Phasors", at(68, 76, *rose), *parts)


def _winding(x: float, name: str, stroke: str, plate: Plate, amps: int) -> Element:
    turns = "M0 -20" + " a7 5 0 0 1 0 10" * 4
    lit = plate.when(amps, 0.05, path(turns, stroke), until=math.inf)
    return at(x, 0, box(-9, -24, 9, 48, "ink iron"), path(turns), lit, text(0, 39, name, "note"))


def relay(scene: Scene, meters: Meters, x: float, y: float) -> Element:
    """280 px by 140."""
    plate, engine = scene.plate, scene.train.onboard
    two = engine.windings.two_element
    side = plate.steps(
        (time, (circuit.RIGHT in each.up) - (circuit.LEFT in each.up))
        for time, each in engine.conditions
    )
    vane = group(
        line([(0, 0), (0, -46)], "heavy"), path("M0 0 L-13 17 A21 21 0 0 0 13 17 Z", "ink iron")
    )
    parts = [plate.moved("turn", side, vane, gain=38), circle(0, 0, 3, "solid")]
    contacts = {"L": 0, "H": 38} | ({"M": -38} if scene.record.wayside.design.three_speed else {})
    for letter, degrees in contacts.items():
        dx, dy = math.sin(math.radians(degrees)), -math.cos(math.radians(degrees))
        parts += [
            circle(49 * dx, 49 * dy, 3.5, "ink blank"),
            text(62 * dx, 60 * dy + 4, letter, "name"),
        ]
    parts.append(at(0, -12, _winding(-78, "track" if two else "coil", "live", plate, meters.axle)))
    if two:
        parts.append(at(0, -12, _winding(80, "local", "air", plate, meters.loop)))
    parts.append(text(-4, 41, "torque" if two else "current", "note right"))
    times = plate.number(meters.pull, text(0, 41, style="small left"), " × pick-up", digits=1)
    return panel(x, y, 280, 140, "Train control relay", at(140, 92, *parts, times))

"""The currents under the receivers as phasors, and the relay that they turn."""

import math
from xml.etree.ElementTree import Element

from railway import Plate, panel
from railway.drawing.svg import at, box, circle, group, line, path, text
from union.drawings.scene import Shown

PER_AMP = 20  # px
LONGEST = 52  # px: a greater current is drawn at this length


def _currents(scene: Shown) -> tuple[int, int]:
    return scene.channel("axle circuit/current"), scene.channel("loop circuit/current")


def _phasor(plate: Plate, size: int, phase: int, fill: str) -> Element:
    shaft = plate.moved("width", size, box(0, -1.4, 1, 2.8, fill), gain=PER_AMP, high=LONGEST)
    head = plate.moved("x", size, path("M5 0 l-10 -5 v10 Z", fill), gain=PER_AMP, high=LONGEST)
    return plate.when(size, 0.05, plate.moved("turn", phase, shaft, head, gain=-1), until=math.inf)


def phasors(scene: Shown, x: float, y: float) -> Element:
    """250 px by 140. The transformers' voltage points to the right."""
    plate, axle, loop = scene.plate, *_currents(scene)
    rose = [circle(0, 0, r * PER_AMP, "frame") for r in (1, 2)]
    rose.append(path("M-56 0 H56 M0 -50 V56", "thin"))
    rose.append(_phasor(plate, axle, scene.channel("axle circuit/phase", 0), "hot"))
    parts = [line([(142, 40), (160, 40)], "live"), text(166, 44, "axle", "left")]
    parts.append(plate.number(axle, text(166, 61, style="name left"), " A", digits=1))
    if scene.design.two_element:
        rose.append(_phasor(plate, loop, scene.channel("loop circuit/phase", 0), "charged"))
        parts += [line([(142, 82), (160, 82)], "air"), text(166, 86, "loop", "left")]
        parts.append(plate.number(loop, text(166, 103, style="name left"), " A", digits=1))
    parts.append(text(244, 130, "rings at 1 A and 2 A", "note right"))
    return panel(x, y, 250, 140, "Phasors", at(68, 76, *rose), *parts)


def _winding(x: float, name: str, stroke: str, plate: Plate, amps: int) -> Element:
    turns = "M0 -20" + " a7 5 0 0 1 0 10" * 4
    lit = plate.when(amps, 0.5, path(turns, stroke), until=math.inf)
    return at(x, 0, box(-9, -24, 9, 48, "ink iron"), path(turns), lit, text(0, 39, name, "note"))


def relay(scene: Shown, x: float, y: float) -> Element:
    """280 px by 140."""
    plate, two = scene.plate, scene.design.two_element
    axle = scene.channel("track winding/current", 1, 1e3)
    side = scene.channel("train control relay/position")  # of two elements, left is the first
    pull = scene.channel("train control relay/pull", 2, 1 / scene.settings["relay_pick_up"])
    vane = group(
        line([(0, 0), (0, -46)], "heavy"), path("M0 0 L-13 17 A21 21 0 0 0 13 17 Z", "ink iron")
    )
    parts = [plate.moved("turn", side, vane, gain=38, zero=int(two)), circle(0, 0, 3, "solid")]
    contacts = {"L": 0, "H": 38} | ({"M": -38} if scene.design.three_speed else {})
    for letter, degrees in contacts.items():
        dx, dy = math.sin(math.radians(degrees)), -math.cos(math.radians(degrees))
        parts += [
            circle(49 * dx, 49 * dy, 3.5, "ink blank"),
            text(62 * dx, 60 * dy + 4, letter, "name"),
        ]
    parts.append(at(0, -12, _winding(-78, "track" if two else "coil", "live", plate, axle)))
    if two:
        loop = scene.channel("local winding/current", 1, 1e3)
        parts.append(at(0, -12, _winding(80, "local", "air", plate, loop)))
    parts.append(text(-4, 41, "torque" if two else "current", "note right"))
    times = plate.number(pull, text(0, 41, style="small left"), " × pick-up", digits=1)
    return panel(x, y, 280, 140, "Train control relay", at(140, 92, *parts, times))

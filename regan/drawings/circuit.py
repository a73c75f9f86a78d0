"""Where each part of the locomotive's circuit lies on the page: B at the left, C at the right."""

from xml.etree.ElementTree import Element

import numpy as np

from railway.circuits.layout import Layout
from railway.circuits.spots import Spot, row
from railway.drawing.scene import Scene
from railway.drawing.schematic import Schematic
from railway.drawing.svg import box, group, text
from regan import circuit as c
from regan.drawings.ramps import WORDS

B, V, C = 22, 400, 668  # px across, of the upright buses

_SELECTOR = {
    "normal feed": row(48, B, 90, 150, ""),
    "reverse feed": row(48, C, 600, 150, ""),
    "hold resistor": Spot([(150, 48), (150, 94), (232, 94)], (192, 94), ""),
    "IS stick": row(94, 232, 268, 306, ""),
    "right battery contact": row(94, 306, 352, 396, ""),
    "left battery contact": row(94, 396, 444, 490, ""),
    "right ramp contact": row(138, 396, 444, 490, ""),
    "left ramp contact": row(178, 396, 444, 490, ""),
    c.FACE: Spot([(330, 138), (396, 138)], (360, 138), plain=True),
    "rail": Spot([(150, 220), (150, 138), (200, 138)], (150, 180), plain=True),
    c.SELECTOR: Spot([(490, 138), (640, 138), (640, 186), (530, 186), (530, 220)], (540, 138)),
    "reverse return": row(220, 150, 90, B, ""),
    "normal return": row(220, 530, 600, C, ""),
}
_VALVE = {
    "IS front": row(270, B, 80, 140, ""),
    "IS normal": row(270, 140, 270, V, ""),
    "medium contact": Spot([(140, 270), (140, 306), (V, 306)], (270, 306), ""),
    "low contact": row(344, B, 80, 140, ""),
    "right down contact": row(344, 140, 210, 270, ""),
    "left down contact": row(344, 270, 330, V, ""),
    c.BUTTON: Spot([(140, 344), (140, 380), (V, 380)], (270, 380), ""),
    "right pinned contact": row(416, B, 210, 270, ""),
    "left pinned contact": row(416, 270, 330, V, ""),
    "RS front": row(270, V, 455, 510, ""),
    c.WIPER: row(322, V, 455, 510, ""),
    c.SWITCH: row(270, 510, 560, C),
    c.VALVE: row(322, 510, 560, C),
    "RS back": row(380, V, 455, 510, ""),
    c.LIGHT: row(380, 510, 580, C),
    "engine battery": Spot([(C, 452), (B, 452)], (560, 452), "storage battery"),
}
_BUSES = (
    [(B, y) for y in (48, 220, 270, 344, 416, 452)],
    [(C, y) for y in (48, 220, 270, 322, 380, 452)],
    [(V, y) for y in (270, 306, 322, 344, 380, 416)],
    [(490, y) for y in (94, 138, 178)],
    [(396, 138), (396, 178)],
    [(510, 270), (510, 322)],
    [(150, 220), (530, 220)],
)
_WIRES = {
    "B": (32, 140), "C": (657, 96), "H1": (164, 64), "S": (500, 118), "SH": (382, 164),
    "E": (340, 214), "V": (410, 364), "M": (520, 301),
}  # fmt: skip
_MOVERS = {
    c.OVER_LOW: "under low speed",
    c.OVER_MEDIUM: "under medium speed",
    c.WIPER: "release button",
    **{
        f"{side} {lever}": f"{side} {words}"
        for side in c.SIDES
        for lever, words in (("up", "down"), ("rising", "raised"), ("full", "pinned"))
    },
}
LAYOUT = Layout(_SELECTOR | _VALVE, _BUSES, _WIRES, _MOVERS)


def schematic(scene: Scene) -> Schematic:
    """The currents hold steady from each change in the circuit to the next."""
    solver, history = scene.train.onboard.solver, scene.train.onboard.conditions
    amps = np.array([list(solver.steady(condition).values()) for _, condition in history])
    times = np.repeat([*(time for time, _ in history), scene.plate.duration], 2)[1:-1]
    return Schematic(scene.plate, solver.netlist, history, times, np.repeat(amps, 2, axis=0))


def wiring(scene: Scene, circuit: Schematic, under_shoe: int) -> Element:
    """`under_shoe` is the channel of what the shoe bears on, as its place in ramps.STATES."""
    plate, polar = scene.plate, circuit.is_up(c.POLAR)
    return group(
        circuit.draw(LAYOUT),
        box(200, 118, 130, 42, "ink shade", 3),
        text(265, 134, "the ramp", "note"),
        plate.words(under_shoe, text(265, 151, style="name"), WORDS),
        text(156, 196, "by the wheels and rail", "note left"),
        text(365, 133, "shoe", "note"),
        text(575, 100, "indication selector", "note"),
        plate.words(polar, text(575, 116, style="note"), ("polar: reverse", "polar: normal")),
    )

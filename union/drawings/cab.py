"""The cab: the speed limit indicator, the gauges and the system's levers."""

from xml.etree.ElementTree import Element

import numpy as np

from railway import Plate, Schematic, Trace, panel
from railway.drawing import cab
from railway.drawing.svg import at, box, circle, group, line, text
from union.drawings.scene import Shown, UnionScene
from union.names import SWITCH_F

_LIGHTS = {"H": "clear", "M": "caution", "L": "stop"}


def indicator(scene: Shown) -> Element:
    """The speed limit indicator, 44 px wide."""
    plate, letters, light = scene.plate, scene.design.lights, scene.traces["indicator/light"]
    parts = [box(-22, -4, 44, 34 * len(letters) + 6, "ink iron", 20)]
    for i, letter in enumerate(letters):
        lit = plate.steps((time, letter in each) for time, each in light.changes)
        bright = (circle(0, 0, 15, f"heavy {_LIGHTS[letter]}"), circle(0, 0, 9, "blank"))
        dark = (circle(0, 0, 13, "ink shade"), text(0, 4, letter, "small"))
        parts.append(
            at(0, 16 + 34 * i, *dark, plate.when(lit, 1, *bright, text(0, 5, letter, "name")))
        )
    return at(0, 51 - 17 * len(letters), *parts)


def lever(plate: Plate, moved: int, name: str, words: tuple[str, ...]) -> Element:
    """A handle of two positions, which the channel `moved` chooses and `words` name."""
    handle = group(line([(0, 0), (0, -24)], "heavy"), circle(0, -26, 4, "ink hot"))
    return group(
        box(-14, -8, 28, 18, "ink iron", 3),
        plate.moved("turn", moved, handle, gain=80, zero=0.5, high=40),
        circle(0, 0, 3, "solid"),
        plate.words(moved, text(0, 46, style="name"), words),
        text(0, 60, name, "note"),
    )


def cab_and_air(scene: UnionScene, solved: Schematic, y: float) -> Element:
    """Two panels, side by side and 142 px deep."""
    plate, air = scene.plate, cab.AirChannels(scene)
    acknowledger = scene.channel("acknowledging valve/position")
    cock = plate.channel(
        Trace.combine(np.logical_not, [scene.traces["pneumatic cut-out/position"]])
    )
    fittings = (
        at(36, 30, indicator(scene)),
        at(112, 64, cab.gauges(scene, air)),
        at(378, 74, cab.brake_valve(plate, air)),
        at(468, 74, lever(plate, acknowledger, "acknowledger", ("normal", "over"))),
        at(548, 74, lever(plate, solved.is_up(SWITCH_F), "switch F", ("normal", "over"))),
        at(636, 74, lever(plate, cock, "pneumatic cut-out", ("cut in", "cut out"))),
    )
    exhaust = (
        line([(0, 0), (30, 0), (30, -14)], "air"),
        plate.when(air.venting, 1, at(30, -14, cab.puff())),
    )
    return group(
        panel(6, y, 696, 142, "In the cab", *fittings),
        cab.air_panel(scene, air, 708, y, 386, exhaust),
    )

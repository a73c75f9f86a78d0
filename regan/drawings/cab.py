"""The cab's fittings, with the instruction card's numbers."""

from xml.etree.ElementTree import Element

from railway import Plate, Scene, panel
from railway.core.aspects import ASPECTS
from railway.drawing import cab
from railway.drawing.svg import at, box, circle, group, path, text
from regan.names import BUTTON, LIGHT, SELECTOR

DEEP = 212
_RAYS = "M-17 0 h-7 M17 0 h7 M0 -17 v-7 M-12 -12 l-5 -5 M12 -12 l5 -5"


def _button(plate: Plate, pushed: int, name: str) -> Element:
    plunger = group(box(-3, -14, 6, 16, "ink iron"), box(-10, -19, 20, 6, "ink hot", 3))
    return group(
        plate.moved("y", pushed, plunger, gain=9),
        box(-15, -3, 30, 13, "ink iron", 2),
        plate.words(pushed, text(0, 25, style="name"), ("out", "pushed")),
        text(0, 38, name, "note"),
    )


def _light(plate: Plate, lit: int) -> Element:
    glow = plate.when(lit, 1, circle(0, 0, 12, "ink caution"), path(_RAYS, "live"))
    return group(
        at(0, -3, circle(0, 0, 12, "ink shade"), glow),
        plate.words(lit, text(0, 25, style="name"), ("dark", "lit")),
        text(0, 38, "light 6", "note"),
    )


def _selector(plate: Plate, position: int) -> Element:
    """The source names no such dial: it gives the engineman only the light."""
    pointer = plate.moved("turn", position, path("M-3 0 L0 -21 L3 0 Z", "solid"), gain=55, zero=1)
    spots = (
        at(0, 0, circle(0, -25, 4, f"ink {name}"), then=f"rotate({55 * (i - 1)})")
        for i, name in enumerate(ASPECTS)
    )
    return group(
        at(0, 8, *spots, pointer),
        plate.words(position, text(0, 25, style="name"), ASPECTS),
        text(0, 38, "selector (our dial)", "note"),
    )


def cab_panel(scene: Scene, air: cab.AirChannels, x: float, y: float) -> Element:
    """392 px by DEEP, with its corner at `x`, `y` (px)."""
    plate, traces = scene.plate, scene.train.traces
    lit, held = plate.channel(traces[f"{LIGHT}/glow"]), plate.channel(traces[f"{BUTTON}/lever"])
    position = plate.channel(traces[f"{SELECTOR}/indication"])
    fittings = (
        at(52, 63, cab.gauges(scene, air)),
        at(330, 73, cab.brake_valve(plate, air)),
        at(44, 168, _light(plate, lit)),
        at(122, 168, _button(plate, plate.channel(traces["release button/position"]), "release 7")),
        at(218, 168, _button(plate, held, "button 8, on tender")),
        at(332, 168, _selector(plate, position)),
    )
    return panel(x, y, 392, DEEP, "In the cab", *fittings)

"""The upper-quadrant bars (Plate 11)."""

from xml.etree.ElementTree import Element

import numpy as np

from railway import panel
from railway.core.units import INCH
from railway.drawing.svg import at, box, circle, line, path, text
from rowell.drawings import parts, symbols
from rowell.drawings.channels import MachineChannels
from rowell.drawings.parts import label
from rowell.machines.loads import SUPPORTS
from rowell.machines.readings import has_failed

WIDTH, HEIGHT = 720, 440
STROKE = 64  # px
DOG, FOOT = 216, 346  # px down to dog 8, and to the foot of bar 3, at rest


def _lift(channels: MachineChannels, way: str, bar: int) -> int:
    """In strokes of bar 1."""
    return channels.share(f"{way} bar {bar}/lift", "quadrant_stroke")


def _bar_2(channels: MachineChannels, way: str, lost: float) -> Element:
    plate = channels.plate
    dog = channels.stroke(f"{way} dog 8")
    slack = channels.settings["quadrant_lost_motion"]
    cranked = channels.combined(lambda lift: np.maximum(1 - lift / slack, 0), f"{way} bar 2/lift")
    crank = plate.moved("turn", cranked, path("M0 -22 V0 H34", "heavy"), gain=-14)
    return plate.moved(
        "y",
        _lift(channels, way, 2),
        path(f"M382 190 H436 V490 H364 V{FOOT + lost} H382 Z", "ink iron"),
        box(382, DOG - 8, 46, 16, "blank"),
        plate.moved(
            "x", dog, box(383, DOG - 6, 36, 12, "ink hot"), circle(390, DOG, 3, "solid"), gain=-13
        ),
        at(422, DOG + 26, crank, parts.pivot(0, 0)),
        text(409, 310, "2", "name"),
        label(470, DOG - 22, "dog 8", (404, DOG - 5), "left"),
        label(470, DOG + 8, "bell crank 12", (440, DOG + 24), "left"),
        label(470, FOOT + 4, "shoulder", (380, FOOT + lost + 4), "left"),
        gain=-STROKE,
    )


def _bar_3(channels: MachineChannels, way: str, lost: float) -> Element:
    notch = DOG - lost + STROKE
    return channels.plate.moved(
        "y", _lift(channels, way, 3), line([(356, 190), (356, 0)], "heavy"),
        path(f"M330 186 H382 V{notch - 7} h-14 v14 h14 V{FOOT} H330 Z", "ink shade"),
        text(348, 326, "3", "name"), text(356, notch + 5, "9"), gain=-STROKE,
    )  # fmt: skip


def _bar_1(channels: MachineChannels, way: str, lost: float) -> Element:
    """Its cam plates reach across bar 3, and just clear the dog's pin when all three are up."""
    edge = DOG - lost - 8
    return channels.plate.moved(
        "y", _lift(channels, way, 1),
        path(f"M276 128 H330 V{FOOT} H348 V490 H276 Z", "ink iron"),
        path(f"M296 {edge - 66} H386 V{edge - 12} L372 {edge} H296 Z", "air"),
        *(circle(312, edge - y, 2.5, "solid") for y in (14, 52)), text(303, 310, "1", "name"),
        label(246, edge - 30, "cam plates 4", (296, edge - 34), "right"),
        label(246, FOOT + 4, "shoulder 15", (336, FOOT + 4), "right"), gain=-STROKE,
    )  # fmt: skip


def _readings(channels: MachineChannels, way: str) -> list[Element]:
    plate, inches = channels.plate, channels.settings["quadrant_stroke"] / INCH
    bars = {
        "bar 1, from the home": _lift(channels, way, 1),
        "bar 2, from the distant": _lift(channels, way, 2),
        "bar 3, to the board": _lift(channels, way, 3),
    }
    found = []
    for i, (name, channel) in enumerate(bars.items()):
        reading = text(16, 78 + 50 * i, style="name left")
        found.append(label(16, 60 + 50 * i, name, side="left"))
        found.append(plate.number(channel, reading, " in", gain=inches, digits=2))
    dog = channels.stroke(f"{way} dog 8")
    slot = plate.moved("fade", dog, text(16, 214, "dog 8 is in notch 9", "name left"))
    rows = [(name, f"{way} {name}/load", " lb", 0) for name in SUPPORTS]
    loads = label(550, 318, "bar 3 and the board bear on", side="left")
    return [*found, slot, loads, parts.readings(channels, 550, 342, 156, rows)]


def draw(channels: MachineChannels, way: str, x: float, y: float) -> Element:
    """The bars of one direction, with the panel's corner at `x` and `y` (px)."""
    if not channels.has_quadrants:
        none = text(WIDTH / 2, HEIGHT / 2, 'None: they come with boards = "upper-quadrant".')
        return panel(x, y, WIDTH, HEIGHT, "Upper-quadrant bars (Plate 11)", none)
    lost = channels.settings["quadrant_lost_motion"] / channels.settings["quadrant_stroke"] * STROKE
    spots = {"dog 8": (560, 90), "cam plates 4": (560, 110), "bell crank 12": (560, 130)}
    named = [label(x + 14, y + 4, part, side="left") for part, (x, y) in spots.items()
             if has_failed(channels.traces, f"{way} {part}")]  # fmt: skip
    return panel(
        x, y, WIDTH, HEIGHT, f"Upper-quadrant bars, {way}-bound (Plate 11)",
        _bar_3(channels, way, lost), _bar_2(channels, way, lost), _bar_1(channels, way, lost),
        box(0, 0, WIDTH, 27, "blank"), box(0, 412, WIDTH, 28, "blank"),
        parts.ground(442, DOG + 20, 40), label(488, DOG + 30, "plate 16a", side="left"),
        label(356, 430, "to the lazy levers of the home (1) and the distant (2)"),
        *_readings(channels, way), *named,
        parts.marks(channels, {f"{way} {part}": spot for part, spot in spots.items()}),
    )  # fmt: skip


def signal(channels: MachineChannels, way: str, x: float, y: float) -> Element:
    """The one board that the bars work. 362 px wide, and as deep as they are."""
    angle = channels.plate.number(channels.angle(f"{way} board"), text(0, 56), "°")
    post = at(0, 0, symbols.signal(channels, way), then="scale(3.2)")
    drawn = at(
        160, 360, post, parts.ground(-60, 0, 120), symbols.aspect(channels, way, 0, 36), angle
    )
    return panel(x, y, 362, HEIGHT, "The signal (Plate 1)", drawn)

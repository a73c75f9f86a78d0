"""The selector's five units (Plates 6 and 10), opened out side by side."""

from xml.etree.ElementTree import Element

import numpy as np

from railway import panel
from railway.core.units import POUND_FORCE
from railway.drawing.svg import at, box, circle, group, line, path, text
from rowell.drawings import parts, symbols
from rowell.drawings.channels import MachineChannels
from rowell.drawings.parts import label
from rowell.machines.selector import DIRECTIONS, SHOE_DOGS

WIDTH, HEIGHT = 720, 440
STROKE, THROW = 40, 13  # px: of a bar, and of the dog plates
TOP, FOOT = 100, 290  # of a bar at rest
_SIDE = {"west": -1, "east": 1}  # the way that a direction's dogs point


def _notch(edge: float, side: int, y: float) -> Element:
    """Cut into the face of a bar that lies on `side` of `edge`."""
    return path(f"M{edge - side * 0.8} {y - 8} h{side * 12} v16 h{-side * 12}", "ink blank")


def _dog(channels: MachineChannels, name: str, edge: float, y: float) -> Element:
    """A spring dog, which shoots past `edge` when it is engaged."""
    plate, side = channels.plate, _SIDE[name.split()[0]]
    engaged = channels.position(f"{name} dogs")
    bolt = plate.moved("x", engaged, box(-25, -6, 24, 12, "ink hot"), circle(-19, 0, 3.5, "solid"),
                       gain=11)  # fmt: skip
    spring = at(-41, 0, parts.spring(plate, engaged, 16, 11, 4))
    return at(edge, y, box(-42, -8, 42, 16, "blank"), spring, bolt, then=f"scale({side} 1)")


def _lip(edge: float, way: str, top: float) -> Element:
    """Lip L, as it stands when set for the west. It is long enough to follow the whole stroke."""
    x = edge + 1 if way == "west" else edge - 15
    return box(x, top, 3.5, 352 - top, "charged")


def _signal_bar(channels: MachineChannels, signal: str, x: float, y: float, sense: int) -> Element:
    side = _SIDE[signal.split()[0]]
    drawn = (
        line([(x + 15, TOP), (x + 15, -STROKE)], "heavy"),
        box(x, TOP, 30, FOOT - TOP, "ink shade"),
        _notch(x + 30 * (side < 0), side, y),
        text(x + 15, FOOT - 10, "B", "name"),
    )
    return channels.plate.moved("y", channels.stroke(f"{signal} bar"), *drawn, gain=sense * STROKE)


def _power_bar(channels: MachineChannels, unit: str, x: float, width: float, sense: int,
               *carried: Element) -> Element:  # fmt: skip
    bar = box(x, TOP, width, FOOT - TOP, "ink iron")
    name = text(x + width / 2, FOOT - 10, "A", "name")
    stroke = channels.stroke(f"{unit} shaft")
    return channels.plate.moved("y", stroke, bar, name, *carried, gain=sense * STROKE)


def _homes(channels: MachineChannels) -> list[Element]:
    """The east bar's notch starts a stroke above the west bar's, as that bar falls to clear."""
    has_shoe = not channels.is_single
    west = (_dog(channels, "west home", 80, 150), *[_notch(150, -1, 236)] * has_shoe)
    east = (_dog(channels, "east home", 320, 150), *[_notch(250, 1, 236 - STROKE)] * has_shoe)
    drawn = [
        _signal_bar(channels, "west home", 50, 150, -1),
        _signal_bar(channels, "east home", 320, 150, 1),
        _power_bar(channels, "home", 80, 70, -1, *west),
        _power_bar(channels, "home", 250, 70, 1, *east),
    ]
    if not has_shoe:
        return [*drawn, label(200, 200, "no shoe, with"), label(200, 214, "one instrument")]
    shoe = (
        box(150, 170, 100, 100, "ink shade"),
        line([(200, 270), (200, 380)], "heavy"),
        _dog(channels, "west shoe", 150, 236),
        _dog(channels, "east shoe", 250, 236),
        text(200, 196, "shoe", "name"),
    )
    lips = (_lip(150, "west", 180), _lip(250, "east", 180))
    return [
        *drawn,
        channels.plate.moved("y", channels.stroke("shoe"), *shoe, gain=-STROKE),
        channels.plate.moved("x", channels.stroke("selector shaft"), *lips, gain=THROW),
    ]


def _distants(channels: MachineChannels) -> list[Element]:
    dogs = (_dog(channels, "west distant", 520, 150), _dog(channels, "east distant", 620, 150))
    named = text(571, 126, "dogs D")
    return [
        _signal_bar(channels, "west distant", 490, 150, 1),
        _signal_bar(channels, "east distant", 620, 150, 1),
        _power_bar(channels, "distant", 520, 100, 1, *dogs, named),
    ]


def _dog_plates(channels: MachineChannels) -> Element:
    lips = [_lip(80, "west", 94), _lip(320, "east", 134)]
    lips += [_lip(520, "west", 134), _lip(620, "east", 134)]
    slide = box(66, 346, 560, 9, "charged")
    named = label(420, 250, "lip L", (521, 250), "right")
    shift = channels.stroke("selector shaft")
    return channels.plate.moved("x", shift, slide, *lips, named, gain=THROW)


def _names(channels: MachineChannels) -> list[Element]:
    heads = {"west home": 65, "east home": 335, "west distant": 505, "east distant": 635}
    found = [box(0, 0, WIDTH, 49, "blank"), box(0, 362, WIDTH, HEIGHT - 362, "blank")]
    for name, x in heads.items():
        found.append(_engaged(channels, name, x, 410))
        found += [text(x, 42, name, "name"), label(x, 394, f"{name} dogs")]
        found.append(_load(channels, x, 428, name))
    if not channels.is_single:
        dogs = (f"{way} shoe dogs/position" for way in DIRECTIONS)
        held = channels.combined(lambda west, east: west + 2 * east, *dogs)
        words = ("both out", "in the west bar", "in the east bar", "in both bars")
        found += [label(200, 394, "shoe dogs"), parts.says(channels.plate, held, 200, 410, words)]
        found.append(_load(channels, 200, 428, *SHOE_DOGS))
    return [
        *found, label(115, 376, "power bar 3"), label(285, 376, "power bar 2"),
        label(570, 376, "power bar 4"), label(420, 338, "dog plates C"),
    ]  # fmt: skip


def _load(channels: MachineChannels, x: float, y: float, *dogs: str) -> Element:
    """The most that any of these dogs bears."""
    loads = (f"{name} dogs/load" for name in dogs)
    most = channels.combined(lambda *each: np.abs(each).max(axis=0) / POUND_FORCE, *loads)
    return channels.plate.number(most, text(x, y), " lb on them")


def _engaged(channels: MachineChannels, name: str, x: float, y: float) -> Element:
    engaged = channels.position(f"{name} dogs")
    return parts.says(channels.plate, engaged, x, y, ("out", "in the notch"))


def draw(channels: MachineChannels, x: float, y: float) -> Element:
    """With its corner at `x` and `y` (px)."""
    spots = {
        "west home dogs": (92, 150), "east home dogs": (308, 150), "west shoe dogs": (162, 216),
        "east shoe dogs": (238, 216), "west distant dogs": (532, 150),
        "east distant dogs": (608, 150), "west dog plate": (90, 350), "east dog plate": (312, 350),
        "west home rod": (65, 56), "east home rod": (335, 56), "west distant rod": (505, 56),
        "east distant rod": (635, 56),
    }  # fmt: skip
    drawn = (*_homes(channels), *_distants(channels), _dog_plates(channels), *_names(channels))
    title = "The selector (Plates 6 and 10)"
    return panel(x, y, WIDTH, HEIGHT, title, *drawn, parts.marks(channels, spots))


def _post(channels: MachineChannels, way: str, x: float) -> Element:
    spots = {f"{way} home board": (0, -200), f"{way} distant board": (0, -116)}
    return at(
        x, 264, at(0, 0, symbols.signal(channels, way), then="scale(2.4)"),
        parts.ground(-40, 0, 100), label(10, 24, f"{way}-bound"),
        symbols.aspect(channels, way, 10, 42), parts.marks(channels, spots),
    )  # fmt: skip


def _track(channels: MachineChannels, name: str, x: float) -> Element:
    up = channels.plate.number(
        channels.crest(name), text(0, 40, style="name"), "% raised", gain=100
    )
    bars = symbols.instrument(channels, name, 60, 20)
    return at(
        x, 364, line([(-74, 4), (74, 4)], "thin"), bars, label(0, 22, f"instrument {name}"), up
    )


def outside(channels: MachineChannels, x: float, y: float) -> Element:
    """What the selector works. 362 px wide, and as deep as it is."""
    posts = (_post(channels, way, 76 + 170 * i) for i, way in enumerate(DIRECTIONS))
    names = channels.instruments
    track = (
        _track(channels, name, 181 + 176 * (i - (len(names) - 1) / 2))
        for i, name in enumerate(names)
    )
    return panel(x, y, 362, HEIGHT, "Signals (Plate 1) and instruments", group(*posts, *track))

"""Signals, each with its foot at the origin. Place, angle or a letter backs up every colour."""

from xml.etree.ElementTree import Element

from railway.core.aspects import ASPECTS
from railway.drawing.plate import Plate
from railway.drawing.svg import at, box, circle, group, line, path, text


def plan_symbol(plate: Plate, aspect: int) -> Element:
    """As on a signalling plan: an arm that lies level at stop, and stands upright at clear."""
    arms = (
        plate.when(
            aspect, i, at(0, -15, box(0, -2.5, 13, 5, f"ink {name}"), then=f"rotate({-45 * i})")
        )
        for i, name in enumerate(ASPECTS)
    )
    return group(line([(0, 0), (0, -15)]), *arms)


def _colour_light(plate: Plate, aspect: int) -> list[Element]:
    parts = [box(-9, -90, 18, 46, "ink iron", 9)]
    for i, name in enumerate(ASPECTS):
        y = -53 - 14 * i
        parts += [
            circle(0, y, 5.5, "ink blank"),
            plate.when(aspect, i, circle(0, y, 6, f"ink {name}")),
        ]
    return parts


def _searchlight(plate: Plate, aspect: int) -> list[Element]:
    lamps = (plate.when(aspect, i, circle(0, -70, 7, f"ink {a}")) for i, a in enumerate(ASPECTS))
    return [circle(0, -70, 14, "ink iron"), *lamps]


def _semaphore(plate: Plate, aspect: int) -> list[Element]:
    blade = group(path("M0 -4 H26 L31 0 L26 4 H0 Z", "ink stop"), path("M19 -4 l5 4 l-5 4", "ink"))
    lamps = (plate.when(aspect, i, circle(-7, -58, 5, f"ink {a}")) for i, a in enumerate(ASPECTS))
    return [
        *lamps,
        at(0, -64, plate.moved("turn", aspect, blade, gain=-45), circle(0, 0, 3, "solid")),
    ]


def mast(plate: Plate, aspect: int, kind: str = "colour-light") -> Element:
    """A signal about 90 px tall, which follows the channel `aspect`."""
    heads = {"colour-light": _colour_light, "searchlight": _searchlight, "semaphore": _semaphore}
    label = text(28 if kind == "semaphore" else 17, -80, style="name left")  # clear of a blade
    words = plate.words(aspect, label, [a.upper() for a in ASPECTS])
    post = line([(0, 0), (0, -64)], "heavy")
    return group(post, box(-6, -7, 12, 7, "ink iron"), *heads[kind](plate, aspect), words)

"""SVG elements. ElementTree escapes all text, so a user's words stay words."""

import re
from collections.abc import Iterable
from xml.etree.ElementTree import Element

from railway.circuits.spots import Point

_NOT_XML = re.compile("[\x00-\x1f\x7f-\x9f\ud800-\udfff\ufffe\uffff]")


def _written(value: object) -> str:
    return f"{round(value, 2):.10g}" if isinstance(value, float) else str(value)


def element(tag: str, style: str = "", *children: Element, **attributes: object) -> Element:
    """`style` is a list of classes from plate.css."""
    made = Element(tag, {key.replace("_", "-"): _written(v) for key, v in attributes.items()})
    if style:
        made.set("class", style)
    made.extend(children)
    return made


def group(*children: Element, style: str = "") -> Element:
    """Elements that are shown or moved together."""
    return element("g", style, *children)


def at(x: float, y: float, *children: Element, then: str = "") -> Element:
    """A group with its own origin, about which a child can turn."""
    return element("g", "", *children, transform=f"translate({x:.2f} {y:.2f}) {then}".strip())


def line(points: Iterable[Point], style: str = "ink") -> Element:
    """Straight from each point (px) to the next."""
    return element("polyline", style, points=" ".join(f"{x:.1f},{y:.1f}" for x, y in points))


def path(d: str, style: str = "ink") -> Element:
    """An outline, from SVG path data in px."""
    return element("path", style, d=d)


def box(x: float, y: float, w: float, h: float, style: str = "ink", corner: float = 0) -> Element:
    """A rectangle from its top left corner, all in px."""
    return element("rect", style, x=x, y=y, width=w, height=h, rx=corner)


def circle(x: float, y: float, r: float, style: str = "ink") -> Element:
    """Of radius `r`, all in px."""
    return element("circle", style, cx=x, cy=y, r=r)


def text(x: float, y: float, words: str = "", style: str = "") -> Element:
    """Centred, unless `style` has `left` or `right`."""
    made = element("text", style, x=x, y=y)
    made.text = _NOT_XML.sub("\ufffd", words)
    return made


def panel(x: float, y: float, w: float, h: float, title: str, *children: Element) -> Element:
    """A titled frame, which clips what is drawn in it."""
    inside = element("svg", "", *children, width=w, height=h)
    return at(x, y, inside, box(0, 0, w, h, "frame"), text(8, 16, title.upper(), "title left"))


def shortened(words: str, most: int) -> str:
    """Cut to `most` letters, with an ellipsis."""
    return words if len(words) <= most else f"{words[: most - 1]}…"

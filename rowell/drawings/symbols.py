"""Signals and track instruments, each with its foot on the origin. Scale them with `at`."""

import math
from xml.etree.ElementTree import Element

from railway.drawing.svg import at, box, circle, group, line, path, text
from rowell.drawings.channels import MachineChannels

_HOME = "M0 -4 L32 -5 V5 L0 4 Z"
_DISTANT = "M0 -4 L32 -5 L27 0 L32 5 L0 4 Z"  # a fishtail, so that colour need not tell them apart


def _board(channels: MachineChannels, channel: int, y: float, gain: float, home: bool) -> Element:
    blade = path(_HOME if home else _DISTANT, "ink stop" if home else "ink clear")
    parts = (blade, box(19, -3.6, 4, 7.2, "blank"), circle(-7, 0, 4, "ink iron"))
    return at(
        0, y, channels.plate.moved("turn", channel, *parts, gain=gain), circle(0, 0, 2, "solid")
    )


def signal(channels: MachineChannels, way: str) -> Element:
    """90 px high, with its boards to the right. It is of whichever kind the location has."""
    s = channels.settings
    if channels.has_quadrants:
        bar = channels.share(f"{way} bar 3/lift", "quadrant_stroke")
        boards = [_board(channels, bar, -58, -s["quadrant_angle"], True)]
    else:
        boards = [
            _board(
                channels,
                channels.stroke(f"{way} {name} board"),
                y,
                s["two_board_angle"],
                name == "home",
            )
            for name, y in (("home", -84), ("distant", -48))
        ]
    post = line([(0, 0), (0, -62 if channels.has_quadrants else -88)], "heavy")
    return group(post, box(-9, -14, 18, 14, "ink iron"), *boards)


def aspect(channels: MachineChannels, way: str, x: float, y: float, style: str = "name") -> Element:
    """The signal's meaning, in a word."""
    channel = channels.of(f"{way} signal/aspect")
    return channels.plate.words(channel, text(x, y, style=style), ("DANGER", "CAUTION", "CLEAR"))


def instrument(channels: MachineChannels, name: str, half: float = 22, rise: float = 8) -> Element:
    """Two bars, each `half` px long, whose crest stands `rise` px high when it is raised."""
    crest, slope = channels.crest(name), math.degrees(math.atan2(rise, half))
    length = math.hypot(half, rise)
    return group(*(
        at(
            side * half, 0,
            channels.plate.moved(
                "turn", crest, line([(0, 0), (-side * length, 0)], "live"), gain=side * slope
            ),
            circle(0, 0, 2.5, "ink blank"),
        )
        for side in (-1, 1)
    ))  # fmt: skip

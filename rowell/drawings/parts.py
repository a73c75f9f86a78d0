"""Springs, gears, magnets and labels, from which the machines are drawn."""

import math
from collections.abc import Mapping, Sequence
from xml.etree.ElementTree import Element

from railway import Plate
from railway.circuits.spots import Point
from railway.drawing.svg import at, box, circle, group, line, path, text
from rowell.drawings.channels import MachineChannels


def zigzag(length: float, width: float = 6, coils: int = 6, style: str = "ink") -> Element:
    """A spring along the x axis."""
    peaks = [(length * (i + 0.5) / (2 * coils), width * (-1) ** i) for i in range(2 * coils)]
    return line([(0, 0), *peaks, (length, 0)], style)


def spring(plate: Plate, channel: int, length: float, change: float, width: float = 6) -> Element:
    """One that grows by `change` px for each unit of the channel."""
    coils = zigzag(length, width, max(round(length / 14), 3))
    return plate.moved("width", channel, coils, gain=change / length, zero=-length / change)


def _polar(radius: float, turns: float) -> Point:
    return radius * math.sin(math.tau * turns), -radius * math.cos(math.tau * turns)


def gear(radius: float, teeth: int, style: str = "ink iron") -> Element:
    """A toothed wheel of `radius` (px), about the origin."""
    profile = ((-2.5, 0), (2.5, 0.2), (2.5, 0.5), (-2.5, 0.7))
    rim = [_polar(radius + r, (i + share) / teeth) for i in range(teeth) for r, share in profile]
    return group(line([*rim, rim[0]], style), circle(0, 0, 3, "solid"))


def ratchet(radius: float, teeth: int) -> Element:
    """A ratchet wheel of `radius` (px), about the origin."""
    rim = [_polar(radius + r, i / teeth) for i in range(teeth) for r in (-5, 0)]
    return group(line([*rim, rim[0]], "ink shade"), circle(0, 0, 3, "solid"))


def spiral(radius: float, wind: float, coils: float = 4) -> Element:
    """A clock spring, which draws in about its arbor as `wind` goes from 0 to 1."""
    shares = [i / 140 for i in range(141)]
    power = 0.45 + 2.2 * wind
    return line(_polar(4 + (radius - 4) * u**power, (coils + 2 * wind) * u) for u in shares)


def wound_spiral(plate: Plate, channel: int, radius: float, stages: int = 6) -> Element:
    """The channel is the share of its full wind."""
    # Each is a little low, so that a share that has been rounded down still reaches its stage.
    edges = [-9.0, *((i + 1) / stages - 1e-6 for i in range(stages - 1)), 9.0]
    return group(*(
        plate.when(channel, edges[i], spiral(radius, i / (stages - 1)), until=edges[i + 1] - 1e-9)
        for i in range(stages)
    ))  # fmt: skip


def pivot(x: float, y: float) -> Element:
    """A pin, at `x` and `y` (px)."""
    return group(circle(x, y, 4.5, "ink blank"), circle(x, y, 1.5, "solid"))


def ground(x: float, y: float, width: float) -> Element:
    """A fixed surface, hatched beneath."""
    hatch = " ".join(f"M{x + i + 5} {y} l-5 6" for i in range(0, int(width) - 3, 6))
    return group(line([(x, y), (x + width, y)]), path(hatch, "thin"))


def magnet(plate: Plate, channel: int) -> Element:
    """Two coils, with their poles on y = 0 and their yoke 32 px above. It says if it pulls."""
    coils = [box(x, -27, 16, 22, "ink shade", 2) for x in (-19, 3)]
    lit = [box(x, -27, 16, 22, "ink hot", 2) for x in (-19, 3)]
    turns = " ".join(f"M{x} {y} h16" for x in (-19, 3) for y in range(-23, -5, 4))
    core = path("M-15 0 V-32 H15 V0 H7 V-27 H-7 V0 Z", "ink iron")
    says = plate.words(channel, text(24, -12, style="small left"), ("off", "on"))
    return group(core, *coils, plate.when(channel, 1, *lit), path(turns, "thin"), says)


def label(x: float, y: float, words: str, to: Point | None = None, side: str = "") -> Element:
    """A name, with a leader to its part. `side` is "left" or "right" to align it there."""
    parts = [text(x, y, words, f"small {side}".strip())]
    if to:
        start = {"left": (x - 3, y - 4), "right": (x + 3, y - 4)}.get(side)
        parts.append(line([start or (x, y + (4 if to[1] > y else -12)), to], "thin"))
    return group(*parts)


def says(plate: Plate, channel: int, x: float, y: float, words: Sequence[str]) -> Element:
    """Whichever of `words` the channel numbers, at `x` and `y` (px)."""
    return plate.words(channel, text(x, y, style="name"), words)


def readings(
    channels: MachineChannels,
    x: float,
    y: float,
    width: float,
    rows: Sequence[tuple[str, str, str, int]],
) -> Element:
    """A table, `width` px wide. Each row is its words, its trace, a unit and a number of digits."""
    found = []
    for i, (words, name, unit, digits) in enumerate(rows):
        figure = text(width, 24 * i, style="name right")
        found.append(text(0, 24 * i, words, "left"))
        found.append(channels.plate.number(channels.of(name), figure, unit, digits=digits))
        found.append(line([(0, 24 * i + 7), (width, 24 * i + 7)], "thin"))
    return at(x, y, *found)


def cross() -> Element:
    """The mark of a fault."""
    return path("M-7 -7 L7 7 M-7 7 L7 -7", "fault")


def marks(channels: MachineChannels, spots: Mapping[str, Point]) -> Element:
    """A cross on each of these parts, once it has failed."""
    failed = ((channels.failed(part), spot) for part, spot in spots.items())
    plate = channels.plate
    return group(*(plate.when(c, 1, at(*spot, cross())) for c, spot in failed if c is not None))

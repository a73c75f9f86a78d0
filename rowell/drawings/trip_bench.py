"""The plates of the track instrument and of the engine machine, each on its own."""

import math
from xml.etree.ElementTree import Element

from railway import Plate, Settings, Traces, panel, show
from railway.core.units import FOOT, INCH
from railway.drawing.scene import WIDTH
from railway.drawing.svg import at, box, circle, line, path, text
from rowell.drawings import engine, instruments, parts
from rowell.drawings.channels import MachineChannels
from rowell.drawings.parts import label
from rowell.machines.engine import tripping_height

CLOSE_UP = 176  # px deep
HALF, RISE = 230, 48  # px: one bar, and the raised crest


def _plate(width: int, height: int, duration: float, title: str, ours: str) -> Plate:
    plate = Plate(width, height + 32, duration, title)
    credit = f"A reconstruction from Morgan's words. {ours} are assumed."
    plate.add(text(width / 2, height + 24, credit, "note"))
    return plate


def engine_plate(s: Settings, traces: Traces, duration: float) -> Plate:
    """The engine machine, moved by its `traces` for `duration` (s)."""
    ours = "The shapes, the forces, the bevel of the lugs and the heavy spring's place"
    plate = _plate(WIDTH, engine.HEIGHT, duration, "The engine machine", ours)
    plate.add(*engine.on_bench(MachineChannels(plate, traces, s)))
    return plate


def _scraper(channels: MachineChannels, name: str, up: float) -> Element:
    """With the plates behind it. `up` is in px to the metre of height."""
    plate, s = channels.plate, channels.settings
    place, along = channels.of(f"{name} scraper/place"), HALF / s["instrument_bar_length"]
    behind, foot = -s["scraper_lead"] * along, -s["locking_plate_height"] * up
    drawn = (
        path(f"M0 -72 V{-s['scraper_height'] * up - 2:.1f} h-10", "heavy"),
        box(behind - 4, -72, 8, 72 + foot, "charged", 3),
        box(behind - 14, -78, 28 - behind, 8, "ink shade"),
        label(8, -56, "scraper", side="left"),
        label(behind - 10, -56, "plates", side="right"),
    )
    moving = plate.moved("x", place, *drawn, gain=along * FOOT)
    return plate.when(place, -s["instrument_bar_length"] / FOOT - 1.9, moving, until=math.inf)


def _close_up(channels: MachineChannels, name: str, y: float) -> Element:
    plate, s = channels.plate, channels.settings
    up, height = RISE / s["instrument_rise"], channels.of(f"{name} bars/height")
    px, load, needed = up * INCH, channels.of(f"{name} bars/load"), tripping_height(s)
    bars = (
        at(k * HALF, 0, plate.moved("turn", height, line([(0, 0), (-k * HALF * 1.02, 0)], "live"),
                                    gain=k * math.degrees(px / HALF)), parts.pivot(0, 0))
        for k in (-1, 1)
    )  # fmt: skip
    # The bearing is drawn on a pedestal that the crank lifts, and is squeezed against it.
    given = channels.combined(lambda x: x / s["instrument_rise"], f"{name} spring bearing/travel")
    bearing = (
        at(0, 60, parts.spring(plate, given, 56, -RISE, 7), then="rotate(-90)"),
        box(-12, 60, 24, 5, "ink iron"),
        label(
            20,
            62,
            f"spring bearing, which gives at {show(s['depressing_force'], 'lbf')}",
            side="left",
        ),
        label(-20, 62, "the crank lifts this", side="right"),
    )
    weight = (
        path("M0 -42 V-5 M-6 -14 L0 -5 L6 -14", "heavy"),
        plate.number(load, text(10, -32, style="name left"), " lb"),
    )
    crest = (circle(0, 3, 5, "ink blank"), plate.when(load, 0.01, *weight, until=math.inf))
    drawn = (
        line([(-330, 0), (330, 0)], "thin"),
        line([(-330, -needed * up), (330, -needed * up)], "thin dashed"),
        label(-330, -needed * up - 5, f"trips above {show(needed, 'in', 2)}", side="left"),
        plate.moved("y", channels.of(f"{name}/height"), *bearing, gain=-px),
        *bars,
        plate.moved("y", height, *crest, gain=-px),
        _scraper(channels, name, up),
        label(-330, 44, "crest", side="left"),
        plate.number(height, text(-298, 44, style="name left"), " in", digits=2),
        parts.marks(channels, {f"{name} spring bearing": (0, 30)}),
    )
    slope = s["instrument_bar_length"] / s["instrument_rise"]
    note = text(682, 16, f"raised, they slope at 1 in {slope:.0f}", "note right")
    title = f"The bars of {name} (Plate 4)"
    return panel(6, y, instruments.WIDTH, CLOSE_UP, title, at(345, 104, *drawn), note)


def instrument_plate(s: Settings, traces: Traces, duration: float) -> Plate:
    """The instruments and what works them, moved by their `traces` for `duration` (s)."""
    top, each = instruments.HEIGHT + 6, CLOSE_UP + 6
    height = top + each * (1 if s.choice("instruments") == "single" else 2) - 6
    ours = "The shapes, heights, weights and times"
    plate = _plate(instruments.WIDTH + 12, height, duration, "The track instrument", ours)
    channels = MachineChannels(plate, traces, s)
    plate.add(instruments.wayside(channels, "west", 6, 6))
    for number, name in enumerate(channels.instruments):
        plate.add(_close_up(channels, name, top + 6 + number * each))
    return plate

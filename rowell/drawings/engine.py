"""The engine machine (Plate 13), and its meeting with an instrument (Plate 4)."""

import math
from collections.abc import Callable
from itertools import pairwise
from xml.etree.ElementTree import Element

import numpy as np

from railway import Settings, panel, show
from railway.core.units import FOOT, INCH, Vector
from railway.drawing import cab
from railway.drawing.svg import at, box, circle, group, line, path, text
from rowell.drawings import parts
from rowell.drawings.channels import MachineChannels
from rowell.drawings.parts import label
from rowell.machines import engine, instrument
from rowell.machines.readings import has_failed
from rowell.onboard.traces import CREEP, Encounter, encounters

WIDTH, HEIGHT = 392, 426
ALONG, UP = 26 / FOOT, 14 / INCH  # px to the metre in the meeting
PLUNGE = 16  # px
_SPOTS = {
    "poppet valve": (96, 100), "valve stem": (96, 128), "heavy spring": (96, 166),
    "valve lever": (150, 214), "plunger plate": (238, 330), "locking dogs": (222, 282),
    "lugs": (198, 270), "locking plate": (262, 372), "lock plate springs": (292, 216),
    "hand lever": (60, 262),
}  # fmt: skip

Course = Callable[[Encounter, Vector], tuple[Vector, Vector]]
"""At some times (s): how far the plates are past the crest, and its crank's height (m)."""


def window(s: Settings, speed: float) -> float:
    """Seconds either side of a crest, in which it is in sight at `speed` (m/s)."""
    reach = s["instrument_bar_length"] + s["scraper_lead"] + 14 * FOOT
    return reach / max(abs(speed), CREEP)


def _left(channels: MachineChannels, part: str) -> int:
    """1 while a part that has two positions is in the first: out, or risen."""
    return channels.combined(lambda position: 1 - position, f"{part}/position")


def _valve(channels: MachineChannels) -> Element:
    plate, s = channels.plate, channels.settings
    opened = channels.position("poppet valve")
    stem = (
        path("M80 104 L86 94 H106 L112 104 Z", "ink hot"),
        line([(96, 104), (96, 208)], "heavy"),
    )
    spring = at(96, 142, parts.spring(plate, opened, 44, 9, 12), then="rotate(90)")
    lever = plate.moved("turn", opened, path("M-70 -4 L-30 4 H30 L86 10", "heavy"), gain=-10)
    travel = f"gives {show(s['valve_spring_travel'], 'in')}"
    return group(
        path("M8 50 H116 V94 H106 M86 94 H76 V70 H8", "air"),
        label(60, 42, "train pipe"),
        plate.moved("y", opened, *stem, gain=12),
        spring,
        parts.ground(78, 136, 36),
        plate.moved("y", opened, box(82, 186, 28, 5, "ink solid"), gain=9),
        at(164, 214, lever, parts.pivot(0, 4)),
        plate.when(opened, 1, at(116, 102, cab.puff(), then="rotate(90)")),
        label(146, 88, "poppet valve", side="left"),
        label(116, 160, "heavy spring", side="left"),
        label(116, 174, travel, side="left"),
        label(74, 194, "collar", side="right"),
        label(164, 204, "lever"),
        plate.words(opened, text(146, 106, style="name left"), ("shut", "OPEN")),
        path("M96 226 V258 M96 258 L20 268", "heavy"),
        parts.pivot(72, 261),
        label(56, 288, "hand lever"),
    )


def _plates(channels: MachineChannels) -> Element:
    plate, s = channels.plate, channels.settings
    risen = _left(channels, "plunger plate")
    out = _left(channels, "locking dogs")
    unlocks = engine.tripping_height(s) - s["locking_plate_height"]
    lift = channels.combined(lambda height: height / unlocks, "locking plate/lift")
    dogs = (
        at(
            250 + side * 20,
            282,
            plate.moved("x", out, box(0, -6, 28, 12, "ink hot"), gain=-12),
            then=f"scale({side} 1)",
        )
        for side in (-1, 1)
    )
    holes = (path(f"M{250 + k * 10} 270 l{k * 12} 24 h{-k * 12} Z", "air") for k in (-1, 1))
    locking = plate.moved(
        "y", lift, path("M222 246 H278 V376 Q250 392 222 376 Z", "air"), *holes,
        *(at(x, 246, parts.zigzag(34, 4, 4), then="rotate(-90)") for x in (268, 278)), gain=-8,
    )  # fmt: skip
    plunger = path("M212 236 H244 V226 H256 V236 H288 V364 Q250 380 212 364 Z", "ink iron")
    frame = [path(f"M{250 + k * 39} 240 h{k * 18} V340 h{-k * 18} V292 h{k * 12} V275 h{-k * 12} Z",
                  "ink shade") for k in (-1, 1)]  # fmt: skip
    lead = f"{show(s['locking_plate_lead'], 'in')} lower"
    names = (
        label(176, 356, "plunger plate 1", (216, 352), "right"),
        label(176, 390, "locking plate 2,", (236, 378), "right"),
        label(176, 404, lead, side="right"),
        label(322, 292, "dogs", (284, 284), "left"),
        plate.words(out, text(322, 310, style="name left"), ("in", "OUT")),
    )
    return group(
        *frame, plate.moved("y", risen, plunger, *dogs, locking, *names, gain=-PLUNGE),
        label(318, 180, "two springs", (282, 206)), label(322, 252, "lug", (296, 270), "left"),
        label(322, 334, "frame", (300, 330), "left"),
    )  # fmt: skip


def machine(channels: MachineChannels, x: float, y: float) -> Element:
    """With its corner at `x` and `y` (px)."""
    drawn = (_plates(channels), _valve(channels), parts.marks(channels, _SPOTS))
    return panel(x, y, WIDTH, HEIGHT, "The engine machine (Plate 13)", *drawn)


def _passing(channels: MachineChannels, each: Encounter, course: Course) -> Element:
    plate, s = channels.plate, channels.settings
    span, bar = window(s, each.speed), s["instrument_bar_length"] * ALONG
    times = np.linspace(each.time - span, each.time + span, 121)
    pasts, offered = course(each, times)
    faults = frozenset(["scraper"] * has_failed(channels.traces, "scraper", each.time))
    sense = math.copysign(1, each.speed)
    heights = [
        instrument.ridden(s, high, sense * (past + s["scraper_lead"]), abs(each.speed), faults)
        for past, high in zip(pasts, offered, strict=True)
    ]
    crest = plate.smooth(times, np.array(heights) / INCH)
    gain = math.degrees(INCH * UP / bar)
    bars = (
        at(k * bar, 0, plate.moved("turn", crest, line([(0, 0), (-k * bar * 1.02, 0)], "live"),
                                   gain=k * gain), parts.pivot(0, 0))
        for k in (-1, 1)
    )  # fmt: skip
    reading = plate.number(crest, text(2, 22, style="name left"), " in", digits=2)
    drawn = (*bars, text(-4, 22, f"{each.name}:", "name right"), reading)
    return plate.moved("x", plate.smooth(times, pasts, 4), *drawn, gain=-ALONG)


def _truck(channels: MachineChannels) -> Element:
    plate, s = channels.plate, channels.settings
    lead, low, foot = (
        s["scraper_lead"] * ALONG,
        s["scraper_height"] * UP,
        s["locking_plate_height"] * UP,
    )
    risen = _left(channels, "plunger plate")
    scraper, gone = (
        path(f"M{lead:.1f} -88 V{-low - 1:.1f} h-10", "heavy"),
        channels.failed("scraper"),
    )
    plates = (
        box(-9, -foot - 46, 18, 46 - s["locking_plate_lead"] * UP, "ink iron"),
        box(-4, -foot - 40, 8, 40, "charged", 3),
    )
    travel = s["instrument_rise"] * UP - foot
    return group(
        plate.moved("y", risen, *plates, gain=-travel), box(-70, -100, lead + 110, 12, "ink shade"),
        box(-16, -92, 32, 36, "ink shade"), circle(0, -74, 4, "solid"),
        scraper if gone is None else plate.when(gone, 0, scraper),
        label(lead + 8, -66, "scraper D′", side="left"),
        label(-24, -66, "engine machine A′", side="right"),
        label(lead + 48, -90, "rear tender truck →", side="left"),
    )  # fmt: skip


def meeting(channels: MachineChannels, course: Course, x: float, y: float) -> Element:
    """690 px by 170, with its corner at `x` and `y` (px)."""
    plate, s, met = channels.plate, channels.settings, encounters(channels.traces)
    needed = -engine.tripping_height(s) * UP
    drawn = [
        line([(-400, 3), (400, 3)], "thin"),
        line([(-290, needed), (400, needed)], "thin dashed"),
    ]
    drawn.append(label(-286, needed - 5, f"trips above {show(-needed / UP, 'in', 2)}", side="left"))
    starts = [each.time - window(s, each.speed) for each in met]
    for each, (start, following) in zip(met, pairwise([*starts, math.inf]), strict=False):
        until = min(each.time + window(s, each.speed), following)
        drawn.append(plate.when(plate.time, start, _passing(channels, each, course), until=until))
    note = text(682, 16, f"heights are drawn {UP / ALONG:.1f} times too great", "note right")
    title = "Scraper and instrument (Plate 4)"
    return panel(x, y, 690, 170, title, at(300, 138, *drawn, _truck(channels)), note)

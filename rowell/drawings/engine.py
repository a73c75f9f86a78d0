"""The engine machine (Plate 13), and its meeting with an instrument (Plate 4)."""

import math
from collections.abc import Callable
from itertools import pairwise
from xml.etree.ElementTree import Element

import numpy as np

from railway.core.events import at as in_force
from railway.core.parameters import Settings
from railway.core.units import FOOT, INCH, show
from railway.drawing import cab
from railway.drawing.plate import Plate
from railway.drawing.svg import at, box, circle, group, line, panel, path, text
from rowell.drawings import parts
from rowell.drawings.parts import label
from rowell.machines import engine, instrument
from rowell.machines.engine import EngineMachineState
from rowell.onboard.equipment import EngineRecord, Passage

WIDTH, HEIGHT = 392, 426
ALONG, UP = 26 / FOOT, 14 / INCH  # px to the metre in the meeting
PLUNGE = 16  # px
_SPOTS = {
    "poppet valve": (96, 100), "valve stem": (96, 128), "heavy spring": (96, 166),
    "valve lever": (150, 214), "plunger plate": (238, 330), "locking dogs": (222, 282),
    "lugs": (198, 270), "locking plate": (262, 372), "lock plate springs": (292, 216),
    "hand lever": (60, 262),
}  # fmt: skip

Course = Callable[[Passage, float], tuple[float, float]]
"""At a time (s): how far the plates are past a passage's crest, and its crank's height (m)."""


def window(s: Settings, passage: Passage) -> float:
    """Seconds either side of a passage, in which the instrument is in sight."""
    reach = s["instrument_bar_length"] + s["scraper_lead"] + 14 * FOOT
    return reach / max(abs(passage.speed), 0.5)


def _state(
    plate: Plate, record: EngineRecord, reading: Callable[[EngineMachineState], float]
) -> int:
    return plate.steps((time, reading(machine)) for time, machine in record.states)


def _lift(plate: Plate, s: Settings, record: EngineRecord) -> int:
    """How far an instrument has raised the locking plate, as a share of what frees the dogs."""
    low, points = s["locking_plate_height"], [(0.0, 0.0)]
    for each in record.passages:
        if each.met > low and in_force(record.states, each.time).lifts(s):
            share = min((each.met - low) / (engine.tripping_height(s) - low), 1)
            lasts = s["instrument_bar_length"] * (1 - low / each.met) / max(abs(each.speed), 0.5)
            points += [(each.time - lasts, 0), (each.time, share), (each.time + lasts, 0)]
    return plate.through(sorted(points))


def _valve(plate: Plate, s: Settings, record: EngineRecord) -> Element:
    opened = _state(plate, record, lambda machine: machine.valve_open)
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


def _plates(plate: Plate, s: Settings, record: EngineRecord) -> Element:
    risen = _state(plate, record, lambda machine: not machine.plunger_held)
    out = _state(plate, record, lambda machine: not machine.dogs_in)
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
        "y", _lift(plate, s, record), path("M222 246 H278 V376 Q250 392 222 376 Z", "air"), *holes,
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


def machine(plate: Plate, s: Settings, record: EngineRecord, x: float, y: float) -> Element:
    def mark(part: str) -> Element:
        failed = _state(plate, record, lambda each: part in each.faults)
        return plate.when(failed, 1, at(*_SPOTS[part], parts.cross()))

    marks = (mark(part) for part in _SPOTS if part in record.states[-1][1].faults)
    drawn = (_plates(plate, s, record), _valve(plate, s, record), *marks)
    return panel(x, y, WIDTH, HEIGHT, "The engine machine (Plate 13)", *drawn)


def _passing(
    plate: Plate, s: Settings, record: EngineRecord, each: Passage, course: Course
) -> Element:
    span, bar = window(s, each), s["instrument_bar_length"] * ALONG
    times = np.linspace(each.time - span, each.time + span, 121)
    pasts, offered = zip(*(course(each, float(time)) for time in times), strict=True)
    faults = in_force(record.states, each.time).faults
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


def _truck(plate: Plate, s: Settings, record: EngineRecord) -> Element:
    lead, low, foot = (
        s["scraper_lead"] * ALONG,
        s["scraper_height"] * UP,
        s["locking_plate_height"] * UP,
    )
    risen = _state(plate, record, lambda each: not each.plunger_held)
    fitted = _state(plate, record, lambda each: "scraper" not in each.faults)
    plates = (
        box(-9, -foot - 46, 18, 46 - s["locking_plate_lead"] * UP, "ink iron"),
        box(-4, -foot - 40, 8, 40, "charged", 3),
    )
    travel = s["instrument_rise"] * UP - foot
    return group(
        plate.moved("y", risen, *plates, gain=-travel), box(-70, -100, lead + 110, 12, "ink shade"),
        box(-16, -92, 32, 36, "ink shade"), circle(0, -74, 4, "solid"),
        plate.when(fitted, 1, path(f"M{lead:.1f} -88 V{-low - 1:.1f} h-10", "heavy")),
        label(lead + 8, -66, "scraper D′", side="left"),
        label(-24, -66, "engine machine A′", side="right"),
        label(lead + 48, -90, "rear tender truck →", side="left"),
    )  # fmt: skip


def meeting(
    plate: Plate, s: Settings, record: EngineRecord, course: Course, x: float, y: float
) -> Element:
    """690 px by 170."""
    needed = -engine.tripping_height(s) * UP
    drawn = [
        line([(-400, 3), (400, 3)], "thin"),
        line([(-290, needed), (400, needed)], "thin dashed"),
    ]
    drawn.append(label(-286, needed - 5, f"trips above {show(-needed / UP, 'in', 2)}", side="left"))
    starts = [each.time - window(s, each) for each in record.passages]
    for each, (start, following) in zip(
        record.passages, pairwise([*starts, math.inf]), strict=False
    ):
        until = min(each.time + window(s, each), following)
        drawn.append(
            plate.when(plate.time, start, _passing(plate, s, record, each, course), until=until)
        )
    note = text(682, 16, f"heights are drawn {UP / ALONG:.1f} times too great", "note right")
    title = "Scraper and instrument (Plate 4)"
    return panel(x, y, 690, 170, title, at(300, 138, *drawn, _truck(plate, s, record)), note)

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
PLUNGE = 20  # px, for the whole fall of the lever
ARM = 77  # px, of the lever
_SPOTS = {
    "poppet valve": (96, 100), "valve stem": (96, 120), "heavy spring": (96, 156),
    "valve lever": (140, 222), "plunger plate": (217, 330), "locking dogs": (218, 282),
    "lugs": (202, 266), "locking plate": (250, 320), "lock plate springs": (274, 222),
    "hand lever": (44, 274), engine.FOOT: (250, 382),
}  # fmt: skip
# Each part, the quantity that is its travel, and those of its forces with what each is.
_READINGS = (
    ("poppet valve", "lift", (("poppet valve/air force", "from the air"),
                              ("poppet valve/seat force", "on its seat"))),
    ("heavy spring", "expansion", (("heavy spring/force", "in it"),
                                   ("collar/force", "on its collar"))),
    ("valve lever", "fall", (("valve lever/force", "under the stem"),
                             ("hand lever/force", "on the hand lever"))),
    ("plunger plate", "rise", (("lugs/force", "on the lugs"), ("plunger plate/blow", "of blow"))),
    ("locking dogs", "travel", (("locking dogs/thrust", "wedging them out"),)),
    ("locking plate", "lift", (("lock plate springs/force", "from its springs"),
                               ("locking plate/force", "lifting it"))),
)  # fmt: skip

Course = Callable[[Encounter, Vector], tuple[Vector, Vector]]
"""At some times (s): how far the plates are past the crest, and its crank's height (m)."""


def window(s: Settings, speed: float) -> float:
    """Seconds either side of a crest, in which it is in sight at `speed` (m/s)."""
    reach = s["instrument_bar_length"] + s["scraper_lead"] + 14 * FOOT
    return reach / max(abs(speed), CREEP)


def _left(channels: MachineChannels, part: str) -> int:
    """1 while a part that has two positions is in the first: out, or risen."""
    return channels.combined(lambda position: 1 - position, f"{part}/position")


def _scale(s: Settings) -> float:
    """Px to the inch, of travel at the valve's end of the lever."""
    return PLUNGE * INCH / (s["valve_spring_travel"] + s["poppet_lift"])


def _valve(channels: MachineChannels) -> Element:
    plate, s, px = channels.plate, channels.settings, _scale(channels.settings)
    opened, lift = channels.position("poppet valve"), channels.of("poppet valve/lift")
    fall, gap = channels.of("valve lever/fall"), px * s["valve_spring_travel"] / INCH
    coils = parts.spring(plate, channels.of("heavy spring/expansion"), 46, px, 11)
    stem = (
        path("M80 104 L86 94 H106 L112 104 Z", "ink hot"),
        line([(96, 104), (96, 186 + gap)], "heavy"),
        box(82, 128, 28, 5, "ink solid"),
        at(96, 133, coils, then="rotate(90)"),
        box(88, 183 + gap, 16, 5, "ink hot"),
        label(66, 190 + gap, "collar", (87, 186 + gap), "right"),
    )
    cup = path("M92 179 H78 V218 H114 V179 H100 V183 H110 V214 H82 V183 H92 Z", "ink iron")
    lever = path(f"M{-ARM - 8} -1 L-40 4 H40 L{ARM} 0", "heavy")
    handle = (path("M96 225 V262 L20 272", "heavy"), label(56, 292, "hand lever"))
    venting = channels.combined(
        lambda up, pipe, balance: (up > 0) | (pipe > 0) & (balance == 0),  # or past a broken poppet
        "poppet valve/lift", "engine/pipe", "poppet valve/balance",
    )  # fmt: skip
    reseated = label(194, 106, "but reseated, with the pipe low", side="left")
    puff = at(116, 102, cab.puff(), then="rotate(90)")
    return group(
        path("M8 50 H116 V94 H106 M86 94 H76 V70 H8", "air"),
        label(36, 42, "train pipe"),
        plate.number(channels.of("engine/pipe"), text(70, 42, style="name left"), " psi"),
        plate.moved("y", fall, cup, gain=px),
        plate.moved("y", lift, *stem, gain=px),
        at(173, 222, plate.moved("turn", fall, lever, gain=-math.degrees(px / ARM))),
        parts.pivot(173, 224),
        plate.when(venting, 0.5, puff, until=1),
        plate.when(opened, 1, plate.when(venting, 0, reseated)),
        label(146, 88, "poppet valve", side="left"),
        label(122, 152, "heavy spring,", side="left"),
        label(122, 166, f"which gives {show(s['valve_spring_travel'], 'in')}", side="left"),
        label(173, 210, "lever"),
        plate.words(opened, text(146, 106, style="name left"), ("shut", "OPEN")),
        plate.moved("y", fall, *handle, gain=px),
    )


def _plates(channels: MachineChannels) -> Element:
    plate, s = channels.plate, channels.settings
    risen, px = channels.of("plunger plate/rise"), _scale(s) / s["valve_leverage"]
    out, drawn = (
        _left(channels, "locking dogs"),
        channels.share("locking dogs/travel", "dog_engagement"),
    )
    bevel = min(12 * math.tan(math.radians(s["lug_bevel"])), 10)
    dog = f"M0 -7 H19 L31 {bevel - 7:.1f} V6 H0 Z"
    unlocks = engine.tripping_height(s) - s["locking_plate_height"]
    lift = channels.combined(lambda height: height / unlocks, "locking plate/lift")
    dogs = (
        at(
            250 + side * 20,
            282,
            plate.moved("x", drawn, path(dog, "ink hot"), gain=-12),
            then=f"scale({side} 1)",
        )
        for side in (-1, 1)
    )
    holes = (path(f"M{250 + k * 10} 270 l{k * 12} 24 h{-k * 12} Z", "air") for k in (-1, 1))
    locking = plate.moved(
        "y", lift, path("M222 246 H278 V376 Q250 392 222 376 Z", "air"), *holes, gain=-8
    )
    squeeze = channels.combined(
        lambda rise, up: px * rise / INCH + 8 * up / unlocks,
        "plunger plate/rise",
        "locking plate/lift",
    )
    springs = [
        at(x, 186, parts.spring(plate, squeeze, 60, -1, 4), then="rotate(90)") for x in (266, 277)
    ]
    plunger = path("M212 236 H244 V216 H256 V236 H288 V364 Q250 380 212 364 Z", "ink iron")
    notch = f"M39 240 h20 V340 h-20 V290 h12 V{275 + bevel:.1f} L39 275 Z"
    frame = [at(250, 0, path(notch, "ink shade"), then=f"scale({k} 1)") for k in (-1, 1)]
    lead = f"{show(s['locking_plate_lead'], 'in')} lower"
    names = (
        label(176, 356, "plunger plate 1", (216, 352), "right"),
        label(176, 390, "locking plate 2,", (236, 378), "right"),
        label(176, 404, lead, side="right"),
        label(322, 292, "dogs", (284, 284), "left"),
        plate.words(out, text(322, 310, style="name left"), ("in", "OUT")),
    )
    return group(
        *frame, plate.moved("y", risen, plunger, *dogs, locking, *names, gain=-px),
        *springs, line([(256, 186), (288, 186)], "heavy"),
        label(300, 204, "two springs", side="left"), label(322, 246, "lug", (296, 266), "left"),
        label(322, 338, "frame", (300, 332), "left"),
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
        line([(-400, needed), (400, needed)], "thin dashed"),
    ]
    drawn.append(label(382, needed - 5, f"trips above {show(-needed / UP, 'in', 2)}", side="right"))
    starts = [each.time - window(s, each.speed) for each in met]
    for each, (start, following) in zip(met, pairwise([*starts, math.inf]), strict=False):
        until = min(each.time + window(s, each.speed), following)
        drawn.append(plate.when(plate.time, start, _passing(channels, each, course), until=until))
    note = text(682, 16, f"heights are drawn {UP / ALONG:.1f} times too great", "note right")
    title = "Scraper and instrument (Plate 4)"
    return panel(x, y, 690, 170, title, at(300, 138, *drawn, _truck(channels)), note)


def _readings(channels: MachineChannels, x: float, y: float) -> Element:
    plate, rows = channels.plate, []
    for number, (part, travel, forces) in enumerate(_READINGS):
        down = 52 + 34 * number
        moved = channels.of(f"{part}/{travel}")
        rows += [
            text(16, down, part, "left"),
            plate.number(moved, text(186, down, style="name right"), " in", digits=2),
            label(192, down, travel, side="left"),
        ]
        rows += [line([(16, down - 22), (674, down - 22)], "frame")] * bool(number)
        for across, (name, what) in zip((350, 552), forces, strict=False):
            force = plate.number(channels.of(name), text(across, down, style="name right"), " lb")
            rows += [force, label(across + 6, down, what, side="left")]
    return panel(x, y, 690, HEIGHT - 176, "Travel and force", *rows)


def on_bench(channels: MachineChannels) -> tuple[Element, ...]:
    """The machine, its readings, and instruments that pass it at an even speed."""

    def course(met: Encounter, times: Vector) -> tuple[Vector, Vector]:
        return (times - met.time) * met.speed, np.full_like(times, met.offered)

    return meeting(channels, course, 6, 6), _readings(channels, 6, 182), machine(channels, 702, 6)

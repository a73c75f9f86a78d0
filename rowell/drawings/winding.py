"""The treadle, the rack and the three cylinders with their governors (Plates 6 to 8)."""

import math
from itertools import pairwise
from xml.etree.ElementTree import Element

import numpy as np

from railway import panel
from railway.core.units import from_si
from railway.drawing.svg import at, box, circle, group, line, path, text
from rowell.drawings import parts
from rowell.drawings.channels import MachineChannels
from rowell.drawings.parts import label, says
from rowell.machines.governor import governor_of
from rowell.machines.readings import strokes

HEIGHT = 340
PUMP = 0.2  # s: the longest that a wheel is drawn pressing the treadle, or leaving it
D = 176  # px down to the main winding shaft
_CYLINDERS = {"home": ("E", 470, 56), "distant": ("F", 696, 44), "selector": ("G", 910, 32)}


def _rack_stroke(channels: MachineChannels) -> int:
    """1 at the top, where a wheel puts it and where dog T may hold it. A stroke takes no time."""
    dog, worked = channels.traces["dog T/position"], set(strokes(channels.traces))
    points = [(0.0, dog.first)]
    for time, following in pairwise([*sorted({*worked, *dog.when("out")}), math.inf]):
        points.append((max(time - PUMP, points[-1][0]), points[-1][1]))
        points.append((time, 1.0))
        rests = float(time in worked and dog.at(time))
        points.append((time + min(PUMP, (following - time) / 2), rests))
    return channels.plate.through(points)


def _treadle(channels: MachineChannels, rack: int) -> Element:
    plate = channels.plate
    lever = (line([(-120, 0), (130, 0)], "heavy"), box(-150, -16, 70, 16, "ink hot", 3))
    pressed = plate.steps(
        point
        for t in strokes(channels.traces)
        for point in ((t - 0.04, 0), (t - 0.03, 1), (t + 0.03, 0))
    )
    wheel = (circle(50, 231, 34, "ink shade"), circle(50, 231, 29, "thin"), parts.pivot(50, 231))
    return group(
        box(8, 266, 88, 8, "ink iron"),
        at(166, 266, plate.moved("turn", rack, *lever, gain=-8), parts.pivot(0, 0)),
        plate.when(pressed, 1, *wheel),
        label(10, 156, "the next wheel must press with", side="left"),
        plate.number(channels.of("treadle/force"), text(10, 174, style="name left"), " lb"),
        label(52, 304, "treadle bar"), label(166, 288, "shaft A"),
        label(232, 288, "arm C"), label(140, 250, "winding lever"),
    )  # fmt: skip


def _motor(channels: MachineChannels) -> Element:
    armature = channels.plate.moved(
        "turn", channels.angle("home cylinder"), parts.gear(20, 8), gain=3
    )
    body = (box(-44, -32, 88, 64, "ink shade", 14), armature, parts.ground(-48, 32, 96))
    return group(
        line([(150, 266), (296, 266)], "heavy"), at(130, 266, *body), label(130, 224, "motor")
    )


def _rack(channels: MachineChannels, rack: int) -> Element:
    plate = channels.plate
    teeth = path(" ".join(f"M302 {y} l6 2 v3 l-6 2" for y in range(136, 226, 10)), "ink iron")
    bar = (path("M290 104 H302 V268 H290 V126 h7 v-12 h-7 Z", "ink iron"), teeth)
    held = channels.position("dog T")
    dog = plate.moved("x", held, box(250, 97, 32, 10, "ink hot"), gain=14)
    ratchet = plate.moved("turn", channels.angle("home cylinder"), parts.ratchet(20, 12))
    pawl = plate.moved("turn", rack, parts.gear(34, 20), path("M-12 -27 L6 -19", "heavy"), gain=30)
    return group(
        plate.moved("y", rack, *bar, gain=-18), dog,
        at(342, D, pawl, ratchet),
        label(284, 190, "rack B", side="right"), label(240, 106, "dog T", side="right"),
        says(plate, held, 226, 130, ("rack free", "rack held up")),
        label(350, 228, "gear, ratchet"), label(1056, D - 8, "shaft D"),
    )  # fmt: skip


def _clutch(channels: MachineChannels, name: str) -> Element:
    plate = channels.plate
    depth = channels.settings["clutch_depth"]
    out = channels.combined(lambda run: np.minimum(run / depth, 1), f"{name} clutch/travel")
    engaged = channels.position(f"{name} clutch")
    jaw = path("M12 -11 H32 V11 H12 V4 H6 V-4 H12 Z", "ink hot")
    return at(
        0, D, plate.moved("x", out, jaw, gain=12),
        at(74, 0, parts.spring(plate, out, 42, -12), then="scale(-1 1)"),
        box(74, -9, 5, 18, "solid"), label(14, 27, "clutch I, spring J", side="left"),
        plate.words(engaged, text(-14, 18, style="name right"), ("out", "in")),
    )  # fmt: skip


def _governor(channels: MachineChannels, name: str) -> Element:
    """The hollow shaft runs out along its screw as the spring is wound, and back as it is spent."""
    plate, sizes, home = channels.plate, governor_of(channels.settings, name), name == "home"
    sleeve = (box(-62, -6, 62, 12, "ink shade"), circle(2, 0, 5, "ink solid"))
    whole = sizes.gap + sizes.working_travel
    full = channels.combined(lambda run: run / whole, f"{name} hollow shaft/travel")
    tipped = channels.combined(
        lambda pull: pull / sizes.lever_p / sizes.working_travel, f"{name} lever P/travel"
    )
    lever = plate.moved("turn", tipped, line([(0, 14), (0, -22)], "heavy"), gain=16, high=18)
    return at(
        0, 238, at(-64, 0, parts.zigzag(70, 4, 9)), box(-68, -9, 4, 18, "solid"),
        channels.plate.moved("x", full, *sleeve, gain=62, high=70), at(68, 0, lever),
        label(0, 28, "governor U, to dog T" if home else "screw M, bead N, lever P"),
    )  # fmt: skip


def _cylinder(channels: MachineChannels, name: str) -> Element:
    plate, (letter, x, radius) = channels.plate, _CYLINDERS[name]

    def reading(field: str) -> int:
        return channels.of(f"{name} cylinder/{field}")

    full = channels.of(f"{name} cylinder/wound", 0.01)
    case = plate.moved(
        "turn", channels.angle(f"{name} cylinder"), parts.gear(radius + 5, radius // 2)
    )
    arbor = plate.moved("turn", channels.angle(f"{name} shaft"), line([(0, 0), (0, 14)], "live"))
    inside = (circle(0, 0, radius - 1, "ink blank"), parts.wound_spiral(plate, full, radius - 2))
    return at(
        x,
        0,
        at(0, D - 22 - radius, case, *inside, arbor),
        box(-6, D - 16, 12, 32, "ink iron"),
        *([_clutch(channels, name)] if name != "home" else []),
        _governor(channels, name),
        text(radius + 14, D - 26 - radius, letter, "name left"),
        text(radius + 14, D - 10 - radius, name, "left"),
        plate.number(reading("turns"), text(0, 292, style="name"), " turns", digits=2),
        plate.number(reading("torque"), text(0, 310), " lb·ft of torque"),
        plate.number(reading("energy"), text(0, 328), " ft·lb stored"),
    )


def draw(channels: MachineChannels, x: float, y: float) -> Element:
    """As wide as a plate."""
    rack, s = _rack_stroke(channels), channels.settings
    spots = {"winding drive": (210, 266), "winding pawl": (340, D - 22), "dog T": (266, 102)}
    for name, (_, across, radius) in _CYLINDERS.items():
        spots |= {
            f"{name} power spring": (across, D - 22 - radius),
            f"{name} cylinder ratchet": (across - radius, D - 22 - radius),
            f"{name} clutch spring": (across + 58, D),
            f"{name} governor": (across, 238),
        }
    by_motor = s.choice("winding") == "motor"
    travel = f"A wheel presses it {from_si(s['treadle_travel'], 'in'):g} in (assumed)."
    return panel(
        x,
        y,
        1088,
        HEIGHT,
        "Winding and governors (Plates 6 to 8)",
        line([(342, D), (1076, D)], "heavy"),
        _motor(channels)
        if by_motor
        else group(_treadle(channels, rack), text(10, 330, travel, "note left")),
        _rack(channels, rack),
        *(_cylinder(channels, name) for name in _CYLINDERS),
        parts.marks(channels, spots),
    )

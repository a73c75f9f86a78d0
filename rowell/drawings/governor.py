"""The distant cylinder's governor (Plate 8), seen from the side, with its gears edge on."""

import math
from typing import NamedTuple
from xml.etree.ElementTree import Element

import numpy as np

from railway import panel
from railway.core.units import Vector
from railway.drawing.svg import at, box, circle, group, line, path, text
from rowell.drawings import parts
from rowell.drawings.channels import MachineChannels
from rowell.drawings.parts import label, says
from rowell.machines.governor import Governor, governor_of

HEIGHT = 372
SCREW, ARBOR, D = 78, 168, 288  # px down to the three axes
# In px: the hollow shaft's free run; the top of lever R, until the yoke meets the cams; the clutch.
RUN, SLACK, THROW = 88, 10, 12
NUDGE = SLACK + THROW
FORK, TOP = 470, 218  # px across to lever R, and down to its top
_SHAFT, _LEVER, _CLUTCH = (
    f"distant {part}/travel" for part in ("hollow shaft", "lever P", "clutch")
)
_READINGS = (
    ("the hollow shaft has run", _SHAFT, " in", 2),
    ("from yoke Q to the cams", "distant yoke Q/gap", " in", 3),
    ("clutch I has moved", _CLUTCH, " in", 3),
    ("spring J presses with", "distant clutch spring/force", " lb", 1),
    ("bead N presses with", "distant bead N/force", " lb", 1),
)
_STEPS = (
    "1. Gear H winds the case of cylinder F.",
    "2. The case turns gear L, which screws the",
    "hollow shaft to the right.",
    "3. Near full, bead N tips lever P, and yoke Q",
    "comes up to the cams.",
    "4. They force fork R over, and clutch I is out.",
    "5. As the spring is spent, gear S turns screw M",
    "and draws the hollow shaft back.",
)


def _gear(x: float, top: float, foot: float) -> Element:
    teeth = " ".join(f"M{x} {y} h14" for y in range(int(top) + 6, int(foot), 6))
    return group(box(x, top, 14, foot - top, "ink iron"), path(teeth, "thin"))


class _Scale(NamedTuple):
    """From travels (m) to px. The levers' small motions are drawn larger than the screw's."""

    sizes: Governor

    def nudge(self, pull: Vector) -> Vector:
        """Of lever P."""
        g = self.sizes
        touches = g.clearance * (1 + g.lever_r) / g.lever_r
        return np.interp(pull, [0, touches, g.working_travel * g.lever_p], [0, SLACK, NUDGE])

    def run(self, shaft: Vector, pull: Vector) -> Vector:
        """Of the hollow shaft."""
        free = np.minimum(shaft / self.sizes.gap, 1) if self.sizes.gap > 0 else 1.0
        return np.asarray(RUN * free + self.nudge(pull))

    def out(self, clutch: Vector) -> Vector:
        """Of the clutch, as a share of its throw."""
        return np.minimum(clutch / self.sizes.depth, 1)

    def lean(self, pull: Vector, clutch: Vector) -> Vector:
        """Of lever R, in degrees."""
        return np.asarray(-np.degrees((self.nudge(pull) + THROW * self.out(clutch)) / (D - TOP)))


def _cylinder(channels: MachineChannels) -> Element:
    turns = channels.of("distant cylinder/turns")
    return group(
        line([(30, ARBOR), (400, ARBOR)], "heavy"), box(200, ARBOR - 42, 160, 84, "ink shade", 6),
        _gear(100, 108, 228), _gear(360, 108, 228), text(280, ARBOR - 6, "cylinder F", "name"),
        channels.plate.number(turns, text(280, ARBOR + 16), " turns", digits=2),
        label(56, ARBOR - 10, "its shaft"),
    )  # fmt: skip


def _screw(channels: MachineChannels, scale: _Scale) -> Element:
    sleeve = (
        box(270, SCREW - 9, 220, 18, "ink shade"), line([(490, SCREW), (580, SCREW)], "heavy"),
        circle(580, SCREW, 7, "ink hot"),
        label(526, SCREW + 20, "shaft O"), label(568, SCREW - 16, "bead N"),
    )  # fmt: skip
    run = channels.combined(scale.run, _SHAFT, _LEVER)
    return group(
        at(114, SCREW, parts.zigzag(180, 5, 18)),
        channels.plate.moved("x", run, *sleeve, zero=RUN + NUDGE),
        _gear(100, 48, 108), _gear(360, 48, 108), label(94, SCREW + 4, "gear S", side="right"),
        label(367, 42, "gear L"), label(146, SCREW - 16, "screw M"),
        label(310, SCREW - 16, "hollow shaft"),
    )  # fmt: skip


def _levers(channels: MachineChannels, scale: _Scale, out: int) -> Element:
    """Lever R floats: P draws its top, spring J holds its fork, and the cams bear on its middle."""
    plate, long, half = channels.plate, D - TOP, (TOP - SCREW) / 2
    nudge, post = channels.combined(scale.nudge, _LEVER), 587 - NUDGE
    lean = channels.combined(scale.lean, _LEVER, _CLUTCH)
    tipped = line([(0, -half - 8), (0, half)], "heavy")
    fork = (
        path(f"M0 {-long} V-16 M-5 -6 V-16 H5 V-6", "heavy"),
        circle(0, -long / 2, 6, "ink hot"),
    )
    return group(
        at(post, SCREW + half, plate.moved("turn", nudge, tipped, gain=math.degrees(1 / half)),
           parts.pivot(0, 0)),
        plate.moved("x", nudge, line([(FORK, TOP), (post, TOP)]), gain=-1),
        plate.moved("x", out, at(FORK, D, plate.moved("turn", lean, *fork)), gain=THROW),
        label(post + 14, SCREW + half + 4, "lever P", side="left"),
        label(FORK + 16, TOP + 34, "yoke Q", side="left"), label(FORK - 12, TOP - 10, "lever R"),
    )  # fmt: skip


def _clutch(channels: MachineChannels, out: int) -> Element:
    plate, face = channels.plate, FORK - 6 - SLACK / 2
    jaw = path(f"M{FORK - 12} {D - 12} h40 v24 h-40 v-7 h-10 v-10 h10 Z", "ink hot")
    cam = path(f"M{face - 16} {D - 44} h8 l8 9 l-8 9 h-8 Z", "ink solid")
    hub = f"M374 {D - 48} H{face - 8} v26 H374 M374 {D - 12} H{FORK - 12} v7 h-10 v10 h10 v7 H374"
    return group(
        line([(30, D), (680, D)], "heavy"), cam,
        path(hub, "ink iron"), _gear(360, 228, 348), plate.moved("x", out, jaw, gain=THROW),
        at(580, D, parts.spring(plate, out, 552 - FORK, -THROW, 10), then="scale(-1 1)"),
        box(580, D - 14, 6, 28, "solid"), label(354, 330, "gear H", side="right"),
        label(410, D - 54, "cams"), label(410, D + 28, "parts K"), label(484, D + 28, "clutch I"),
        label(552, D + 28, "spring J"), label(30, D - 10, "main winding shaft D", side="left"),
        says(plate, channels.position("distant clutch"), 484, D + 46, ("out", "in")),
    )  # fmt: skip


def draw(channels: MachineChannels, x: float, y: float) -> Element:
    """As wide as a plate."""
    scale = _Scale(governor_of(channels.settings, "distant"))
    out = channels.combined(scale.out, _CLUTCH)
    spots = {
        "distant governor": (367, SCREW), "distant clutch spring": (545, D),
        "distant power spring": (220, ARBOR), "distant cylinder ratchet": (367, ARBOR),
    }  # fmt: skip
    told = (
        text(730 + 16 * (not words[0].isdigit()), 50 + 21 * i, words, "left")
        for i, words in enumerate(_STEPS)
    )
    return panel(
        x, y, 1088, HEIGHT, "The distant cylinder's governor (Plate 8)",
        _cylinder(channels), _screw(channels, scale), _clutch(channels, out),
        _levers(channels, scale, out), *told, parts.readings(channels, 730, 248, 330, _READINGS),
        parts.marks(channels, spots),
    )  # fmt: skip

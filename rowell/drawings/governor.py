"""The distant cylinder's governor (Plate 8), seen from the side, with its gears edge on."""

import math
from xml.etree.ElementTree import Element

import numpy as np

from railway import panel
from railway.core.units import Vector
from railway.drawing.svg import at, box, circle, group, line, path, text
from rowell.drawings import parts
from rowell.drawings.channels import MachineChannels
from rowell.drawings.parts import label, says

HEIGHT = 372
SCREW, ARBOR, D = 78, 168, 288  # px down to the three axes
RUN, NUDGE, THROW = 110, 16, 14  # px: the hollow shaft's run, lever P's share of it, the clutch's
FORK, TOP = 470, 218  # px across to lever R, and down to its top
_WOUND, _CLUTCH = "distant cylinder/wound", "distant clutch/position"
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


def _nudge(wound: Vector) -> Vector:
    """How far (px) bead N has pushed lever P."""
    return np.clip(NUDGE - RUN * (1 - wound), 0.0, NUDGE)


def _lean(wound: Vector, engaged: Vector) -> Vector:
    """Of lever R, in degrees."""
    return np.asarray(-np.degrees((_nudge(wound) + THROW * (1 - engaged)) / (D - TOP)))


def _cylinder(channels: MachineChannels) -> Element:
    turns = channels.of("distant cylinder/turns")
    return group(
        line([(30, ARBOR), (400, ARBOR)], "heavy"), box(200, ARBOR - 42, 160, 84, "ink shade", 6),
        _gear(100, 108, 228), _gear(360, 108, 228), text(280, ARBOR - 6, "cylinder F", "name"),
        channels.plate.number(turns, text(280, ARBOR + 16), " turns", digits=2),
        label(56, ARBOR - 10, "its shaft"),
    )  # fmt: skip


def _screw(channels: MachineChannels) -> Element:
    sleeve = (
        box(270, SCREW - 9, 220, 18, "ink shade"), line([(490, SCREW), (580, SCREW)], "heavy"),
        circle(580, SCREW, 7, "ink hot"), label(448, SCREW - 16, "hollow shaft"),
        label(526, SCREW + 20, "shaft O"), label(568, SCREW - 16, "bead N"),
    )  # fmt: skip
    share = channels.combined(lambda wound: np.minimum(wound, 1), _WOUND)
    return group(
        at(114, SCREW, parts.zigzag(180, 5, 18)),
        channels.plate.moved("x", share, *sleeve, gain=RUN, zero=1),
        _gear(100, 48, 108), _gear(360, 48, 108), label(94, SCREW + 4, "gear S", side="right"),
        label(367, 42, "gear L"), label(146, SCREW - 16, "screw M"),
    )  # fmt: skip


def _levers(channels: MachineChannels, out: int) -> Element:
    """Lever R floats: P draws its top, spring J holds its fork, and the cams bear on its middle."""
    plate, long, half = channels.plate, D - TOP, (TOP - SCREW) / 2
    nudge, post = channels.combined(_nudge, _WOUND), 587 - NUDGE
    lean = channels.combined(_lean, _WOUND, _CLUTCH)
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
    plate, face = channels.plate, FORK - 6 - NUDGE / 2
    jaw = path(f"M{FORK - 12} {D - 12} h40 v24 h-40 v-7 h-10 v-10 h10 Z", "ink hot")
    cam = path(f"M{face - 16} {D - 44} h8 l8 9 l-8 9 h-8 Z", "ink solid")
    hub = f"M374 {D - 48} H{face - 8} v26 H374 M374 {D - 12} H{FORK - 12} v7 h-10 v10 h10 v7 H374"
    return group(
        line([(30, D), (680, D)], "heavy"), plate.moved("x", out, cam, gain=THROW / 2),
        path(hub, "ink iron"), _gear(360, 228, 348), plate.moved("x", out, jaw, gain=THROW),
        at(580, D, parts.spring(plate, out, 552 - FORK, -THROW, 10), then="scale(-1 1)"),
        box(580, D - 14, 6, 28, "solid"), label(354, 330, "gear H", side="right"),
        label(410, D - 54, "cams"), label(410, D + 28, "parts K"), label(484, D + 28, "clutch I"),
        label(552, D + 28, "spring J"), label(30, D - 10, "main winding shaft D", side="left"),
        says(plate, out, 484, D + 46, ("in", "out")),
    )  # fmt: skip


def draw(channels: MachineChannels, x: float, y: float) -> Element:
    """As wide as a plate."""
    out = channels.combined(lambda engaged: 1 - engaged, _CLUTCH)
    spots = {
        "distant governor": (367, SCREW), "distant clutch spring": (545, D),
        "distant power spring": (220, ARBOR), "distant cylinder ratchet": (367, ARBOR),
    }  # fmt: skip
    told = (
        text(730 + 16 * (not words[0].isdigit()), 90 + 26 * i, words, "left")
        for i, words in enumerate(_STEPS)
    )
    return panel(
        x, y, 1088, HEIGHT, "The distant cylinder's governor (Plate 8)",
        _cylinder(channels), _screw(channels), _clutch(channels, out), _levers(channels, out),
        *told, parts.marks(channels, spots),
    )  # fmt: skip

"""The receiver over an inductor, and the pulse that it sends through R1."""

import math
from itertools import pairwise
from xml.etree.ElementTree import Element

import numpy as np

from grs.names import GAP, INDUCTOR
from grs.onboard import receiver
from grs.wayside.inductors import Inductor, lay
from railway import Scene, Trace, panel, show
from railway.core.units import INCH
from railway.drawing import track
from railway.drawing.scene import WIDTH
from railway.drawing.svg import at, box, circle, group, line, path, text

SCALE = 3.6 / INCH  # px to the metre
PANEL = 392


def _near(scene: Scene) -> list[Inductor]:
    spec = scene.record.spec
    found = lay(spec.line, spec.settings) if scene.train.spec.heading > 0 else ()
    return [each for each in found if scene.comes_near(each.position, WIDTH / track.CLOSE)]


def _setback(scene: Scene) -> float:
    return receiver.setback(scene.train.spec.consist, scene.record.spec.settings)


def coil_closed(scene: Scene, number: int) -> int:
    """The channel that is 1 while a signal closes its inductor's coil."""
    return scene.plate.channel(scene.record.signals[number].traces[f"{INDUCTOR}/loop"])


def on_the_track(scene: Scene) -> list[Element]:
    """The inductors and the receiver, for the close-up."""
    parts = []
    for inductor in _near(scene):
        name = {"wound": "inductor", "unwound": "test inductor", "plate": "dead plate"}
        drawn = [box(-6, -1, 12, 5, "ink hot"), text(0, 18, name[inductor.kind], "small")]
        if inductor.kind == "unwound":
            sign = (
                line([(0, 0), (0, -60)]),
                box(-9, -78, 18, 18, "ink blank"),
                text(0, -64, "T", "name"),
            )
            drawn.append(at(22, 0, *sign))
        parts.append(track.beside_track(scene, inductor.position, *drawn))
    x = -_setback(scene) * track.CLOSE
    leader = line([(x, -8), (x - 16, -56)], "thin")
    return [
        *parts,
        box(x - 6, -8, 12, 5, "ink charged"),
        leader,
        text(x - 18, -60, "receiver", "small"),
    ]


def _core(half: float, pole: float, depth: float) -> Element:
    """A U with its pole faces on y = 0, and its yoke `depth` px above or below."""
    neck, shoe = half - pole / 2, math.copysign(5, depth)
    inner, outer, under = neck - 7, neck + 7, depth - math.copysign(13, depth)
    right = [(half - pole, 0), (half, 0), (half, shoe), (outer, shoe), (outer, depth)]
    points = [(-x, y) for x, y in reversed(right)]
    points += [(pole - half, shoe), (-inner, shoe), (-inner, under), (inner, under)]
    points += [(inner, shoe), (half - pole, shoe), *right, (-outer, depth)]
    return line(points, "ink iron")


def _winding(x: float, y: float, width: float) -> Element:
    turns = " ".join(f"M{x - width / 2 + i:.1f} {y - 10} v20" for i in range(4, int(width), 4))
    return group(box(x - width / 2, y - 10, width, 20, "ink shade", 2), path(turns, "thin"))


def _inductor(scene: Scene, inductor: Inductor, half: float, pole: float) -> Element:
    if inductor.kind == "plate":
        return group(box(-half, 0, 2 * half, 4, "ink iron"), text(0, 22, "dead plate", "name"))
    parts = [box(-half, 3, 2 * half, 37, "thin", 5), _core(half, pole, 32)]
    if inductor.signal is None:
        return group(*parts, text(0, 56, "no coil", "name"))
    closed = coil_closed(scene, inductor.signal)
    blade = scene.plate.moved("turn", closed, line([(0, 0), (24, 0)], "heavy"), gain=-28, zero=1)
    leads = path("M-22 35 V48 H-12 M22 35 V48 H12")
    words = scene.plate.words(closed, text(30, 55, style="name left"), ("coil open", "coil closed"))
    return group(
        *parts,
        _winding(0, 25, 56),
        leads,
        at(-12, 48, blade),
        circle(12, 48, 2.5, "ink blank"),
        words,
    )


def _flux(scene: Scene) -> int:
    """The flux across the gap, as a share of what the primary's steady current could drive."""
    s, flux = scene.record.spec.settings, scene.train.traces[f"{GAP}/flux"]
    most = s["primary_turns"] * s["LL_current"] * s["gap_permeance"]
    return scene.plate.channel(Trace.combine(lambda webers: abs(webers) / most, [flux], "ratio"))


def close_up(scene: Scene, x: float, y: float) -> Element:
    """140 px deep."""
    plate, s = scene.plate, scene.record.spec.settings
    half = s["inductor_length"] / 2 * SCALE
    pole, gap = min(s["pole_length"] * SCALE, 0.8 * half), min(s["air_gap"] * SCALE, 22)
    neck = half - pole / 2
    parts = [_core(half, pole, -34), _winding(26, -27, 36), _winding(-26, -27, 36)]
    parts += [text(34, -41, "primary", "small"), text(-34, -41, "secondary", "small")]
    for inductor in _near(scene):
        zero = inductor.position + _setback(scene)
        drawn = at(0, gap, _inductor(scene, inductor, half, pole))
        parts.append(
            plate.moved("x", scene.position, drawn, gain=-SCALE, zero=zero, low=-400, high=400)
        )
    across = [(side * neck + x, -12) for side in (-1, 1) for x in (-12, 0, 12)]
    flux = (line([(x, y), (x, y + 20 + gap)], "live") for x, y in across)
    parts.append(plate.moved("fade", _flux(scene), *flux, gain=1.3, low=0, high=1))
    parts.append(text(-PANEL / 2 + 8, 4, f"gap {show(s['air_gap'], 'in')}", "note left"))
    parts.append(text(PANEL / 2 - 8, -20, "front →", "note right"))
    return panel(x, y, PANEL, 140, "Receiver and inductor", at(PANEL / 2, 70, *parts))


def _windows(beneath: Trace) -> list[tuple[float, float]]:
    """The stretch of time that shows each passage, with R1's recovery from it."""
    windows = []
    for (start, inductor), (stop, _) in pairwise([*beneath.changes, (beneath.end, "")]):
        if inductor != "none":
            span = max(2.2 * (stop - start), 0.15)
            windows.append((start - 0.12 * span, start + 0.88 * span))
    return windows


def scope(scene: Scene, x: float, y: float) -> Element:
    """100 px deep. Each passage's trace is uncovered as it happens, and stays until the next."""
    plate, s, width = scene.plate, scene.record.spec.settings, PANEL - 96
    amps, scale = scene.train.traces["R1/current"], 30 / s["R1_pick_up"]
    windows = _windows(scene.train.traces["receiver/inductor"])
    parts = []
    for (start, stop), (following, _) in pairwise([*windows, (math.inf, 0.0)]):
        times = np.linspace(start, stop, 120)
        heights = np.clip(-scale * amps.sample(times), -58, 16)
        trace = line(zip(np.linspace(0, width, 120), heights, strict=True), "live")
        cover = group(box(0, -62, width + 4, 82, "blank"))
        uncover = {"gain": width / (stop - start), "zero": start, "low": 0, "high": width + 4}
        label = text(width, 16, f"{show(stop - start, 'ms', 0)} across", "note right")
        shown = (trace, plate.moved("x", plate.time, cover, **uncover), label)
        parts.append(plate.when(plate.time, start, *shown, until=following))
    for name, level in (("pick-up", s["R1_pick_up"]), ("drop-away", s["R1_drop_away"]), ("0", 0)):
        height = -scale * level
        parts.append(line([(0, height), (width, height)], "thin dashed" if level else "thin"))
        parts.append(text(-5, height + (0 if name == "pick-up" else 6), name, "small right"))
    return panel(x, y, PANEL, 100, "Current in R1 at the last inductor", at(80, 79, *parts))

"""The shoe in section, riding a ramp. Heights are drawn some fifty times as large as lengths."""

from itertools import pairwise
from xml.etree.ElementTree import Element

import numpy as np

from railway.circuits.netlist import is_closed
from railway.core.events import at as in_force
from railway.core.units import INCH
from railway.drawing import cab, track
from railway.drawing.scene import Scene
from railway.drawing.svg import at, box, circle, group, line, panel, path, text
from regan import ramps
from regan.drawings.ramps import WORDS, Ramps

PANEL = 392
_RISE = 38  # px, to full height
_SAMPLES = 16  # in each passage, beside the instants at which something moves


def _heights(scene: Scene) -> tuple[list[float], list[float]]:
    """Times (s), and the stem's lift (m) at each."""
    train, end = scene.train, scene.plate.duration
    onboard, s = train.onboard, scene.record.spec.settings
    moves = np.union1d([time for time, _ in onboard.conditions], scene.times)
    times = {0.0, end}
    for (start, site), (stop, _) in pairwise([*onboard.passages, (end, None)]):
        if site:
            times.update(np.linspace(start, stop, _SAMPLES + 1).tolist())
            times.update(moves[(moves > start) & (moves < stop)].tolist())
    for time, _ in onboard.stem[1:]:
        times.update((max(time - 1e-5, 0.0), time))

    def height(time: float) -> float:
        site = in_force(onboard.passages, time)
        ridden = ramps.height(site, train.position(time) + onboard.offset, s) if site else 0.0
        return float(max(ridden, in_force(onboard.stem, time).seat))

    return sorted(times), [height(time) for time in sorted(times)]


def contact(scene: Scene, name: str, label: str) -> Element:
    """A blade, 24 px long, with its name and its state to the right."""
    plate, onboard = scene.plate, scene.train.onboard
    points = onboard.solver.netlist.branches[onboard.solver.netlist.index[name]]
    closed = plate.steps((time, is_closed(points, now)) for time, now in onboard.conditions)
    blade = plate.moved("turn", closed, line([(0, 0), (24, 0)], "heavy"), gain=-30, zero=1)
    return group(
        blade,
        circle(0, 0, 2.8, "ink solid"),
        circle(24, 0, 2.8, "ink blank"),
        text(34, -4, label, "note left"),
        plate.words(closed, text(34, 11, style="name left"), ("open", "closed")),
    )


def _stem(scene: Scene, broken: int) -> Element:
    fed = scene.plate.steps((time, 3 in state.cocks) for time, state in scene.train.onboard.valve)
    foot = group(
        box(-5, -34, 10, 26, "ink livery"),
        path("M-15 -11 H15 Q6 0 0 0 Q-6 0 -15 -11 Z", "ink solid"),
    )
    return group(
        box(-5, -84, 10, 50, "ink livery"),
        box(-15, -91, 30, 8, "ink solid"),
        scene.plate.when(broken, 0, foot, line([(0, -34), (0, -14)], "air")),
        line([(0, -90), (0, -34)], "air"),
        scene.plate.when(
            broken, 1, scene.plate.when(fed, 1, at(0, -34, cab.puff(), then="rotate(180)"))
        ),
    )


def _housing(scene: Scene, lift: int) -> list[Element]:
    plate, onboard, s = scene.plate, scene.train.onboard, scene.record.spec.settings
    air = plate.steps((time, state.shoe_air) for time, state in onboard.valve)
    pinned = plate.steps((time, stem.pinned) for time, stem in onboard.stem)
    opens, shuts = (s[name] / INCH for name in ("port_lift", "full_lift"))
    port = group(box(-23, -104, 8, 6, "blank"), text(-27, -84, "open", "name right"))
    return [
        box(-22, -136, 44, 66, "ink iron", 3),
        box(-15, -131, 30, 56, "ink blank"),
        line([(-60, -126), (-15, -126)], "thin"),
        plate.when(air, 1, line([(-60, -126), (-15, -126)], "air")),
        plate.words(air, text(-64, -122, style="note right"), ("no air", "air")),
        text(-27, -98, "air port", "note right"),
        plate.when(lift, opens, port, until=shuts - 0.011),
        plate.when(
            pinned,
            1,
            line([(-34, -62), (12, -62)], "heavy"),
            text(-38, -58, "pinned", "name right"),
        ),
    ]


def shoe_panel(scene: Scene, near: Ramps, x: float, y: float, deep: int) -> Element:
    plate, onboard, s = scene.plate, scene.train.onboard, scene.record.spec.settings
    times, heights = _heights(scene)
    lift, scale = plate.smooth(times, np.array(heights) / INCH), _RISE / s["full_lift"]
    broken = plate.steps((time, stem.broken) for time, stem in onboard.stem)
    parts = [box(-PANEL, 0, 2 * PANEL, 40, "shade"), line([(-PANEL, 0), (PANEL, 0)], "thin")]
    for site in near.near:
        middle = (site.start + site.end) / 2 - onboard.offset
        drawn = near.profile(site, s["ramp_lift"] * scale)
        parts.append(track.beside_track(scene, middle, drawn))
    side, bears = onboard.side, ["touching no ramp", *(f"ramp: {each}" for each in WORDS[1:])]
    parts += [
        *_housing(scene, lift),
        plate.moved("y", lift, _stem(scene, broken), gain=-scale * INCH),
        line([(22, -100), (56, -100), (56, -122), (76, -122)], "thin dashed"),
        line([(56, -100), (56, -80), (76, -80)], "thin dashed"),
        at(80, -122, contact(scene, f"{side} battery contact", "from the engine's battery")),
        at(80, -80, contact(scene, f"{side} ramp contact", "from the ramp")),
        plate.words(near.under_shoe, text(0, 20, style="name"), bears),
        text(114, -40, "lift", "note left"),
        plate.number(lift, text(138, -40, style="name left"), " in", digits=2),
    ]
    return panel(x, y, PANEL, deep, f"The {side} shoe", at(130, deep - 30, *parts))

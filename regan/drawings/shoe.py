"""The shoe in section, riding a ramp. Heights are drawn some fifty times as large as lengths."""

from xml.etree.ElementTree import Element

from railway import Plate, Scene, Settings, Traces, panel
from railway.core.units import INCH
from railway.drawing import cab, track
from railway.drawing.svg import at, box, circle, group, line, path, text
from regan.drawings.ramps import WORDS, RampDrawings

PANEL = 392
_RISE = 38  # px, to full height


def contact(plate: Plate, traces: Traces, name: str, label: str) -> Element:
    """A blade, 24 px long, with its name and its state to the right."""
    closed = plate.channel(traces[f"{name}/position"])
    blade = plate.moved("turn", closed, line([(0, 0), (24, 0)], "heavy"), gain=-30, zero=1)
    return group(
        blade,
        circle(0, 0, 2.8, "ink solid"),
        circle(24, 0, 2.8, "ink blank"),
        text(34, -4, label, "note left"),
        plate.words(closed, text(34, 11, style="name left"), ("open", "closed")),
    )


def _stem(plate: Plate, traces: Traces, shoe: str) -> Element:
    fed, broken = plate.channel(traces["cock 3/position"]), plate.channel(traces[f"{shoe}/stem"])
    foot = group(
        box(-5, -34, 10, 26, "ink livery"),
        path("M-15 -11 H15 Q6 0 0 0 Q-6 0 -15 -11 Z", "ink solid"),
    )
    return group(
        box(-5, -84, 10, 50, "ink livery"),
        box(-15, -91, 30, 8, "ink solid"),
        plate.when(broken, 0, foot, line([(0, -34), (0, -14)], "air")),
        line([(0, -90), (0, -34)], "air"),
        plate.when(broken, 1, plate.when(fed, 1, at(0, -34, cab.puff(), then="rotate(180)"))),
    )


def _housing(plate: Plate, traces: Traces, shoe: str) -> list[Element]:
    air = plate.channel(traces["shoe pipe/air"])
    pinned = plate.channel(traces[f"{shoe}/pin"])
    port = group(box(-23, -104, 8, 6, "blank"), text(-27, -84, "open", "name right"))
    return [
        box(-22, -136, 44, 66, "ink iron", 3),
        box(-15, -131, 30, 56, "ink blank"),
        line([(-60, -126), (-15, -126)], "thin"),
        plate.when(air, 1, line([(-60, -126), (-15, -126)], "air")),
        plate.words(air, text(-64, -122, style="note right"), ("no air", "air")),
        text(-27, -98, "air port", "note right"),
        plate.when(plate.channel(traces[f"{shoe}/port"]), 1, port),
        plate.when(
            pinned,
            1,
            line([(-34, -62), (12, -62)], "heavy"),
            text(-38, -58, "pinned", "name right"),
        ),
    ]


def shoe_panel(scene: Scene, ramps: RampDrawings, x: float, y: float, deep: int) -> Element:
    """The shoe that meets the ramps: PANEL px by `deep`, with its corner at `x`, `y` (px)."""
    s, passing = scene.record.spec.settings, []
    for site in ramps.near:
        middle = (site.start + site.end) / 2 - ramps.offset
        passing.append(track.beside_track(scene, middle, ramps.profile(site, ramp_height(s))))
    parts = section(scene.plate, scene.train.traces, s, ramps.side, passing)
    return panel(x, y, PANEL, deep, f"The {ramps.side} shoe", at(130, deep - 30, *parts))


def ramp_height(s: Settings) -> float:
    """In px, to the scale of the shoe."""
    return s["ramp_lift"] * _RISE / s["full_lift"]


def section(
    plate: Plate, traces: Traces, s: Settings, side: str, ramps: list[Element]
) -> list[Element]:
    """One shoe, with its foot at the origin, over the `ramps` that slide under it."""
    shoe = f"{side} shoe"
    lift, scale = plate.channel(traces[f"{shoe}/lift"]), _RISE / s["full_lift"]
    bears = ["touching no ramp", *(f"ramp: {each}" for each in WORDS[1:])]
    return [
        box(-PANEL, 0, 2 * PANEL, 40, "shade"),
        line([(-PANEL, 0), (PANEL, 0)], "thin"),
        *ramps,
        *_housing(plate, traces, shoe),
        plate.moved("y", lift, _stem(plate, traces, shoe), gain=-scale * INCH),
        line([(22, -100), (56, -100), (56, -122), (76, -122)], "thin dashed"),
        line([(56, -100), (56, -80), (76, -80)], "thin dashed"),
        at(
            80, -122, contact(plate, traces, f"{side} battery contact", "from the engine's battery")
        ),
        at(80, -80, contact(plate, traces, f"{side} ramp contact", "from the ramp")),
        plate.words(plate.channel(traces[f"{shoe}/ramp"]), text(0, 20, style="name"), bears),
        text(114, -40, "lift", "note left"),
        plate.number(lift, text(138, -40, style="name left"), " in", digits=2),
    ]

"""Vogt's glass tube, the Boston Elevated's trip and Hill's toothed valve, seen from close by."""

import math
from xml.etree.ElementTree import Element

from railway import Plate, Record, Scene, Settings
from railway.core.units import FOOT, INCH
from railway.drawing import cab, track
from railway.drawing.svg import at, box, circle, group, line, path, text
from union.forerunners import trips
from union.forerunners.drawings import stage
from union.forerunners.trial import DEVICE

NEAR = 13 / INCH  # px to the metre, in the views by the rail
FAR = 14 / FOOT  # and in the view from in front
SWEPT = 0.6  # m: in which a stone is swept aside
RAIL = 196  # px down the panel
TITLES = {
    "vogt": "Vogt's glass tube, 1889: from in front",
    "boston": "The Boston Elevated's trip, 1900",
    "hill": "Hill's toothed valve and tripper, 1910",
}


def _vogt(scene: Scene, meets: str, s: Settings) -> list[Element]:
    plate, broken = scene.plate, stage.opened(scene)
    foot, glass, tube = -s["tube_foot"] * FAR, s["tube_length"] * FAR, 44
    post, droop = (
        tube + s["post_offset"] * FAR,
        0 if meets == "stop" else math.degrees(trips.HANGING),
    )
    rod = line([(0, 0), (-s["arm_length"] * FAR, 0)], "heavy")
    arm = at(post, -s["arm_height"] * FAR, rod, then=f"rotate({-droop:.0f})")
    blade = at(post, -170, path("M0 -7 H62 v14 H0 Z", "ink stop"), then=f"rotate({droop:.0f})")
    shards = path(f"M{tube - 4} {foot} v-5 l3 2 l2 -4 l3 3 v4", "ink blank")
    return [
        path(
            f"M-68 -64 V{foot + 14} Q-68 {foot} 0 {foot - 5} Q68 {foot} 68 {foot + 14} V-64 Z",
            "ink roof",
        ),
        *(box(x, foot + 24, 18, 28, "ink blank") for x in (-60, 42)),
        box(-11, foot - 8, 22, 60, "ink iron"),
        circle(0, -106, 40, "ink iron"),
        circle(0, -106, 27, "ink"),
        circle(0, -154, 9, "ink livery"),
        *(
            group(box(x - 4, -50, 8, 50, "solid"), circle(1.7 * x, -52, 14, "ink iron"))
            for x in (-33, 33)
        ),
        path("M-52 -46 H52 L40 -6 H-40 Z M0 -46 V-6 M-26 -46 L-20 -6 M26 -46 L20 -6", "ink shade"),
        line([(-300, 0), (330, 0)], "heavy"),
        line([(tube, foot), (74, foot + 14), (74, -40)], "air"),
        plate.when(broken, 0, box(tube - 4, foot - glass, 8, glass, "ink charged", 3)),
        plate.when(broken, 1, shards, at(tube, foot - 8, cab.puff())),
        line([(post, 0), (post, -222)], "heavy"),
        arm,
        blade,
        text(
            post + 10,
            -s["arm_height"] * FAR + 4,
            "striking arm, moved with the signal",
            "note left",
        ),
        text(-76, foot - 6, "glass tube: the end of the train pipe", "note right"),
        line([(-72, foot - 10), (tube - 8, foot - 12)], "thin"),
        *([path("M44 0 l3 -7 h7 l3 7 Z", "ink iron")] * (meets == "stone")),
    ]


def _stone(s: Settings) -> Element:
    top = -s["stone_height"] * NEAR
    shape = f"M0 44 L-6 {top * 0.4} L6 {top} L44 {top * 0.9} L70 {top * 0.2} L76 44 Z"
    return group(path(shape, "ink freight"), text(36, 62, "stone", "note"))


def _tooth(length: float, degrees: float, style: str) -> Element:
    shape = f"M-10 0 L-5 {-length * NEAR:.0f} h10 L10 0 Z"
    return at(0, 0, path(shape, style), then=f"rotate({degrees:.0f})")


def _on_ground(scene: Scene, thing: Element, stops_at: float = -800) -> Element:
    scale = {"gain": -NEAR, "zero": DEVICE, "low": stops_at, "high": 800}
    return scene.plate.moved("x", scene.position, thing, **scale)


def _underframe() -> list[Element]:
    return [
        box(-345, 0, 690, 76, "shade"),
        line([(-345, 0), (345, 0)], "heavy"),
        text(-337, 16, "top of rail", "note left"),
        text(337, -164, "the engine moves this way →", "note right"),
        box(-345, -152, 520, 16, "ink iron"),
        line([(-345, -124), (0, -124)], "air"),
        text(-337, -108, "train pipe", "note left"),
    ]


def _boston(scene: Scene, meets: str, s: Settings) -> list[Element]:
    plate, opened = scene.plate, stage.opened(scene)
    thing = at(10, 0, _stone(s))
    if meets != "stone":
        arm = _tooth(s["trip_length"], math.degrees(trips.TRIP_ANGLE[meets]), "ink stop")
        hub = (circle(0, 0, 12, "ink iron"), text(20, 22, "trip", "note left"))
        thing = at(9, -s["pivot_height"] * NEAR, arm, *hub)
    lever = line([(0, 0), (0, 124 - s["cock_height"] * NEAR)], "heavy")
    swings = {"gain": 300 * bool(scene.record.of_kind("automatic-application")), "zero": DEVICE}
    cock = (
        plate.moved("turn", scene.position, lever, low=0, high=70, **swings),
        circle(0, 0, 11, "ink livery"),
    )
    escaping = plate.when(opened, 1, at(12, 0, cab.puff(), then="rotate(90) scale(1.6)"))
    return [
        *_underframe(),
        _on_ground(scene, thing),
        at(0, -124, *cock, escaping),
        text(52, -104, "angle cock", "note left"),
    ]


def _hill(scene: Scene, meets: str, s: Settings) -> list[Element]:
    plate, pitch = scene.plate, math.degrees(trips.TOOTH_PITCH)
    reach = trips.mesh_radius(s) * trips.TOOTH_PITCH
    stops_at = -800.0
    if meets == "stone":
        thing = _stone(s)
        if s["stone_height"] > s["guard_height"]:  # it is pushed along, and fades as it falls aside
            aside = {"gain": -1 / SWEPT, "zero": DEVICE - reach + SWEPT, "low": 0, "high": 1}
            thing, stops_at = plate.moved("fade", scene.position, thing, **aside), reach * NEAR
    else:
        rest = trips.TRIP_ANGLE[meets]
        lengths = (s["trip_length"], s["middle_tooth"], s["trip_length"])
        teeth = (
            _tooth(n, math.degrees(rest) - i * pitch, f"ink {'stop' if i == 1 else 'iron'}")
            for i, n in enumerate(lengths)
        )
        meshes = trips.tip(s, s["trip_length"], rest) > s["guard_height"]
        turns = {
            "gain": meshes * pitch / reach,
            "zero": DEVICE - reach,
            "low": 0,
            "high": 2 * pitch,
        }
        wheel = plate.moved("turn", scene.position, *teeth, **turns)
        hub = (circle(0, 0, 14, "ink iron"), text(22, 26, "tripper", "note left"))
        thing = at(0, -s["pivot_height"] * NEAR, wheel, *hub)
    guard, stem, x = -s["guard_height"] * NEAR, -s["stem_height"] * NEAR, reach * NEAR - 12
    body = (
        f"M{-x - 16} -136 V-90 L{-x - 4} {guard} h8 L{-x + 20} -88 "
        f"H{x - 20} L{x - 4} {guard} h8 L{x + 16} -90 V-136 Z"
    )
    opened = stage.opened(scene)
    lifted = plate.moved(
        "y",
        opened,
        box(-5, -112, 10, 112 + stem, "ink livery"),
        gain=-trips.stem_lift(meets, s) * NEAR,
    )
    labels = (
        text(x + 22, -88, "protecting tooth", "note left"),
        text(0, -158, "valve stem between the teeth", "note"),
    )
    escaping = plate.when(opened, 1, at(x + 16, -122, cab.puff(), then="rotate(90) scale(1.4)"))
    return [
        *_underframe(),
        _on_ground(scene, thing, stops_at),
        path(body, "ink iron"),
        lifted,
        escaping,
        *labels,
    ]


def trip_plate(record: Record, kind: str, meets: str, s: Settings) -> Plate:
    """Of a trial of one `kind` of mechanical stop."""
    scene = stage.begin(record, TITLES[kind])
    # The tube is on the cab, well behind the pilot.
    place = DEVICE - (42 * FOOT if kind == "vogt" else 8 * FOOT)
    signal = track.beside_track(scene, place, stage.semaphore(meets != "stop"))
    drawn = {"vogt": _vogt, "boston": _boston, "hill": _hill}[kind](scene, meets, s)
    scene.plate.still = record.events[1].time + 1e-4 + 0.006 * (kind == "boston")
    origin = (300, 258) if kind == "vogt" else (345, RAIL)
    return stage.finish(scene, [signal], TITLES[kind], at(*origin, *drawn))

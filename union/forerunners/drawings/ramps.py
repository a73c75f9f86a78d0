"""The time-and-distance test: both ramps, the shoe, and the time element between them."""

from xml.etree.ElementTree import Element

from railway import Plate, Record, Scene, Settings, show
from railway.drawing import cab, masts, track
from railway.drawing.svg import at, box, circle, group, line, path, text
from union import derivations_generated as timing
from union.forerunners.drawings import stage
from union.forerunners.ramps import RAMP
from union.forerunners.trial import DEVICE, RUN_UP

FIRST, SECOND, RAIL, WIRE = 110, 480, 128, 200  # px


def _ramp(plate: Plate, alive: int) -> Element:
    shape = "M-26 0 L-10 -9 H10 L26 0 Z"
    words = plate.words(alive, text(8, 20, style="name left"), ("dead", "alive"))
    return group(path(shape, "ink iron"), plate.when(alive, 1, path(shape, "ink hot")), words)


def _wire(plate: Plate, alive: int, *points: tuple[float, float]) -> Element:
    return group(line(points, "ink dashed"), plate.when(alive, 1, line(points, "live dashed")))


def _shoe(scene: Scene, s: Settings) -> Element:
    plate, spacing = scene.plate, s["ramp_spacing"]
    times = [e.time for e in scene.record.events if e.kind in ("ramp", "automatic-application")]
    width = 20 * spacing / (SECOND - FIRST) / scene.train.spec.speed
    rises = [
        (t + step * width, lift)
        for t in times
        for step, lift in ((-1, 0), (0, 1), (0.5, 1), (1.5, 0))
    ]
    lift = plate.smooth([-9.0, *(t for t, _ in rises)], [0, *(up for _, up in rises)])
    shoe = plate.moved(
        "y", lift, line([(0, -34), (0, -6)], "heavy"), box(-7, -7, 14, 4, "solid"), gain=-6
    )
    engine = (
        *(circle(x, -15, 14, "ink iron") for x in (-104, -72)),
        box(-124, -66, 144, 34, "ink roof", 4),
        plate.when(stage.opened(scene), 1, at(0, -66, cab.puff())),
    )
    label = text(-12, -14, "shoe", "note right")
    return plate.moved(
        "x", scene.position, shoe, *engine, label, gain=(SECOND - FIRST) / spacing, zero=DEVICE
    )


def ramp_plate(record: Record, clear: bool, s: Settings) -> Plate:
    """Of a trial over the two ramps."""
    scene = stage.begin(record, "The time-and-distance test")
    plate, spacing, time = scene.plate, s["ramp_spacing"], s["ramp_time"]
    always, fed = plate.steps([(0, 1)]), plate.steps([(0, clear), (RUN_UP + time, 1)])
    hand = plate.moved(
        "turn",
        plate.time,
        line([(0, 0), (0, -22)], "heavy"),
        gain=360 / time,
        zero=RUN_UP,
        low=0,
        high=360,
    )
    middle, threshold = (FIRST + SECOND) / 2, timing.ramp_threshold(spacing, time, 0.0)
    detail = (
        line([(0, RAIL), (690, RAIL)], "heavy"),
        _wire(plate, always, (FIRST, RAIL), (FIRST, WIRE), (middle - 28, WIRE)),
        _wire(plate, fed, (middle + 28, WIRE), (SECOND, WIRE), (SECOND, RAIL)),
        _wire(plate, plate.steps([(0, clear)]), (SECOND, WIRE), (600, WIRE), (600, RAIL)),
        at(FIRST, RAIL, _ramp(plate, always)),
        at(SECOND, RAIL, _ramp(plate, fed)),
        at(middle, WIRE, circle(0, 0, 28, "ink blank"), line([(0, -28), (0, -23)]), hand),
        text(middle, WIRE + 46, f"time element: {show(time, 's')}", "name"),
        text(middle, WIRE + 62, f"so the threshold is {show(threshold, 'mph', 1)}", "note"),
        text(middle, RAIL + 22, f"← {show(spacing, 'ft', 0)} →", "small"),
        text(590, WIRE + 18, "fed when the signal is clear", "note"),
        at(600, RAIL, masts.mast(plate, plate.steps([(0, 2 * clear)]), "semaphore")),
        at(FIRST, RAIL, _shoe(scene, s)),
    )
    half = RAMP / 2 * track.CLOSE
    lying = f"M{-half} 3 l14 -5 H{half - 14} l14 5 Z"
    beside = [track.beside_track(scene, DEVICE + d, path(lying, "ink hot")) for d in (0, spacing)]
    plate.still = RUN_UP + spacing / scene.train.spec.speed + 0.05
    return stage.finish(scene, beside, "Two ramps, and a time element", *detail)

"""The plates of a run: the trip, the power machine and the selector."""

import copy
from dataclasses import replace
from xml.etree.ElementTree import Element

from railway.drawing import cab, track
from railway.drawing.plate import Plate
from railway.drawing.scene import WIDTH, Scene
from railway.drawing.svg import at, box, line, panel, text
from railway.record import Record
from rowell import captions
from rowell.drawings import engine, instruments, quadrant, selector, symbols, unit, winding
from rowell.drawings.motion import Motion, locations
from rowell.location import LocationRecord
from rowell.machines.instrument import SIDES
from rowell.onboard import Passage

CREDIT = (
    "A reconstruction from Morgan's words, under his letters. Shapes and most sizes are assumed."
)


def _way(scene: Scene) -> str:
    return "west" if scene.train.plan.heading > 0 else "east"


def _nearest(record: Record, position: float) -> LocationRecord:
    return min(locations(record), key=lambda each: abs(each.position - position))


def _shown(scene: Scene, signal: int | None) -> Motion | None:
    """The location asked for, or else the one that tripped the train, or the first that it met."""
    record, train = scene.record, scene.train
    if not locations(record):
        return None
    met = [*record.of_kind("automatic-application", train.plan.name)]
    met += record.of_kind("instrument", train.plan.name)
    place = met[0].position if met else train.plan.at
    return Motion(
        scene.plate, _nearest(record, place if signal is None else record.signals[signal].position)
    )


def _beside(scene: Scene, location: LocationRecord) -> list[Element]:
    motion, way = Motion(scene.plate, location), _way(scene)
    post = (symbols.signal(motion, way), symbols.aspect(motion, way, 36, -76, "name left"))
    found = [track.beside_track(scene, location.position, *post)]
    for name in motion.first.instruments:
        crest = location.position + SIDES[name] * location.settings["instrument_distance"]
        drawn = (symbols.instrument(motion, name), text(0, 19, name, "name"))
        found.append(track.beside_track(scene, crest, *drawn))
    return found


def _line(scene: Scene) -> list[Element]:
    """The line and the close-up, which end 236 px down."""
    near = (e for e in locations(scene.record) if scene.comes_near(e.position, WIDTH / track.CLOSE))
    apparatus = [drawn for location in near for drawn in _beside(scene, location)]
    x = -scene.train.onboard.setback * track.CLOSE
    apparatus += [box(x - 3, -14, 6, 9, "ink charged"), line([(x, -14), (x, -56)], "thin")]
    apparatus.append(text(x, -60, "engine machine", "small"))
    bare = copy.copy(scene)  # these signals are drawn from their boards, not from their aspects
    bare.record = replace(scene.record, signals=())
    return [track.overview(scene, 6), track.close_up(bare, 96, WIDTH - 12, apparatus=apparatus)]


def _course(scene: Scene) -> engine.Course:
    train = scene.train

    def course(passage: Passage, time: float) -> tuple[float, float]:
        past = (
            train.position(time) - passage.position
        ) * train.plan.heading - train.onboard.setback
        return past, _nearest(scene.record, passage.position).height(passage.name, time)

    return course


def trip_view(record: Record, train: str, signal: int | None) -> Plate:
    description = "The Rowell-Potter stop: signal, track instruments, engine machine and air brake"
    scene = Scene(record, train, 838, description, CREDIT)
    plate, air, onboard = scene.plate, cab.AirChannels(scene), scene.train.onboard
    s = scene.train.plan.settings or record.plan.settings
    exhaust = (
        line([(0, 0), (30, 0), (30, -14)], "air"),
        plate.when(air.venting, 1, at(30, -14, cab.puff())),
    )
    gauges = (at(56, 64, cab.gauges(scene, air)), at(340, 74, cab.brake_valve(plate, air)))
    plate.add(
        *_line(scene),
        engine.meeting(plate, s, onboard, _course(scene), 6, 498),
        engine.machine(plate, s, onboard, 702, 242),
        panel(6, 674, 400, 142, "In the cab", *gauges),
        cab.air_panel(scene, air, 412, 674, WIDTH - 418, exhaust),
    )
    if motion := _shown(scene, signal):
        plate.add(instruments.wayside(motion, _way(scene), 6, 242))
        plate.remarks = captions.remarks(motion.record, "signals", "instruments")
    if met := record.of_kind("automatic-application", train) or record.of_kind("instrument", train):
        plate.still = met[0].time
    return plate


def power_view(record: Record, train: str, signal: int | None) -> Plate:
    description = "The power storage machine: its winding gear, its home unit and its locks"
    scene = Scene(record, train, 994, description, CREDIT)
    plate = scene.plate
    plate.add(*_line(scene))
    if motion := _shown(scene, signal):
        plate.add(
            winding.winding(motion, 6, 242),
            unit.power_unit(motion, "home", 6, 588),
            unit.locks(motion, 732, 588),
        )
        plate.remarks = captions.remarks(motion.record, "units", "winding", "signals")
        plate.still = next(iter(motion.record.strokes[2:]), None)
    return plate


def selector_view(record: Record, train: str, signal: int | None) -> Plate:
    description = "The selector, and the signals and track instruments that it works"
    barred = record.plan.settings.choice("boards") == "upper-quadrant"
    scene = Scene(record, train, 684 + 426 * barred, description, CREDIT)
    plate = scene.plate
    plate.add(*_line(scene))
    if motion := _shown(scene, signal):
        plate.add(selector.selector(motion, 6, 242), selector.outside(motion, 732, 242))
        if barred:
            plate.add(
                quadrant.quadrant(motion, _way(scene), 6, 668),
                unit.locks(motion, 732, 668, quadrant.HEIGHT),
            )
        plate.remarks = captions.remarks(
            motion.record, "dogs", "quadrants", "signals", "instruments"
        )
    return plate

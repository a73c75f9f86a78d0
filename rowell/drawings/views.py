"""The plates of a run: the trip, and each of a location's machines."""

import copy
from collections.abc import Callable, Sequence
from dataclasses import replace
from xml.etree.ElementTree import Element

from railway.drawing import cab, track
from railway.drawing.plate import Plate
from railway.drawing.scene import WIDTH, Scene, View
from railway.drawing.svg import at, box, line, panel, text
from railway.simulation.record import Record
from rowell import captions
from rowell.drawings import engine, instruments, quadrant, selector, symbols, unit, winding
from rowell.drawings.channels import MachineChannels, locations
from rowell.machines.instrument import SIDES
from rowell.onboard.equipment import Passage
from rowell.wayside.power_machine import LocationRecord

CREDIT = (
    "A reconstruction from Morgan's words, under his letters. Shapes and most sizes are assumed."
)
Drawer = Callable[[MachineChannels, str, float], Sequence[Element]]  # of a direction, and px down


def _way(scene: Scene) -> str:
    return "west" if scene.train.spec.heading > 0 else "east"


def _nearest(record: Record, position: float) -> LocationRecord:
    return min(locations(record), key=lambda each: abs(each.position - position))


def _shown(scene: Scene, signal: int | None) -> MachineChannels | None:
    """The location asked for, or else the one that tripped the train, or the first that it met."""
    record, train = scene.record, scene.train
    if not locations(record):
        return None
    met = [*record.of_kind("automatic-application", train.spec.name)]
    met += record.of_kind("instrument", train.spec.name)
    place = met[0].position if met else train.spec.at
    return MachineChannels(
        scene.plate, _nearest(record, place if signal is None else record.signals[signal].position)
    )


def _beside(scene: Scene, location: LocationRecord) -> list[Element]:
    channels, way = MachineChannels(scene.plate, location), _way(scene)
    post = (symbols.signal(channels, way), symbols.aspect(channels, way, 36, -76, "name left"))
    found = [track.beside_track(scene, location.position, *post)]
    for name in channels.first.instruments:
        crest = location.position + SIDES[name] * location.settings["instrument_distance"]
        drawn = (symbols.instrument(channels, name), text(0, 19, name, "name"))
        found.append(track.beside_track(scene, crest, *drawn))
    return found


def _line(scene: Scene, width: float) -> list[Element]:
    """The line and the close-up, which end 236 px down."""
    near = (e for e in locations(scene.record) if scene.comes_near(e.position, WIDTH / track.CLOSE))
    apparatus = [drawn for location in near for drawn in _beside(scene, location)]
    x = -scene.train.onboard.setback * track.CLOSE
    apparatus += [box(x - 3, -14, 6, 9, "ink charged"), line([(x, -14), (x, -56)], "thin")]
    apparatus.append(text(x, -60, "engine machine", "small"))
    bare = copy.copy(scene)  # these signals are drawn from their boards, not from their aspects
    bare.record = replace(scene.record, signals=())
    return [track.overview(scene, 6), track.close_up(bare, 96, width, apparatus=apparatus)]


def _course(scene: Scene) -> engine.Course:
    train = scene.train

    def course(passage: Passage, time: float) -> tuple[float, float]:
        past = (
            train.position(time) - passage.position
        ) * train.spec.heading - train.onboard.setback
        return past, _nearest(scene.record, passage.position).height(passage.name, time)

    return course


def trip_view(record: Record, train: str, signal: int | None) -> Plate:
    description = "The Rowell-Potter stop: signal, track instruments, engine machine and cab"
    scene = Scene(record, train, 690, description, CREDIT)
    plate, air, onboard = scene.plate, cab.AirChannels(scene), scene.train.onboard
    s = scene.train.spec.settings or record.spec.settings
    gauges = (at(56, 63, cab.gauges(scene, air)), at(336, 73, cab.brake_valve(plate, air)))
    plate.add(
        *_line(scene, instruments.WIDTH),
        panel(702, 96, engine.WIDTH, 140, "In the cab", *gauges),
        engine.meeting(plate, s, onboard, _course(scene), 6, 498),
        engine.machine(plate, s, onboard, 702, 242),
    )
    if channels := _shown(scene, signal):
        plate.add(instruments.wayside(channels, _way(scene), 6, 242))
        plate.remarks = captions.remarks(channels.record, "signals", "instruments")
    if met := record.of_kind("automatic-application", train) or record.of_kind("instrument", train):
        plate.still = met[0].time
    return plate


def _view(description: str, height: int, draw: Drawer, *topics: str) -> View:
    """The line, and beneath it some of one location's machines, `height` px deep."""

    def view(record: Record, train: str, signal: int | None) -> Plate:
        scene = Scene(record, train, 264 + height, description, CREDIT)
        plate = scene.plate
        plate.add(*_line(scene, WIDTH - 12))
        if channels := _shown(scene, signal):
            plate.add(*draw(channels, _way(scene), 242))
            plate.remarks = captions.remarks(channels.record, *topics)
            plate.still = next(iter(channels.record.strokes[2:]), None)
        return plate

    return view


def draw_winding(channels: MachineChannels, way: str, y: float) -> Sequence[Element]:
    return (winding.winding(channels, 6, y),)


def draw_unit(channels: MachineChannels, way: str, y: float) -> Sequence[Element]:
    return unit.power_unit(channels, "home", 6, y), unit.locks(channels, 732, y)


def draw_selector(channels: MachineChannels, way: str, y: float) -> Sequence[Element]:
    return selector.selector(channels, 6, y), selector.outside(channels, 732, y)


def draw_quadrant(channels: MachineChannels, way: str, y: float) -> Sequence[Element]:
    return quadrant.quadrant(channels, way, 6, y), selector.outside(channels, 732, y)


def draw_instruments(channels: MachineChannels, way: str, y: float) -> Sequence[Element]:
    return (instruments.wayside(channels, way, (WIDTH - instruments.WIDTH) / 2, y),)


VIEWS: dict[str, View] = {
    "trip": trip_view,
    "winding": _view(
        "The treadle, the springs and their governors",
        winding.HEIGHT, draw_winding, "winding", "signals",
    ),
    "power": _view(
        "The power machine's home unit, and its locks", unit.HEIGHT, draw_unit, "units", "signals"
    ),
    "selector": _view(
        "The selector, and the signals and instruments that it works",
        selector.HEIGHT, draw_selector, "dogs", "signals", "instruments",
    ),
    "quadrant": _view(
        "The upper-quadrant bars, and their signal",
        quadrant.HEIGHT, draw_quadrant, "quadrants", "signals",
    ),
}  # fmt: skip

"""The plates of a run: the trip, and each of a location's machines."""

import copy
from collections.abc import Callable, Sequence
from dataclasses import replace
from xml.etree.ElementTree import Element

from railway import Plate, Record, Scene, Settings, panel
from railway.core.units import Vector
from railway.drawing import cab, track
from railway.drawing.scene import WIDTH, View
from railway.drawing.svg import at, box, line, text
from railway.simulation.record import SignalRecord
from rowell import captions
from rowell.drawings import engine, instruments, quadrant, selector, symbols, unit, winding
from rowell.drawings.channels import MachineChannels
from rowell.machines.engine import setback
from rowell.machines.readings import strokes
from rowell.onboard.traces import Encounter

CREDIT = (
    "A reconstruction from Morgan's words, under his letters. Shapes and most sizes are assumed."
)
Drawer = Callable[[MachineChannels, str, float], Sequence[Element]]  # of a direction, and px down


def _way(scene: Scene) -> str:
    return "west" if scene.train.spec.heading > 0 else "east"


def _nearest(record: Record, position: float) -> SignalRecord:
    return min(record.signals, key=lambda each: abs(each.position - position))


def _settings(scene: Scene) -> Settings:
    return scene.train.spec.settings or scene.record.spec.settings


def _shown(scene: Scene, number: int | None) -> MachineChannels | None:
    """The signal asked for, or else the one that tripped the train, or the first that it met."""
    record, train = scene.record, scene.train
    if not record.signals:
        return None
    met = [*record.of_kind("automatic-application", train.spec.name)]
    met += record.of_kind("instrument", train.spec.name)
    place = met[0].position if met else train.spec.at
    signal = _nearest(record, place) if number is None else record.signals[number]
    return MachineChannels(scene.plate, signal.traces, record.spec.settings)


def _beside(scene: Scene, signal: SignalRecord) -> list[Element]:
    channels = MachineChannels(scene.plate, signal.traces, scene.record.spec.settings)
    way = _way(scene)
    post = (symbols.signal(channels, way), symbols.aspect(channels, way, 36, -76, "name left"))
    found = [track.beside_track(scene, signal.position, *post)]
    for name, crest in channels.instruments.items():
        drawn = (symbols.instrument(channels, name), text(0, 19, name, "name"))
        found.append(track.beside_track(scene, crest, *drawn))
    return found


def _line(scene: Scene, width: float) -> list[Element]:
    """The line and the close-up, which end 236 px down."""
    near = (e for e in scene.record.signals if scene.comes_near(e.position, WIDTH / track.CLOSE))
    apparatus = [drawn for signal in near for drawn in _beside(scene, signal)]
    x = -setback(_settings(scene), scene.train.spec.consist) * track.CLOSE
    apparatus += [box(x - 3, -14, 6, 9, "ink charged"), line([(x, -14), (x, -56)], "thin")]
    apparatus.append(text(x, -60, "engine machine", "small"))
    bare = copy.copy(scene)  # these signals are drawn from their boards, not from their aspects
    bare.record = replace(scene.record, signals=())
    return [track.overview(scene, 6), track.close_up(bare, 96, width, apparatus=apparatus)]


def _course(scene: Scene) -> engine.Course:
    spec = scene.train.spec
    behind = setback(_settings(scene), spec.consist)

    def course(met: Encounter, times: Vector) -> tuple[Vector, Vector]:
        past = (scene.path.sample(times) - met.place) * spec.heading - behind
        height = _nearest(scene.record, met.place).traces[f"{met.name}/height"]
        return past, height.si.sample(times)

    return course


def trip_view(record: Record, train: str, signal: int | None) -> Plate:
    """The instruments, the engine machine and the cab, as one train meets them."""
    description = "The Rowell-Potter stop: signal, track instruments, engine machine and cab"
    scene = Scene(record, train, 690, description, CREDIT)
    plate, air = scene.plate, cab.AirChannels(scene)
    onboard = MachineChannels(plate, scene.train.traces, _settings(scene))
    gauges = (at(56, 63, cab.gauges(scene, air)), at(336, 73, cab.brake_valve(plate, air)))
    plate.add(
        *_line(scene, instruments.WIDTH),
        panel(702, 96, engine.WIDTH, 140, "In the cab", *gauges),
        engine.meeting(onboard, _course(scene), 6, 498),
        engine.machine(onboard, 702, 242),
    )
    if channels := _shown(scene, signal):
        plate.add(instruments.wayside(channels, _way(scene), 6, 242))
        plate.remarks = captions.remarks(channels.traces, "signals", "instruments")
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
            plate.remarks = captions.remarks(channels.traces, *topics)
            plate.still = next(iter(strokes(channels.traces)[2:]), None)
        return plate

    return view


def draw_winding(channels: MachineChannels, way: str, y: float) -> Sequence[Element]:
    """The winding gear, `y` px down."""
    return (winding.draw(channels, 6, y),)


def draw_unit(channels: MachineChannels, way: str, y: float) -> Sequence[Element]:
    """The home unit and the three locks, `y` px down."""
    return unit.power_unit(channels, "home", 6, y), unit.locks(channels, 732, y)


def draw_selector(channels: MachineChannels, way: str, y: float) -> Sequence[Element]:
    """The selector and what it works, `y` px down."""
    return selector.draw(channels, 6, y), selector.outside(channels, 732, y)


def draw_quadrant(channels: MachineChannels, way: str, y: float) -> Sequence[Element]:
    """One direction's upper-quadrant bars, and the signals, `y` px down."""
    return quadrant.draw(channels, way, 6, y), selector.outside(channels, 732, y)


def draw_instruments(channels: MachineChannels, way: str, y: float) -> Sequence[Element]:
    """The track instruments, `y` px down."""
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

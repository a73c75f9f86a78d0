"""What the forerunners' plates share: the engine on its track, its gauges and its air."""

from collections.abc import Iterable
from xml.etree.ElementTree import Element

from railway.drawing import cab, track
from railway.drawing.plate import Plate
from railway.drawing.scene import WIDTH, Scene
from railway.drawing.svg import at, panel
from railway.record import Record
from union.forerunners import trial

CREDIT = "A reconstruction from the bulletin's words. Every size and shape is assumed."


def stage(record: Record, description: str) -> Scene:
    scene = Scene(record, trial.TRAIN, 444, description, CREDIT)
    scene.plate.remarks += [(event.time, event.caption) for event in record.events]
    scene.plate.verdict = trial.verdict(record)
    return scene


def opened(scene: Scene) -> int:
    """The channel that is 1 once the device has opened the pipe."""
    events = scene.record.of_kind("automatic-application")
    return scene.plate.steps([(0.0, 0), *((event.time, 1) for event in events)])


def finish(scene: Scene, beside: Iterable[Element], title: str, *detail: Element) -> Plate:
    """`detail` fills a panel of 690 px by 272."""
    air = cab.AirChannels(scene)
    scene.plate.add(
        track.close_up(scene, 6, WIDTH - 12, apparatus=beside),
        panel(6, 152, 690, 272, title, *detail),
        panel(702, 152, 392, 142, "In the cab", at(108, 64, cab.gauges(scene, air))),
        cab.air_panel(scene, air, 702, 300, 392),
    )
    return scene.plate

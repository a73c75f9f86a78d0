"""What the forerunners' plates share: the engine on its track, its gauges and its air."""

import math
from collections.abc import Iterable
from xml.etree.ElementTree import Element

from railway import Plate, Record, Scene, panel
from railway.drawing import cab, track
from railway.drawing.scene import WIDTH
from railway.drawing.svg import at, box, circle, group, line, path, text
from union.forerunners import trial, trips

CREDIT = "A reconstruction from the bulletin's words. Every size and shape is assumed."


def begin(record: Record, description: str) -> Scene:
    """An empty plate of a trial, with its captions and its verdict."""
    scene = Scene(record, trial.TRAIN, 444, description, CREDIT)
    scene.plate.remarks += [(event.time, event.caption) for event in record.events]
    scene.plate.verdict = trial.verdict(record)
    return scene


def semaphore(clear: bool) -> Element:
    """Of the early, lower-quadrant kind, whose arm hangs down for clear."""
    droop = f"rotate({math.degrees(trips.HANGING) * clear:.0f})"
    blade = (path("M0 -4 H30 v8 H0 Z", "ink stop"), path("M22 -4 v8"), circle(0, 0, 3, "solid"))
    return group(
        line([(0, 0), (0, -70)], "heavy"),
        box(-6, -7, 12, 7, "ink iron"),
        at(0, -64, *blade, then=droop),
        text(12, -76, "CLEAR" if clear else "STOP", "name left"),
    )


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

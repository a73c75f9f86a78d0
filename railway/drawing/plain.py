"""The plate for a line with no train control, to which a system can add its own panels."""

from railway.drawing import cab, track
from railway.drawing.plate import Plate
from railway.drawing.scene import WIDTH, Scene, View
from railway.drawing.svg import at, line, panel
from railway.simulation.record import Record

DEPTH = 390  # px


def plain_scene(record: Record, train: str, room: int, description: str, credit: str) -> Scene:
    """The line, the engine, its gauges and its air, 1,100 px wide and 390 deep.

    `room` (px) is left below them for more panels, and the `credit` is printed at the foot.
    """
    scene = Scene(record, train, DEPTH + room + 14, description, credit)
    plate, air = scene.plate, cab.AirChannels(scene)
    exhaust = (
        line([(0, 0), (30, 0), (30, -14)], "air"),
        plate.when(air.venting, 1, at(30, -14, cab.puff())),
    )
    fittings = at(56, 64, cab.gauges(scene, air)), at(340, 74, cab.brake_valve(plate, air))
    plate.add(
        track.overview(scene, 6),
        track.close_up(scene, 96, WIDTH - 12),
        panel(6, 242, 400, 142, "In the cab", *fittings),
        cab.air_panel(scene, air, 412, 242, WIDTH - 418, exhaust),
    )
    return scene


def train_view(record: Record, train: str, signal: int | None) -> Plate:
    """The line and the train, with no equipment."""
    description = "The line, the engine, its gauges and its air brake"
    return plain_scene(record, train, 0, description, "A reconstruction.").plate


VIEWS: dict[str, View] = {"train": train_view}

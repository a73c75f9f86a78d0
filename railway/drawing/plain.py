"""The plate for a line with no train control."""

from railway.drawing import cab, track
from railway.drawing.plate import Plate
from railway.drawing.scene import WIDTH, Scene
from railway.drawing.svg import at, line, panel
from railway.simulation.record import Record


def train_view(record: Record, train: str, signal: int | None) -> Plate:
    description = "The line, the engine, its gauges and its air brake"
    scene = Scene(record, train, 404, description, "A reconstruction.")
    plate, air = scene.plate, cab.AirChannels(scene)
    exhaust = (
        line([(0, 0), (30, 0), (30, -14)], "air"),
        plate.when(air.venting, 1, at(30, -14, cab.puff())),
    )
    plate.add(
        track.overview(scene, 6),
        track.close_up(scene, 96, WIDTH - 12),
        panel(
            6,
            242,
            400,
            142,
            "In the cab",
            at(56, 64, cab.gauges(scene, air)),
            at(340, 74, cab.brake_valve(plate, air)),
        ),
        cab.air_panel(scene, air, 412, 242, WIDTH - 418, exhaust),
    )
    return plate

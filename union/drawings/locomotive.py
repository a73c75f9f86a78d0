"""The main plate: from the rails, through the relay and the governor, to the air."""

from dataclasses import replace
from xml.etree.ElementTree import Element

from railway.drawing import rolling_stock, track
from railway.drawing.plate import Plate
from railway.drawing.scene import Scene
from railway.drawing.svg import at, box, circle, group, line, path, text
from railway.simulation.record import Record
from railway.train.consist import Consist
from union.drawings import air, cab, circuit, rails, relay
from union.drawings.meters import Meters

CREDIT = (
    "A reconstruction from the bulletin's words. Heavy wires carry current; dashed ones are "
    "inferred. Currents, pressures, shapes and the lights' colours are assumed."
)


def _turned(consist: Consist) -> Element:
    """The engine tender first, drawn over the one that faces forward."""
    length, engine = consist.engine_length * track.CLOSE, replace(consist, cars=0)
    mirrored = at(-length, 0, rolling_stock.train(engine), then="scale(-3 3)")
    return group(box(-length, -48, length + 2, 47.5, "blank"), mirrored)


def _fittings(scene: Scene) -> list[Element]:
    """For the close-up: the receiver in use, and whatever is out of the ordinary."""
    s, consist = scene.train.spec.settings or scene.record.spec.settings, scene.train.spec.consist
    parts, x = [], -10.0
    if s.choice("facing") == "tender-first":
        parts.append(_turned(consist))
        x = x if s.flag("rear_receivers") else 10 - consist.engine_length * track.CLOSE
    if s.choice("plough") != "none":
        wheels = (circle(each, -4.5, 4.5, "ink iron") for each in (14, 28, 68, 82))
        parts += [*wheels, path("M2 -8 V-40 H78 Q86 -10 120 -1 H92 V-8 Z", "ink freight")]
        x = 100 if s.choice("plough") == "with-receiver" else x
    if s.choice("helper") != "none":
        parts.append(text(-150, -70, f"with a second engine: {s.choice('helper')}", "note"))
    leader = line([(x, -2), (x + 14, 10)], "thin")
    if scene.train.onboard.windings.two_element:
        parts += [box(x - 27, -7, 10, 5, "ink charged"), line([(x - 22, -2), (x - 36, 10)], "thin")]
        parts.append(text(x - 39, 18, "loop receiver", "small right"))
    return [
        *parts,
        box(x - 5, -7, 10, 5, "ink hot"),
        leader,
        text(x + 17, 18, "axle receiver", "small left"),
    ]


def _telling_moment(record: Record, train: str) -> float | None:
    changes = [each for each in record.of_kind("indication", train)[1:] if each.detail != "dark"]
    return min(changes[0].time + 2, record.spec.duration) if changes else None


def locomotive_view(record: Record, train: str, signal: int | None) -> Plate:
    description = "Union train control: rail currents, relay, governors, reservoirs and cab"
    scene = Scene(record, train, 892, description, CREDIT)
    meters, solved = Meters(scene), circuit.schematic(scene)
    scene.plate.add(
        track.overview(scene, 6),
        rails.plan(scene, meters, 96),
        track.close_up(scene, 252, 546, apparatus=_fittings(scene)),
        relay.phasors(scene, meters, 558, 252),
        relay.relay(scene, meters, 814, 252),
        circuit.circuits(scene, solved, 6, 398),
        air.governors(scene, 482, 398),
        air.reservoirs(scene, 714, 398),
        air.valves(scene, 482, 586),
        cab.cab_and_air(scene, solved, 730),
    )
    scene.plate.still = _telling_moment(record, train)
    return scene.plate

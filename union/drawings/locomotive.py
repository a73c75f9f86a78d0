"""The main plate: from the rails, through the relay and the governor, to the air."""

from dataclasses import replace
from xml.etree.ElementTree import Element

from railway import Consist, Plate, Record, Schematic, panel
from railway.drawing import rolling_stock, track
from railway.drawing.svg import at, box, circle, group, line, path, text
from union.drawings import air, cab, rails, relay
from union.drawings.scene import Shown, UnionScene
from union.onboard.circuit import LAYOUT, locomotive_netlist

CREDIT = (
    "A reconstruction from the bulletin's words. Heavy wires carry current; dashed ones are "
    "inferred. Currents, pressures, shapes and the lights' colours are assumed."
)


def _turned(consist: Consist) -> Element:
    """The engine tender first, drawn over the one that faces forward."""
    length, engine = consist.engine_length * track.CLOSE, replace(consist, cars=0)
    mirrored = at(-length, 0, rolling_stock.train(engine), then="scale(-3 3)")
    return group(box(-length, -48, length + 2, 47.5, "blank"), mirrored)


def _fittings(scene: UnionScene) -> list[Element]:
    """For the close-up: the receiver in use, and whatever is out of the ordinary."""
    s, consist = scene.settings, scene.train.spec.consist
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
    if scene.design.two_element:
        parts += [box(x - 27, -7, 10, 5, "ink charged"), line([(x - 22, -2), (x - 36, 10)], "thin")]
        parts.append(text(x - 39, 18, "loop receiver", "small right"))
    return [
        *parts,
        box(x - 5, -7, 10, 5, "ink hot"),
        leader,
        text(x + 17, 18, "axle receiver", "small left"),
    ]


def circuits(scene: Shown, solved: Schematic, x: float, y: float) -> Element:
    """470 px by 326."""
    lamps = {"H": 28, "L": 148} | ({"M": 90} if scene.design.three_speed else {})
    names = [text(247, down - 5, letter, "name right") for letter, down in lamps.items()]
    names += [text(344, 278, "amplifier", "note"), text(246, 290, "generator", "note right")]
    drawn = at(0, 12, solved.draw(LAYOUT), *names)
    return panel(x, y, 470, 326, "Circuits on the locomotive", drawn)


def _first_change(record: Record, train: str) -> float | None:
    changes = [each for each in record.of_kind("indication", train)[1:] if each.detail != "dark"]
    return min(changes[0].time + 2, record.spec.duration) if changes else None


def locomotive_view(record: Record, train: str, signal: int | None, three_speed: bool) -> Plate:
    """All that happens on one engine."""
    description = "Union train control: rail currents, relay, governors, reservoirs and cab"
    scene = UnionScene(record, train, three_speed, 892, description, CREDIT)
    netlist = locomotive_netlist(record.spec.settings, scene.design)
    solved = Schematic(scene.plate, netlist, scene.train.traces)
    scene.plate.add(
        track.overview(scene, 6),
        rails.plan(scene, 96),
        track.close_up(scene, 252, 546, apparatus=_fittings(scene)),
        relay.phasors(scene, 558, 252),
        relay.relay(scene, 814, 252),
        circuits(scene, solved, 6, 398),
        air.governors(scene, 482, 398),
        air.reservoirs(scene, 714, 398),
        air.valves(scene, 482, 586),
        cab.cab_and_air(scene, solved, 730),
    )
    scene.plate.still = _first_change(record, train)
    return scene.plate

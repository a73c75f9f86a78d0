"""The plate of one signal: how its track circuit comes to open or close its inductor."""

from xml.etree.ElementTree import Element

from grs.circuit import INDUCTOR
from grs.drawings import receiver
from grs.heads import LINK
from railway.circuits.layout import Layout, Spot, row
from railway.core.errors import InputError
from railway.core.units import show
from railway.drawing import masts, signal_circuits, track
from railway.drawing.plate import Plate
from railway.drawing.scene import WIDTH, Scene
from railway.drawing.schematic import Schematic
from railway.drawing.svg import at, panel, text
from railway.simulation.record import Record

CREDIT = (
    "A reconstruction. Heavy wires carry current. Solid wires are the article's; dashed ones are "
    "inferred from the usual practice."
)
_RETURN = Spot([(380, 170), (30, 170), (30, 130)], (70, 170), "")
_HEADS = {
    "colour-light": signal_circuits.LAMPS,
    "searchlight": Layout(
        {
            "local battery": _RETURN,
            "lamp": row(130, 30, 290, 380),
            "HD front": row(60, 30, 80, 130, ""),
            "HD normal": row(60, 130, 180, 230, ""),
            "GP": row(60, 230, 290, 380),
        },
        [[(30, 60), (30, 130)], [(380, y) for y in (60, 130, 170)]],
    ),
    "semaphore": Layout(
        {
            "local battery": _RETURN,
            "HD front": row(130, 30, 62, 95, ""),
            "blade 45": row(130, 95, 270, 380),
            "HD normal": Spot([(95, 130), (95, 60), (160, 60)], (126, 60), ""),
            "controller 45": row(60, 160, 190, 220, ""),
            "blade 90": row(60, 220, 270, 380),
        },
        [[(380, y) for y in (60, 130, 170)]],
    ),
}


def _inductor_circuit(scene: Scene, circuit: Schematic, number: int) -> list[Element]:
    first, second = scene.record.signals[number].solver.netlist.branches[-2:]
    spots = {
        INDUCTOR: Spot([(70, 130), (30, 130), (30, 60), (70, 60)], (30, 95), "inductor coil"),
        LINK: Spot([(70, 60), (71, 60)], (70, 60), None, plain=True),
        "cable": row(60, 71, 200, 260, "buried cable"),
        first.name: row(60, 260, 330, 400, ""),
        second.name: Spot([(400, 60), (400, 130), (70, 130)], (330, 130), ""),
    }
    if not any(inductor.signal == number for inductor in scene.record.wayside):
        return [text(270, 90, "This signal is outside the territory: it has no inductor.", "note")]
    words = ("coil open", "coil closed")
    state = scene.plate.words(
        receiver.coil_closed(scene, number), text(470, 100, style="name"), words
    )
    return [circuit.draw(Layout(spots, [])), state]


def wayside_view(record: Record, train: str, signal: int | None) -> Plate:
    if not record.signals:
        raise InputError("this line has no signals, so it has no wayside view.")
    scene = Scene(record, train, 658, "One signal's circuits, and its inductor's", CREDIT)
    plate, kind = scene.plate, record.spec.settings.choice("signal_type")
    ahead = (i for i, each in enumerate(record.signals) if each.position >= scene.train.spec.at)
    number = next(ahead, len(record.signals) - 1) if signal is None else signal
    circuit = signal_circuits.schematic(plate, record.signals[number], record.spec.duration)
    where = f"signal {number + 1}, at {show(record.signals[number].position, 'mi', 2)}"
    polarity = plate.words(
        circuit.is_up("HD polar"), text(80, 148, style="note"), ("polar: reverse", "polar: normal")
    )
    changer = text(400, 194, "pole changer, worked by the next signal", "note")
    mast = at(450, 150, masts.mast(plate, scene.aspect(number), kind))
    rails, line = circuit.draw(signal_circuits.TRACK), circuit.draw(signal_circuits.LINE)
    loop = _inductor_circuit(scene, circuit, number)
    plate.add(
        track.overview(scene, 6),
        track.close_up(scene, 96, WIDTH - 12, kind, receiver.on_the_track(scene)),
        panel(6, 242, 541, 200, f"1. Track circuit of {where}", at(0, 18, rails)),
        panel(553, 242, 541, 200, "2. Line circuit", line, polarity, changer),
        panel(6, 448, 541, 190, f"3. The {kind} signal", circuit.draw(_HEADS[kind]), mast),
        panel(553, 448, 541, 190, "4. Inductor circuit: no battery", at(0, 10, *loop)),
    )
    return plate

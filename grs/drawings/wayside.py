"""The plate of one signal: how its track circuit comes to open or close its inductor."""

from xml.etree.ElementTree import Element

from grs.drawings import receiver
from grs.wayside.inductors import lay
from grs.wayside.signal import LOOP
from railway import InputError, Plate, Record, Scene, Schematic, panel, show
from railway.circuits.layout import Layout
from railway.drawing import masts, signal_circuits, track
from railway.drawing.scene import WIDTH
from railway.drawing.svg import at, text

CREDIT = (
    "A reconstruction. Heavy wires carry current. Solid wires are the article's; dashed ones are "
    "inferred from the usual practice."
)


def _inductor_circuit(scene: Scene, circuit: Schematic, number: int) -> list[Element]:
    spec = scene.record.spec
    if not any(inductor.signal == number for inductor in lay(spec.line, spec.settings)):
        return [text(270, 90, "This signal is outside the territory: it has no inductor.", "note")]
    words = ("coil open", "coil closed")
    state = scene.plate.words(
        receiver.coil_closed(scene, number), text(470, 100, style="name"), words
    )
    return [circuit.draw(Layout(LOOP)), state]


def wayside_view(record: Record, train: str, signal: int | None) -> Plate:
    """Of `signal`, or else of the first that the train comes to."""
    if not record.signals:
        raise InputError("this line has no signals, so it has no wayside view.")
    scene = Scene(record, train, 658, "One signal's circuits, and its inductor's", CREDIT)
    plate, kind = scene.plate, record.spec.settings.choice("signal_type")
    ahead = (i for i, each in enumerate(record.signals) if each.position >= scene.train.spec.at)
    number = next(ahead, len(record.signals) - 1) if signal is None else signal
    circuit = signal_circuits.schematic(plate, record.signals[number])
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
        panel(6, 448, 541, 190, f"3. The {kind} signal", circuit.draw(signal_circuits.HEAD), mast),
        panel(553, 448, 541, 190, "4. Inductor circuit: no battery", at(0, 10, *loop)),
    )
    return plate

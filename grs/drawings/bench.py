"""The plates of the machines on the bench, made of the same pieces as a run's."""

from xml.etree.ElementTree import Element

from grs.drawings import cab, receiver
from grs.names import INDUCTOR, LEVER
from grs.onboard.circuit import LAYOUT
from grs.wayside.inductors import KINDS
from grs.wayside.signal import LOOP
from railway import Netlist, Plate, Schematic, Settings, Traces, panel
from railway.circuits.layout import Layout
from railway.drawing import masts, signal_circuits
from railway.drawing.svg import at, text

_ASSUMED = "A reconstruction. Dashed parts are inferred. Currents and shapes are assumed."


def _plate(width: int, height: int, duration: float, description: str) -> Plate:
    plate = Plate(width, height, duration, description)
    plate.add(text(width / 2, height - 7, _ASSUMED, "note"))
    return plate


def _crossing(plate: Plate, s: Settings, traces: Traces, x: float, y: float) -> Element:
    """The receiver, and whichever inductor last went by it."""
    closed, kinds = plate.channel(traces[f"{INDUCTOR}/loop"]), traces["receiver/inductor"].changes
    last = plate.steps([(0, 0), *((t, KINDS.index(kind)) for t, kind in kinds if kind != "none")])
    each = (
        plate.when(last, n, receiver.inductor(plate, s, k, closed)) for n, k in enumerate(KINDS)
    )
    offset = plate.channel(traces["receiver/offset"].si, 4)
    passing = plate.moved("x", offset, *each, gain=-receiver.SCALE)
    return receiver.over(plate, s, traces, [passing], x, y)


def receiver_plate(s: Settings, traces: Traces, duration: float) -> Plate:
    """The receiver over an inductor, and the current in R1."""
    plate = _plate(receiver.PANEL + 132, 274, duration, "The receiver over an inductor")
    plate.add(_crossing(plate, s, traces, 66, 6), receiver.scope(plate, s, traces, 66, 152))
    return plate


def inductor_plate(
    kind: str, netlist: Netlist, s: Settings, traces: Traces, duration: float
) -> Plate:
    """The iron and its coil, and the circuits by which a signal closes that."""
    plate = _plate(900, 412 if kind == "wound" else 216, duration, "An inductor and its signal")
    iron = receiver.inductor(plate, s, kind, plate.channel(traces[f"{INDUCTOR}/loop"]))
    large = at(165, 40, iron, then="scale(1.6)")
    plate.add(panel(6 if kind == "wound" else 280, 6, 340, 190, "The inductor", large))
    if kind == "wound":
        circuit, sort = Schematic(plate, netlist, traces), s.choice("signal_type")
        mast = masts.mast(plate, plate.channel(traces["signal/aspect"]), sort)
        plate.add(
            panel(
                352, 6, 542, 190, "Its circuit: no battery", at(60, 10, circuit.draw(Layout(LOOP)))
            ),
            panel(6, 202, 340, 190, "The signal", at(150, 170, mast, then="scale(1.4)")),
            panel(
                352,
                202,
                542,
                190,
                f"The {sort}'s circuit",
                at(60, 0, circuit.draw(signal_circuits.HEAD)),
            ),
        )
    return plate


def timer_plate(netlist: Netlist, s: Settings, traces: Traces, duration: float) -> Plate:
    """The time element's part of the engine's circuit, and the lever that starts it."""
    plate = _plate(830, 246, duration, "The acknowledging time element")
    circuit, volts = Schematic(plate, netlist, traces), traces["timer capacitor/voltage"]
    wiring = at(0, -226, circuit.draw(Layout(movers={LEVER: "ack."})))
    reading = plate.number(plate.channel(volts), text(475, 144, style="small left"), " V", digits=1)
    notes = text(414, 62, "in the valve's circuit", "note left"), reading
    plate.add(
        panel(6, 6, 690, 220, "The time element (assumed)", wiring, *notes),
        panel(702, 6, 122, 220, "In the cab", at(61, 120, cab.acknowledger(plate, s, circuit))),
    )
    return plate


def locomotive_plate(
    netlist: Netlist, s: Settings, reset_time: float, traces: Traces, duration: float
) -> Plate:
    """The whole circuit, the receiver and the cab's fittings. `reset_time` is in s."""
    plate = _plate(1100, 474, duration, "The GRS locomotive circuit")
    circuit = Schematic(plate, netlist, traces)
    fittings = cab.fittings(plate, s, reset_time, traces, circuit)
    valve = plate.words(
        circuit.is_up("EPV"), text(196, 165, style="name"), ("EPV open", "EPV shut")
    )
    plate.add(
        panel(6, 6, 690, 448, "Circuits on the locomotive", at(0, 10, circuit.draw(LAYOUT))),
        _crossing(plate, s, traces, 702, 6),
        receiver.scope(plate, s, traces, 702, 152),
        panel(702, 258, 392, 196, "In the cab", at(0, 85, fittings), valve),
    )
    return plate

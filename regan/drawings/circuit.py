"""The locomotive's circuit at work, with its labels."""

from xml.etree.ElementTree import Element

from railway import Netlist, Plate, Schematic, Traces
from railway.circuits.layout import Layout
from railway.drawing.svg import box, group, text
from regan.drawings.ramps import WORDS
from regan.names import OVER_LOW, OVER_MEDIUM, POLAR, SIDES, WIPER

_WIRES = {
    "B": (32, 140), "C": (657, 96), "H1": (164, 64), "S": (500, 118), "SH": (382, 164),
    "E": (340, 214), "V": (410, 364), "M": (520, 301),
}  # fmt: skip
_MOVERS = {
    OVER_LOW: "under low speed",
    OVER_MEDIUM: "under medium speed",
    WIPER: "release button",
    **{
        f"{side} {lever}": f"{side} {words}"
        for side in SIDES
        for lever, words in (("up", "down"), ("rising", "raised"), ("full", "pinned"))
    },
}


def wiring(plate: Plate, netlist: Netlist, traces: Traces, under_shoe: int) -> Element:
    """All of the circuit, or a part of it.

    `under_shoe` is the channel of what the shoe bears on, as its place in WORDS.
    """
    circuit, wires = Schematic(plate, netlist, traces), {b.a for b in netlist.branches}
    labels = {wire: place for wire, place in _WIRES.items() if wire in wires}
    polar = circuit.is_up(POLAR)
    return group(
        circuit.draw(Layout(wire_labels=labels, movers=_MOVERS)),
        box(200, 118, 130, 42, "ink shade", 3),
        text(265, 134, "the ramp", "note"),
        plate.words(under_shoe, text(265, 151, style="name"), WORDS),
        text(156, 196, "by the wheels and rail", "note left"),
        text(365, 133, "shoe", "note"),
        text(575, 100, "indication selector", "note"),
        plate.words(polar, text(575, 116, style="note"), ("polar: reverse", "polar: normal")),
    )

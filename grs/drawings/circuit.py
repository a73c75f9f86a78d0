"""Where each part of the locomotive circuit lies on the page: B32 at the left, C at the right."""

from grs.circuit import LEVER
from railway.circuits.layout import Layout, Spot, row
from railway.circuits.netlist import Netlist

B32, P2, C = 22, 236, 668  # px across, of the three upright buses

_SPOTS = {
    "WV": row(48, B32, 62, 136),
    "X": Spot([(136, 48), (184, 48), (184, 96)], (156, 48)),
    "3": row(96, B32, 104, 184),
    "6": row(96, 184, 210, P2),
    "9": row(144, B32, 104, P2),
    "4": row(48, P2, 268, 296),
    "5": row(48, 296, 322, 354),
    "Y": Spot([(354, 48), (420, 48), (420, 96)], (388, 48)),
    "1": row(96, P2, 322, 420),
    "secondary": Spot([(420, 96), (520, 96), (520, 120), (420, 120), (420, 144)], (472, 96)),
    "10": row(144, P2, 322, 420),
    "R1": Spot([(420, 144), (536, 144), (536, 192)], (456, 144)),
    "R3": row(192, P2, 456, 536),
    "LL": row(192, 536, 568, 596),
    "primary": row(192, 596, 632, C),
    "2": row(238, P2, 322, 380),
    "R2": row(238, 380, 456, C),
    "8": row(284, P2, 274, 322),
    "Z": row(284, 322, 362, 404),
    "EPV": row(284, 404, 456, C),
    "timer feed": row(332, B32, 104, 150, ""),
    "timer resistor": row(332, 150, 196, 262, ""),
    "TE": row(332, 262, 456, C),
    "timer capacitor": row(376, 262, 456, C, ""),
    "generator": Spot([(C, 416), (B32, 416)], (104, 416), "generator"),
}
_BUSES = (
    [(B32, y) for y in (48, 96, 144, 332, 416)],
    [(P2, y) for y in (48, 96, 144, 192, 238, 284)],
    [(C, y) for y in (192, 238, 284, 332, 376, 416)],
    [(262, y) for y in (332, 376)],
)
_WIRES = {
    "B32": (40, 240), "P4": (146, 70), "P3": (160, 111), "P2": (222, 220), "S2": (356, 64),
    "S1": (398, 111), "S": (400, 159), "P1": (548, 168), "P": (596, 208), "P3A": (320, 300),
    "P4A": (406, 300), "C": (657, 265),
}  # fmt: skip


def layout(netlist: Netlist) -> Layout:
    as_printed = {} if "2" in netlist.index else {"R2": row(238, P2, 456, C)}
    return Layout(_SPOTS | as_printed, _BUSES, _WIRES, {LEVER: "ack."})

"""Where the locomotive's local circuits lie on the page: B at the left, C at the right."""

from xml.etree.ElementTree import Element

import numpy as np

from railway.circuits.layout import Layout
from railway.circuits.spots import Spot, row
from railway.drawing.scene import Scene
from railway.drawing.schematic import Schematic
from railway.drawing.svg import at, panel, text
from union import circuit
from union.design import Design

B, B1, F2, C = 16, 96, 262, 454  # px across, of the upright buses


def layout(design: Design) -> Layout:
    three_speed = design.three_speed
    to_stick: list[tuple[float, float]] = [(164, 252), (164, 218)]
    spots = {
        "CO back": row(46, B, 56, B1, ""),
        "H contact": row(46, B1, 134, 176, ""),
        "H lamp": Spot([(176, 46), (176, 28), (C, 28)], (262, 28), ""),
        "H magnet": Spot([(176, 46), (176, 56), (C, 56)], (344, 56)),
        "L contact": row(148, B1, 134, 176, ""),
        "L lamp": row(148, 236 if three_speed else 176, 262, C, ""),
        "marginal 1": row(184, B, 56, 136, ""),
        "switch F": row(184, 136, 200, F2, ""),
        "marginal 2": row(218, B, 56, 164, ""),
        "cut-in 1": Spot([(B, 252), *to_stick], (56, 252), ""),
        "CO stick": row(218, 164, 190, 213, ""),
        "magnet stick": row(218, 213, 236, F2, ""),
        "CO": row(184, F2, 300, C),
        "cut-out magnet": row(218, F2, 372, C, "out"),
        "amplifier": Spot([(B, 278), (200, 278), (200, 258), (C, 258)], (344, 258), ""),
        "generator": Spot([(C, 296), (B, 296)], (262, 296), ""),
    }
    if design.two_element:
        spots["cut-in 1"] = row(252, B, 56, 96, "")
        spots["cut-in 2"] = Spot([(96, 252), *to_stick], (130, 252), "")
    left, right = [46, 148], [28, 56, 148, 184, 218, 258, 296]
    if three_speed:
        spots |= {
            "M contact": row(106, B1, 134, 176, ""),
            "M lamp": Spot([(176, 106), (176, 90), (C, 90)], (262, 90), ""),
            "M magnet": Spot([(176, 106), (176, 118), (C, 118)], (344, 118)),
            "L contact 2": row(148, 176, 204, 236, ""),
        }
        left, right = [46, 106, 148], sorted([*right, 90, 118])
    columns = ((B, (46, 184, 218, 252, 278, 296)), (B1, left), (F2, (184, 218)), (C, right))
    buses = [[(float(x), float(y)) for y in ys] for x, ys in columns]
    return Layout(
        spots, buses, movers={circuit.SWITCH_F: "switch F", circuit.CUT_OUT_MAGNET: "out"}
    )


def schematic(scene: Scene) -> Schematic:
    """The currents hold steady from each change in the circuit to the next."""
    engine, end = scene.train.onboard, scene.record.spec.duration
    history = engine.conditions
    amps = np.array([list(engine.solver.steady(each).values()) for _, each in history])
    times = np.repeat([*(time for time, _ in history), end], 2)[1:-1]
    return Schematic(scene.plate, engine.solver.netlist, history, times, np.repeat(amps, 2, axis=0))


def circuits(scene: Scene, solved: Schematic, x: float, y: float) -> Element:
    """470 px by 326."""
    design = scene.record.wayside.design
    lamps = {"H": 28, "L": 148} | ({"M": 90} if design.three_speed else {})
    names = [text(247, down - 5, letter, "name right") for letter, down in lamps.items()]
    names += [text(344, 278, "amplifier", "note"), text(246, 290, "generator", "note right")]
    drawn = at(0, 12, solved.draw(layout(design)), *names)
    return panel(x, y, 470, 326, "Circuits on the locomotive", drawn)

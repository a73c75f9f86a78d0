"""The plate of one feed: how the signals come to cut off or reverse the currents in the rails."""

from itertools import pairwise
from xml.etree.ElementTree import Element

import numpy as np

from railway.circuits.layout import Layout
from railway.circuits.netlist import Netlist
from railway.circuits.spots import Spot, row
from railway.core.errors import InputError
from railway.core.units import show
from railway.drawing import track
from railway.drawing.plate import Plate
from railway.drawing.scene import Scene
from railway.drawing.schematic import Schematic
from railway.drawing.svg import at, panel, text
from railway.simulation.record import Record
from union import feeds
from union.drawings import rails
from union.drawings.meters import Meters
from union.drawings.superimposed import shared_rails
from union.road import RoadRecord

CREDIT = (
    "A reconstruction. Heavy wires carry current. The solid parts are the bulletin's, though "
    "their order is ours; dashed ones are inferred."
)
_MOVERS = {
    feeds.AHEAD: "next signal",
    feeds.BEYOND: "track relay",
    feeds.SWITCH: "switch",
    feeds.SLOW_ORDER: "slow order",
    feeds.NORMAL: "",
}
_AXLE = {
    "axle transformer": Spot([(30, 180), (30, 60)], (30, 120), None, plain=True),
    "signal contact": row(60, 30, 76, 120, ""),
    "track relay contact": row(60, 120, 160, 200, ""),
    "switch contact": row(60, 200, 236, 270, ""),
    "slow-order link": row(60, 270, 306, 350, ""),
    "limiting resistor": Spot([(350, 60), (350, 140)], (350, 100), ""),
    feeds.RAILS: Spot([(350, 140), (350, 180), (30, 180)], (190, 180), "rails, ballast and wheels"),
}
_LOOP = {
    "loop transformer": Spot([(90, 180), (30, 180), (30, 60), (70, 60)], (30, 120), None, True),
    "loop normal 1": row(60, 70, 130, 180, ""),
    "loop reverse 1": Spot([(90, 180), (90, 100), (180, 100), (180, 60)], (130, 100), ""),
    "loop reverse 2": Spot([(180, 180), (180, 140), (70, 140), (70, 60)], (130, 140), ""),
    "loop normal 2": row(180, 180, 130, 90, ""),
    "loop signal contact": row(60, 180, 226, 270, ""),
    "loop relay contact": row(60, 270, 310, 350, ""),
    "loop slow-order link": row(60, 350, 390, 436, ""),
    "exit coil 1": row(60, 436, 474, 510, ""),
    "rail 1": Spot([(510, 60), (590, 60)], (550, 60), None, plain=True),
    "entrance coil 1": Spot([(590, 60), (664, 60), (664, 116)], (626, 60), ""),
    "exit coil 2": Spot([(436, 60), (436, 116), (510, 116)], (474, 116), ""),
    "rail 2": Spot([(510, 116), (590, 116)], (550, 116), None, plain=True),
    "entrance coil 2": row(116, 590, 626, 664, ""),
    "pole line": Spot([(664, 116), (664, 180), (180, 180)], (420, 180)),
}
_REMARKS = {
    (
        feeds.AHEAD,
        True,
    ): "The next signal comes off, and its relay's contacts pick up in this feed.",
    (
        feeds.AHEAD,
        False,
    ): "The next signal goes to stop, and its relay's contacts drop in this feed.",
    (feeds.BEYOND, True): "The rest of the block is clear: the track relay ahead picks up.",
    (feeds.BEYOND, False): "The track relay ahead drops, and cuts off this feed.",
}


def _layout(netlist: Netlist, spots: dict[str, Spot]) -> Layout:
    """A contact that this section lacks is drawn as plain wire."""
    present = {name: spot for name, spot in spots.items() if name in netlist.index}
    wires = {
        f"no {n}": s._replace(plain=True) for n, s in spots.items() if f"no {n}" in netlist.index
    }
    return Layout(present | wires, [], movers=_MOVERS)


def _schematic(scene: Scene, road: RoadRecord, number: int) -> Schematic:
    role, history = road.stretches[number].role, road.conditions[number]
    amps = np.abs([list(road.feeds.currents(role, each, 1.0).values()) for _, each in history])
    times = np.repeat([*(time for time, _ in history), scene.record.spec.duration], 2)[1:-1]
    for (_, was), (time, now) in pairwise(history):
        told = (_REMARKS.get((name, name in now.up)) for name in sorted(was.up ^ now.up))
        scene.plate.remarks += [(time, words) for words in told if words]
    return Schematic(scene.plate, road.feeds.netlist(role), history, times, np.repeat(amps, 2, 0))


def _source(scene: Scene, alive: list[tuple[float, bool]], name: str) -> Element:
    symbol = at(0, 0, rails.transformer(scene.plate, scene.plate.steps(alive)), then="scale(1.3)")
    return at(30, 120, symbol, text(18, 4, name, "left"))


def _loop_panel(scene: Scene, road: RoadRecord, number: int, solved: Schematic) -> list[Element]:
    netlist = road.feeds.netlist(road.stretches[number].role)
    alive = [(time, abs(supply.loop) > 1e-3) for time, supply in road.supplies(number)]
    parts = [solved.draw(_layout(netlist, _LOOP)), _source(scene, alive, "")]
    parts += [text(550, y, "rail") for y in (52, 108)]
    parts += [text(x, 92, "coils", "note") for x in (474, 626)]
    if "loop reverse 1" in netlist.index:
        parts.append(text(130, 40, "pole changer: normal for H", "note"))
    return parts


def _last_section(record: Record, road: RoadRecord, train: str, signal: int | None) -> int:
    """The one at the exit of the block that the chosen signal guards, or the nearest fed one."""
    start = record.trains[train].spec.at
    guarded = [(i, block) for i, block in enumerate(road.blocks) if block.guard is not None]
    chosen = [i for i, b in guarded if (b.start >= start if signal is None else b.guard == signal)]
    block = chosen[0] if chosen else len(road.blocks) - 1
    fed = [i for i, each in enumerate(road.stretches[1:-1], 1) if each.role != "dead"]
    return max((i for i in fed if road.stretches[i].block <= block), default=fed[0])


def wayside_view(record: Record, train: str, signal: int | None) -> Plate:
    if not record.signals:
        raise InputError("this line has no signals, so it has no wayside view.")
    scene = Scene(record, train, 486, "The feed of one section: axle circuit and loop", CREDIT)
    road = record.wayside.roads[1]
    number = _last_section(record, road, train, signal)
    built, solved = road.stretches[number], _schematic(scene, road, number)
    alive = [(time, bool(supply.volts)) for time, supply in road.supplies(number)]
    axle = (
        solved.draw(_layout(road.feeds.netlist(built.role), _AXLE)),
        _source(scene, alive, f"transformer, set at {built.tap:.1f} V"),
        text(338, 104, "limiting resistor", "note right"),
    )
    design = record.wayside.design
    title, beside = "Loop circuit", [text(345, 110, "This track has none.", "note")]
    if design.two_element:
        beside = _loop_panel(scene, road, number, solved)
    elif not design.alternating:
        title, beside = "The DC track circuit in the same rails", shared_rails(record, built)
    scene.plate.add(
        track.overview(scene, 6),
        rails.plan(scene, Meters(scene), 96),
        panel(6, 252, 392, 212, f"Axle circuit, fed at {show(built.end, 'mi', 2)}", *axle),
        panel(404, 252, 690, 212, title, *beside),
    )
    return scene.plate

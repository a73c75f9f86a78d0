"""The plate of one feed: how the signals come to cut off or reverse the currents in the rails."""

from collections.abc import Mapping
from xml.etree.ElementTree import Element

from railway import InputError, Plate, Record, Schematic, Trace, panel, show
from railway.circuits.layout import Layout
from railway.drawing import track
from railway.drawing.svg import at, text
from union.drawings import rails
from union.drawings.scene import Shown, UnionScene
from union.drawings.superimposed import shared_rails
from union.names import AHEAD, BEYOND, NORMAL
from union.wayside import feeds
from union.wayside.sections import RoadSpec

CREDIT = (
    "A reconstruction. Heavy wires carry current. The solid parts are the bulletin's, though "
    "their order is ours; dashed ones are inferred."
)
_MOVERS = {AHEAD: "next signal", BEYOND: "relay ahead", NORMAL: ""}
_REMARKS = {
    (AHEAD, "up"): "The next signal comes off, and its relay's contacts pick up in this feed.",
    (AHEAD, "down"): "The next signal goes to stop, and its relay's contacts drop in this feed.",
    (BEYOND, "up"): "The rest of the block is clear: the track relay ahead picks up.",
    (BEYOND, "down"): "The track relay ahead drops, and cuts off this feed.",
}


def _remarks(traces: Mapping[str, Trace]) -> list[tuple[float, str]]:
    return sorted(
        (time, words)
        for (name, state), words in _REMARKS.items()
        for time in traces[f"{name}/position"].when(state)
    )


def _source(plate: Plate, output: Trace, name: str) -> Element:
    symbol = at(0, 0, rails.transformer(plate, output), then="scale(1.3)")
    return at(30, 120, symbol, text(18, 4, name, "left"))


def axle_panel(
    plate: Plate, solved: Schematic, traces: Mapping[str, Trace], tap: float
) -> list[Element]:
    """The axle circuit, with its transformer on a `tap` (V), for 392 px by 212."""
    return [
        solved.draw(Layout(feeds.AXLE, movers=_MOVERS)),
        _source(plate, traces["axle feed/voltage"], f"transformer, set at {tap:.1f} V"),
        text(338, 104, "limiting resistor", "note right"),
    ]


def loop_panel(scene: Shown, solved: Schematic, amps: Trace) -> list[Element]:
    """The loop circuit, whose pole line carries `amps`, for 690 px by 212."""
    parts = [solved.draw(Layout(feeds.LOOP, movers=_MOVERS)), _source(scene.plate, amps, "")]
    parts += [text(550, y, "rail") for y in (52, 108)]
    parts += [text(x, 92, "coils", "note") for x in (474, 626)]
    if scene.design.three_speed:
        parts.append(text(130, 40, "pole changer: normal for H", "note"))
    return parts


def _last_section(record: Record, road: RoadSpec, train: str, signal: int | None) -> int:
    """The one at the exit of the block that the chosen signal guards, or the nearest fed one."""
    start = record.trains[train].spec.at
    guarded = [(i, block) for i, block in enumerate(road.blocks) if block.guard is not None]
    chosen = [i for i, b in guarded if (b.start >= start if signal is None else b.guard == signal)]
    block = chosen[0] if chosen else len(road.blocks) - 1
    fed = [i for i, each in enumerate(road.sections[1:-1], 1) if each.role != "dead"]
    return max((i for i in fed if road.sections[i].block <= block), default=fed[0])


def wayside_view(record: Record, train: str, signal: int | None, three_speed: bool) -> Plate:
    """Of the last feed in the block of `signal`, or else of the first that the train comes to."""
    if not record.signals:
        raise InputError("this line has no signals, so it has no wayside view.")
    description = "The feed of one section: axle circuit and loop"
    scene = UnionScene(record, train, three_speed, 486, description, CREDIT)
    number = _last_section(record, scene.roads[1], train, signal)
    built, traces = scene.roads[1].sections[number], scene.section(number)
    netlist = feeds.feed_netlist(record.spec.settings, scene.design, built.role)
    solved = Schematic(scene.plate, netlist, traces)
    scene.plate.remarks += _remarks(traces)
    axle = axle_panel(scene.plate, solved, traces, built.tap)
    design = scene.design
    title, beside = "Loop circuit", [text(345, 110, "This track has none.", "note")]
    if design.two_element:
        beside = loop_panel(scene, solved, traces["pole line/current"])
    elif not design.alternating:
        title, beside = "The DC track circuit in the same rails", shared_rails(record, built)
    scene.plate.add(
        track.overview(scene, 6),
        rails.plan(scene, 96),
        panel(6, 252, 392, 212, f"Axle circuit, fed at {show(built.end, 'mi', 2)}", *axle),
        panel(404, 252, 690, 212, title, *beside),
    )
    return scene.plate

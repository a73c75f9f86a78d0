"""The plate of an electric road: two track circuits with their bonds, a relay, and a lock."""

from collections.abc import Iterator
from xml.etree.ElementTree import Element

from railway import Plate, Record, Scene, Trace, panel
from railway.drawing import track
from railway.drawing.scene import WIDTH
from railway.drawing.svg import at, box, circle, group, line, path, text
from rowell.double_track.drawings import common
from rowell.double_track.drawings.common import SignalDrawing
from rowell.double_track.drawings.strip import TrackStrip
from rowell.drawings import symbols
from rowell.wiring.plate_16 import EAST, WEST
from rowell.wiring.spots import CLOSE_EDGES, CLOSE_UP, WIDE_GAUGE

_COIL = "M-20 0" + " a5 7 0 0 1 10 0" * 4
_U = "M0 -34 H{0} V34 H0 V20 H{1} V-20 H0 Z"


def _reading(drawing: SignalDrawing, trace: str, label: Element, unit: str, digits: int) -> Element:
    size = drawing.plate.channel(Trace.combine(abs, [drawing.traces[trace]], "A"), digits)
    return drawing.plate.number(size, label, unit, digits=digits)


def _section(drawing: SignalDrawing, name: str, left: float, right: float) -> Element:
    middle, x = (left + right) / 2, right - 156
    direct = (
        _reading(drawing, f"{name} rail {rail}/direct current", label, " A direct", 0)
        for rail, y in ((1, -8), (2, WIDE_GAUGE - 8))
        for label in [text(middle, y, style="small")]
    )
    fed = text(x + 26, 174, style="small left")
    return group(
        text(middle, -26, f"Section {name}", "name"),
        *direct,
        _reading(drawing, f"{name} secondary/alternating current", fed, " A alternating", 1),
        drawing.draw(f"{name} primary"),
        path(f"M{x - 22} 189 h44 M{x - 22} 193 h44"),
        text(x - 68, 212, "transformer, from the line", "note right"),
        at(middle, 0, common.break_mark(drawing, name)),
    )


def _track_circuits(scene: Scene, drawing: SignalDrawing) -> Iterator[Element]:
    first, second = drawing.sections[:2]
    joints = list(zip((first.start, first.end, second.end), CLOSE_EDGES, strict=True))
    strip = TrackStrip(scene, joints, WIDE_GAUGE)
    yield strip.draw()
    yield drawing.draw(CLOSE_UP)
    yield strip.insulated_joints()
    yield text(CLOSE_EDGES[1], -12, "reactance bonds, joined at their middles", "note")
    yield _section(drawing, first.name, *CLOSE_EDGES[:2])
    yield _section(drawing, second.name, *CLOSE_EDGES[1:])


def _fed(drawing: SignalDrawing, coil: str, least: float) -> int:
    """The channel of whether a coil carries more than `least` (A)."""
    current = drawing.shown[f"{coil}/current"]
    return drawing.plate.channel(Trace.combine(lambda amps: abs(amps) > least, [current]))


def _cores(drawing: SignalDrawing, name: str, gap: float) -> Element:
    """A fixed U, and its mate sliding within the ends of the coils."""
    plate, up = drawing.plate, drawing.circuit.is_up(name)
    mate = plate.moved("x", up, path(_U.format(52, 38), "ink iron"), gain=-gap, zero=1)
    coils, fed = [], _fed(drawing, name, 1e-3)
    for y in (-27, 27):
        turns = "".join(f"M{x} {y - 11} l4 22" for x in range(-34, 30, 8))
        coils += [box(-37, y - 11, 72, 22), path(turns), plate.when(fed, 1, path(turns, "live"))]
    return group(
        path(_U.format(-60, -46), "ink iron"),
        mate,
        *coils,
        text(-53, 54, "fixed", "note"),
        plate.words(up, text(58, 54, style="note"), ("drawn apart", "closed")),
    )


def _motor(drawing: SignalDrawing, name: str) -> Element:
    """Two windings at right angles, and the shaft that carries the contact."""
    plate, up, parts = drawing.plate, drawing.circuit.is_up(name), []
    least = next(relay.drop_away for relay in drawing.netlist.relays if relay.name == name)
    for coil, place, turn in ((f"{name} line phase", (-44, 0), -90), (name, (0, 44), 180)):
        lit = plate.when(_fed(drawing, coil, least), 1, path(_COIL, "live"))
        parts.append(at(*place, path(_COIL), lit, then=f"rotate({turn})"))
    arm = plate.moved("turn", up, line([(0, 0), (66, 0)], "heavy"), gain=-24, zero=1)
    return group(
        circle(0, 0, 30, "ink iron"),
        *parts,
        arm,
        circle(0, 0, 4, "solid"),
        circle(66, -5, 3.5, "ink blank"),
        circle(59, 32, 3.5, "ink blank"),
        text(76, -1, "contact", "note left"),
        text(69, 36, "back point", "note left"),
        text(-58, 4, "line phase", "note right"),
        text(-28, 52, "track phase", "note right"),
    )


def _amps(drawing: SignalDrawing, name: str, unit: str) -> Element:
    return drawing.plate.number(drawing.circuit.milliamps(name, 0), text(0, 84), unit)


def _relay_panel(drawing: SignalDrawing) -> Element:
    name = drawing.sections[0].name
    if drawing.channels.settings.choice("ac_relay") == "core":
        kind, parts = "sliding cores", (_cores(drawing, name, 10), _amps(drawing, name, " mA"))
    else:
        unit = " mA, in the phase that turns it"
        kind, parts = "a two-phase motor", (_motor(drawing, name), _amps(drawing, name, unit))
    return panel(6, 406, 358, 180, f"Relay {name}: {kind}", at(179, 78, *parts))


def _signal_panel(drawing: SignalDrawing) -> Element:
    mast = at(
        56,
        140,
        symbols.signal(drawing.channels, "west"),
        symbols.aspect(drawing.channels, "west", 4, 22),
    )
    if not drawing.has("east xx"):
        return panel(734, 406, 360, 180, "The signal", at(110, 0, mast))
    parts = [mast]
    for y, way in ((70, WEST), (130, EAST)):
        parts.append(drawing.draw(way.xx))
        parts.append(text(245, y + 26, f"closes if {way.e} drops, and then {way.a}", "note"))
    return panel(734, 406, 360, 180, "The signal, and the special contacts", *parts)


def electric_view(record: Record, train: str, signal: int | None) -> Plate:
    """A signal's first two sections, the first one's relay, and the home lock."""
    number = common.chosen(record, train, signal)
    description = "Alternating-current track circuits, with a relay and a lock"
    scene = Scene(record, train, 608, description, common.CREDIT)
    drawing = SignalDrawing(scene, number, close_up=True)
    drawing.tell()
    drawing.show_at()
    lock = at(179, 78, _cores(drawing, "M1", 22), _amps(drawing, "M1", " mA"))
    scene.plate.add(
        track.overview(scene, 6),
        panel(
            6, 96, WIDTH - 12, 304, f"Two track circuits of signal {number + 1}",
            at(0, 68, *_track_circuits(scene, drawing)),
        ),
        _relay_panel(drawing),
        panel(370, 406, 358, 180, "The home lock M1", lock),
        _signal_panel(drawing),
    )  # fmt: skip
    return scene.plate

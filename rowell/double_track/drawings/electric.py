"""The plate of an electric road: two track circuits with their bonds, a relay, and a lock."""

from collections.abc import Callable, Iterator
from xml.etree.ElementTree import Element

from railway.circuits.netlist import Condition
from railway.circuits.spots import Spot
from railway.drawing import track
from railway.drawing.plate import Plate
from railway.drawing.scene import WIDTH, Scene
from railway.drawing.svg import at, box, circle, group, line, panel, path, text
from railway.simulation.record import Record
from rowell.double_track.drawings import common
from rowell.double_track.drawings.common import Worked, rung
from rowell.double_track.drawings.strip import Strip
from rowell.drawings import symbols
from rowell.wiring.alternating import PROPULSION, Alternating
from rowell.wiring.plate_16 import EAST, WEST

GAUGE = 104  # px
_EDGES = (10, 544, 1078)
_COIL = "M-20 0" + " a5 7 0 0 1 10 0" * 4
_U = "M0 -34 H{0} V34 H0 V20 H{1} V-20 H0 Z"


def _reading(
    worked: Worked, value: Callable[[Condition], float], label: Element, unit: str, digits: int
) -> Element:
    history = ((time, round(value(each), digits)) for time, each in worked.signal.conditions)
    return worked.plate.number(worked.plate.steps(history), label, unit, digits=digits)


def _spots(worked: Worked, name: str, left: float, right: float) -> dict[str, Spot]:
    near, far, middle = left + 36, right - 36, GAUGE / 2
    spots = {
        f"{name} rail 1": Spot([(far, 0), (near, 0)], (far, 0), plain=True),
        f"{name} rail 2": Spot([(near, GAUGE), (far, GAUGE)], (far, GAUGE), plain=True),
    }
    for end, x in (("relay", near), ("feed", far)):
        for half, top in ((1, 0), (2, middle)):
            route = [(x, top), (x, top + middle)]
            spots[f"{name} {end} bond {half}"] = Spot(route, (x, top + middle / 2), "")
    loop = [(near + 60, 142), (near + 200, 142), (near + 200, 180), (near, 180), (near, GAUGE)]
    spots[name] = Spot([(near, 0), (near + 60, 0), *loop], (near + 100, 142))
    up, start = [(far - 60, 142), (far - 60, 0), (far, 0)], (far - 225, 142)
    lead = [(far, GAUGE), (far, 180), (start[0], 180), start]
    contacts = {f"{n} in {name} feed": n for n in "EDC" if worked.has(f"{n} in {name} feed")}
    if contacts:
        spots |= rung(142, start[0], far - 60, contacts)
        last = f"C in {name} feed"
        spots[last] = spots[last]._replace(route=[spots[last].route[0], *up])
    spots[f"{name} secondary"] = Spot(lead if contacts else [*lead, *up], (far - 120, 180), "")
    return spots


def _section(worked: Worked, solver: Alternating, name: str, left: float, right: float) -> Element:
    middle, x = (left + right) / 2, right - 156
    primary = Spot([(x - 60, 208), (x + 60, 208)], (x, 208), "")

    def direct(rail: int) -> Callable[[Condition], float]:
        return lambda condition: abs(solver.direct(condition)[f"{name} rail {rail}"])

    def fed(condition: Condition) -> float:
        return abs(solver.phasors(condition)[f"{name} secondary"])

    return group(
        text(middle, -26, f"Section {name}", "name"),
        _reading(worked, direct(1), text(middle, -8, style="small"), " A direct", 0),
        _reading(worked, direct(2), text(middle, GAUGE - 8, style="small"), " A direct", 0),
        _reading(worked, fed, text(x + 26, 174, style="small left"), " A alternating", 1),
        worked.draw({f"{name} primary": primary}),
        path(f"M{x - 22} 189 h44 M{x - 22} 193 h44"),
        text(x - 68, 212, "transformer, from the line", "note right"),
        at(middle, 0, common.break_mark(worked, name)),
    )


def _track_circuits(scene: Scene, worked: Worked, solver: Alternating) -> Iterator[Element]:
    first, second, third = worked.sections[:3]
    strip = Strip(
        scene, list(zip((first.start, first.end, second.end), _EDGES, strict=True)), GAUGE
    )
    columns = (first.name, *_EDGES[:2]), (second.name, *_EDGES[1:])
    spots = _spots(worked, *columns[0]) | _spots(worked, *columns[1])
    joint, y = _EDGES[1], GAUGE / 2
    taps = {
        PROPULSION: (_EDGES[0], _EDGES[0] + 36),
        f"{second.name} strap": (joint - 36, joint + 36),
        f"{third.name} strap": (_EDGES[2] - 36, _EDGES[2]),
    }
    spots |= {name: Spot([(a, y), (b, y)], (a, y), plain=True) for name, (a, b) in taps.items()}
    yield strip.draw()
    yield worked.draw(spots)
    yield strip.insulated_joints()
    yield text(joint, -12, "reactance bonds, joined at their middles", "note")
    yield from (_section(worked, solver, *column) for column in columns)


def _fed(worked: Worked, coil: str, least: float) -> int:
    """The channel of whether a coil carries more than `least` (A)."""
    return worked.circuit.state(lambda now: abs(worked.signal.solver.steady(now)[coil]) > least)


def _cores(worked: Worked, name: str, gap: float) -> Element:
    """A fixed U, and its mate sliding within the ends of the coils."""
    plate, up = worked.plate, worked.circuit.is_up(name)
    mate = plate.moved("x", up, path(_U.format(52, 38), "ink iron"), gain=-gap, zero=1)
    coils, fed = [], _fed(worked, name, 1e-3)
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


def _motor(worked: Worked, name: str) -> Element:
    """Two windings at right angles, and the shaft that carries the contact."""
    plate, up, parts = worked.plate, worked.circuit.is_up(name), []
    least = next(relay.drop_away for relay in worked.netlist.relays if relay.name == name)
    for coil, place, turn in ((f"{name} line phase", (-44, 0), -90), (name, (0, 44), 180)):
        lit = plate.when(_fed(worked, coil, least), 1, path(_COIL, "live"))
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


def _amps(worked: Worked, name: str, unit: str) -> Element:
    return worked.plate.number(worked.circuit.milliamps(name, 0), text(0, 84), unit)


def _relay_panel(worked: Worked, solver: Alternating) -> Element:
    name = worked.sections[0].name
    if name in solver.cores:
        kind, parts = "sliding cores", (_cores(worked, name, 10), _amps(worked, name, " mA"))
    else:
        unit = " mA, in the phase that turns it"
        kind, parts = "a two-phase motor", (_motor(worked, name), _amps(worked, name, unit))
    return panel(6, 406, 358, 180, f"Relay {name}: {kind}", at(179, 78, *parts))


def _signal_panel(worked: Worked) -> Element:
    mast = at(
        56, 140, symbols.signal(worked.motion, "west"), symbols.aspect(worked.motion, "west", 4, 22)
    )
    if not worked.has("east xx"):
        return panel(734, 406, 360, 180, "The signal", at(110, 0, mast))
    parts = [mast]
    for y, name, way in ((70, "xx", WEST), (130, "east xx", EAST)):
        parts.append(worked.draw({name: Spot([(160, y), (330, y)], (245, y), f"{way.name}-bound")}))
        parts.append(text(245, y + 26, f"closes if {way.e} drops, and then {way.a}", "note"))
    return panel(734, 406, 360, 180, "The signal, and the special contacts", *parts)


def electric_view(record: Record, train: str, signal: int | None) -> Plate:
    number = common.chosen(record, train, signal)
    description = "Alternating-current track circuits, with a relay and a lock"
    scene = Scene(record, train, 608, description, common.CREDIT)
    worked = Worked(scene, number)
    solver = worked.signal.solver
    assert isinstance(solver, Alternating)
    worked.tell()
    worked.show_at()
    lock = at(179, 78, _cores(worked, "M1", 22), _amps(worked, "M1", " mA"))
    scene.plate.add(
        track.overview(scene, 6),
        panel(
            6, 96, WIDTH - 12, 304, f"Two track circuits of signal {number + 1}",
            at(0, 68, *_track_circuits(scene, worked, solver)),
        ),
        _relay_panel(worked, solver),
        panel(370, 406, 358, 180, "The home lock M1", lock),
        _signal_panel(worked),
    )  # fmt: skip
    return scene.plate

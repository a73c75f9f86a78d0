"""One loop drawn at work: live wires are heavy, inferred ones dashed, and the contacts move."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from xml.etree.ElementTree import Element

from railway.circuits.ladder import Part, wired
from railway.circuits.ladder_layout import POST, LadderLayout, half
from railway.circuits.netlist import Coil, Contact, Source
from railway.circuits.spots import Point
from railway.drawing.svg import at, box, circle, group, line, path, text
from rowell.single_track.drawings.trace import Trace

_Run = tuple[Sequence[Point], bool]  # a wire, and whether Morgan traces it
_CELLS = "M-9 -4 v8 M-3 -10 v20 M3 -4 v8 M9 -10 v20"
_CROSS = "M-8 -8 L8 8 M-8 8 L8 -8"


def contact(trace: Trace, branch: Contact) -> Element:
    """24 px long, on the origin."""
    blade = line([(0, 0), (24, 0)], "heavy")
    return group(
        at(-12, 0, trace.plate.moved("turn", trace.closed(branch), blade, gain=-28, zero=1)),
        circle(-12, 0, 2.6, "ink solid"),
        circle(12, 0, 2.6, "ink blank"),
    )


def relay(trace: Trace, name: str, label: str, width: float) -> Element:
    """Shaded and heavy while its armature is up."""
    shaded = box(-width / 2, -10, width, 20, "heavy shade", 2)
    return group(
        box(-width / 2, -10, width, 20, "ink blank", 2),
        trace.plate.when(trace.up(name), 1, shaded),
        text(0, 5, label),
    )


def post(x: float, y: float, number: str) -> Element:
    return group(circle(x, y, POST, "ink blank"), text(x, y + 4, number, "wire"))


def _mark(trace: Trace, part: str, x: float = 0.0) -> Element:
    channel = trace.fault(part)
    if channel is None:
        return group()
    return at(x, 0, trace.plate.when(channel, 1, path(_CROSS, "fault")))


def _symbol(trace: Trace, part: Part, way: int, among_his: bool) -> Element:
    """A contact that we add to a circuit of Morgan's may have leads too short to show dashes."""
    branch = part.branch
    if isinstance(branch, Coil):
        return relay(trace, branch.name, part.label, 2 * half(part))
    if isinstance(branch, Contact):
        label = f"({part.label})" if among_his and not part.stated else part.label
        return group(contact(trace, branch), text(0, -7, label, "small"))
    if isinstance(branch, Source):
        return group(at(0, 0, path(_CELLS), then=f"scale({way} 1)"), text(0, -14, part.label))
    return text(0, -7, part.label, "wire")


def _strokes(runs: Sequence[_Run], style: str) -> Iterator[Element]:
    """One path for the stated wires and one for the inferred, which a browser draws faster."""
    for stated, dashes in ((False, " dashed"), (True, "")):
        own = (points for points, is_stated in runs if is_stated == stated)
        if d := "".join("M" + " ".join(f"{x:.1f},{y:.1f}" for x, y in each) for each in own):
            yield path(d, style + dashes)


def circuit(trace: Trace, layout: LadderLayout) -> Element:
    runs = [(wire.points, wire.parts) for wire in layout.wires]
    runs += [
        (((x - half(part), y), (x + half(part), y)), (part,))
        for part, (x, y), _ in layout.parts
        if not isinstance(part.branch, Coil | Contact | Source)
    ]
    dead: list[_Run] = []
    live: dict[int, list[_Run]] = defaultdict(list)
    for points, carried in runs:
        dead.append((points, any(part.stated for part in carried)))
        channel = trace.flowing(*(part.branch.name for part in carried))
        if any(trace.plate.channels[channel].values):
            live[channel].append(dead[-1])
    wires = {branch.name: f"wire {branch.b}" for branch in wired(layout.loop)}
    his = any(part.stated for part, _, _ in layout.parts)
    symbols = (
        at(
            *place, _symbol(trace, part, way, his), _mark(trace, part.branch.name),
            _mark(trace, wires[part.branch.name], way * (half(part) + 8)),
        )
        for part, place, way in layout.parts
    )  # fmt: skip
    return group(
        *_strokes(dead, "ink"),
        *(trace.plate.when(channel, 1, *_strokes(lit, "live")) for channel, lit in live.items()),
        *(circle(x, y, 2.6, "solid") for x, y in layout.dots),
        *symbols,
        *(post(x, y, each.number) for each, (x, y) in layout.posts),
    )

"""The reversing relay (Plate 14) and the unset relay, at work in the plan's own circuits."""

from collections.abc import Iterator, Mapping, Sequence
from xml.etree.ElementTree import Element

from railway import Plate, Trace
from railway.circuits.explain import listed
from railway.core.errors import unknown
from railway.drawing.svg import at, box, circle, group, line, path, text
from rowell.single_track import experiments
from rowell.single_track.drawings.circuit import CircuitDrawing, post
from rowell.single_track.names import LINE, REVERSING, UNSET
from rowell.single_track.parameters import settings

WIDTH, HEIGHT = 900, 380
_ARMATURE_A = "M212 236 h10 v16 H420 v20 H222 v16 h-10 Z"
_ARMATURE_B = "M374 152 h52 v10 h-10 V251 h-32 V162 h-10 Z"
Moves = Sequence[Sequence[str]]
# The sections that are occupied, one move after another.
_OVER_THE_JOINT: dict[str, Moves] = {
    "west-bound": ("a", "ab", "b", ""),
    "east-bound": ("b", "ab", "a", ""),
    "west-bound, then backing": ("a", "ab", "b", "ab", "a", ""),
}
_INTO_THE_LINE: dict[str, Moves] = {
    "west-bound": ("a", "ab", "bd", "j", "k"),
    "west-bound, then backing": ("a", "ab", "a"),
    "east-bound first": ("u", "ut", "ta", "tab"),
    "both at once": ("au", "abut", "au", ""),
}


def _bench(train: str, known: Mapping[str, Moves], title: str) -> CircuitDrawing:
    if not isinstance(train, str) or train not in known:
        raise unknown("train", train, known)
    s, moves = settings({}), known[train]
    plate = Plate(WIDTH, HEIGHT, experiments.PAUSE * (len(moves) + 1), f"{title}: {train}")
    credit = "A reconstruction. Morgan says what the relay does; the mechanism is ours."
    plate.add(text(WIDTH / 2, HEIGHT - 8, credit, "note"))
    words = ["No wheels on the line."] + [
        f"Wheels on {listed(sorted(each))}." if each else "The wheels have gone." for each in moves
    ]
    times = [experiments.PAUSE * i for i in range(len(words))]
    plate.remarks += list(zip(times, words, strict=True))[1:]
    channel = plate.steps(zip(times, range(len(words)), strict=True))
    plate.add(plate.words(channel, text(WIDTH / 2, 26, style="name"), words))
    return CircuitDrawing(plate, experiments.worked(s, moves), s)


def _position(drawing: CircuitDrawing, part: str) -> Trace:
    return drawing.traces[f"{LINE}/{part}/position"]


def _eased(drawing: CircuitDrawing, part: str, lasts: float) -> int:
    """The channel of an armature that is drawn moving for `lasts` (s) before it arrives."""
    trace = _position(drawing, part)
    points = [(0.0, trace.first)]
    for time, value in zip(trace.times[1:], trace.values[1:], strict=True):
        points += [(max(time - lasts, points[-1][0]), 1 - value), (time, value)]
    return drawing.plate.through(points)


def _tell(drawing: CircuitDrawing, words: Mapping[str, tuple[str, str]]) -> None:
    """Caption each move of these parts: down, and up."""
    for part, (down, up) in words.items():
        trace = _position(drawing, part)
        moves = zip(trace.times[1:].tolist(), trace.values[1:], strict=True)
        drawing.plate.remarks += [(time, up if value else down) for time, value in moves]
    drawing.plate.remarks.sort(key=lambda remark: remark[0])


def _magnet(drawing: CircuitDrawing, coil: str, label: str) -> Element:
    """Upright, with its pole on the origin."""
    turns = "".join(f"M-24 {y} l48 7" for y in range(-70, -16, 9))
    return group(
        box(-11, -80, 22, 80, "ink iron"),
        box(-24, -74, 48, 62, "ink shade", 4),
        path(turns),
        drawing.plate.when(drawing.flowing(coil), 1, path(turns, "live")),
        text(0, -88, label, "name"),
    )


def reversing_relay(train: str = "west-bound") -> Plate:
    """Relay 1, under a train that is "west-bound", "east-bound" or "west-bound, then backing"."""
    drawing = _bench(train, _OVER_THE_JOINT, "The reversing relay")
    plate, relay, s = drawing.plate, REVERSING["1"], settings({})
    e, a = (_eased(drawing, name, s["track_relay_time"]) for name in (relay.e, relay.a))
    finger, xx = _eased(drawing, relay.finger, s["finger_time"]), drawing.position(relay.xx)
    pressed = plate.moved("turn", xx, box(0, 0, 226, 8, "ink iron"), gain=2.6)

    def armature(channel: int, way: int, length: float) -> Element:
        bar = box(min(0, length * way), 0, length, 10, "ink solid")
        turned = plate.moved("turn", channel, bar, gain=-14 * way, zero=1)
        return group(turned, circle(0, 5, 7, "ink blank"))

    plate.add(
        at(290, 160, _magnet(drawing, relay.e, "Magnet E, on section a")),
        at(610, 160, _magnet(drawing, relay.a, "Magnet A, on section b")),
        at(200, 162, armature(e, 1, 125)),
        at(700, 162, armature(a, -1, 190)),
        text(400, 240, "finger", "note"),
        path("M200 174 V213 h14 l4 -6 l8 12 l8 -12 l8 12 l8 -12 l4 6 H316", "thin"),
        text(234, 240, "spring", "note"),
        at(276, 209, plate.moved("x", finger, pressed, gain=40)),
        line([(200, 300), (532, 300), (532, 227)], "ink"),
        line([(700, 300), (600, 300), (600, 262), (546, 262), (546, 227)], "ink"),
        plate.when(xx, 1, line([(532, 229), (546, 229)], "live")),
        circle(532, 232, 4, "ink blank"),
        circle(546, 232, 4, "ink blank"),
        post(200, 300, "B"),
        post(700, 300, "O"),
        plate.words(xx, text(560, 242, style="name left"), ("XX open", "XX CLOSED")),
        text(
            WIDTH / 2,
            336,
            "E's armature springs the finger in, unless A's has fallen first.",
            "small",
        ),
    )
    _tell(drawing, {
        relay.e: ("Magnet E lets go.", "Magnet E picks up."),
        relay.a: ("Magnet A lets go.", "Magnet A picks up."),
        relay.finger: ("The finger is drawn back.", "The finger slides under A's armature."),
        relay.xx: ("XX opens.", "A's armature lands on the finger, and closes XX."),
    })  # fmt: skip
    closed = any(plate.channels[xx].values)
    plate.verdict = "XX closes." if closed else "XX stays open."
    plate.still = 2.5 * experiments.PAUSE
    return plate


def _contacts(drawing: CircuitDrawing, relay: str) -> Iterator[Element]:
    for row, (pair, (worked_by, _)) in enumerate(UNSET["west"].contacts.items()):
        name, y = f"{pair} of {relay}", 100 + 56 * row
        wires = path(f"M610 {y} H678 M702 {y} H770")
        live = drawing.plate.when(drawing.flowing(name), 1, path(wires.attrib["d"], "live"))
        yield group(wires, live, at(690, y, drawing.contact(name)))
        yield from (post(610, y, pair[0]), post(770, y, pair[-1]))
        yield text(690, y - 10, f"on {worked_by[-1]}'s armature", "small")
    for coil, y in (("A", 100), ("B", 268)):
        yield text(786, y + 4, f"feeds magnet {coil}", "note left")
    yield text(786, 160, "for the other way", "note left")
    yield text(786, 216, "feeds the signal", "note left")


def unset_relay(train: str = "west-bound") -> Plate:
    """Relay 11, under a train.

    That is "west-bound", "west-bound, then backing", "east-bound first" or "both at once".
    """
    drawing = _bench(train, _INTO_THE_LINE, "The unset relay")
    plate, relay, lasts = drawing.plate, UNSET["west"], settings({})["unset_time"]
    a, b = (_eased(drawing, name, lasts) for name in relay.feels)
    own, other = drawing.position(relay.b), drawing.position(UNSET["east"].b)
    plate.add(
        at(400, 150, _magnet(drawing, relay.b, "Magnet B")),
        at(170, 262, at(0, 0, _magnet(drawing, relay.a, ""), then="rotate(-90)")),
        text(128, 226, "Magnet A", "name"),
        plate.moved("x", a, path(_ARMATURE_A, "ink iron"), gain=-40),
        plate.moved("y", b, path(_ARMATURE_B, "ink solid"), gain=-22, zero=1),
        line([(230, 274), (440, 274)], "thin"),
        plate.words(own, text(300, 320, style="name"), ("11 is UNSET", "11 is set")),
        text(690, 66, "The contacts of 11", "name"),
        plate.words(other, text(300, 340, style="small"), ("10 is UNSET", "10 is set")),
        *_contacts(drawing, relay.name),
    )  # fmt: skip
    _tell(drawing, {
        relay.a: ("A's armature goes back, and props up B's.", "Magnet A draws its armature over."),
        relay.b: ("B's falls behind it: 11 is unset.", "Magnet B lifts its armature: 11 is set."),
        UNSET["east"].b: ("Relay 10 is unset.", "Relay 10 is set."),
    })  # fmt: skip
    last = {each for r in UNSET.values() for each in r.feels if _position(drawing, each).last}
    ends = (f"relay {r.name} is {'set' if r.is_set(last) else 'unset'}" for r in UNSET.values())
    plate.verdict = f"At the end, {' and '.join(ends)}."
    plate.still = 2.5 * experiments.PAUSE
    return plate

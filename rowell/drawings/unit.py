"""One power unit (Plate 5), and the three locks side by side (Plate 8)."""

from xml.etree.ElementTree import Element

from railway import panel
from railway.drawing.svg import at, box, circle, group, line, path, text
from rowell.drawings import parts
from rowell.drawings.channels import MachineChannels
from rowell.drawings.parts import label, says
from rowell.machines.unit import RESERVE, UNITS

WIDTH, HEIGHT = 720, 384
M, O = 140, 290  # noqa: E741 - px down to Morgan's two shafts
WHEEL, CHAIN, DISCS = 232, 372, (492, 626)  # px across
_MAGNETS = {"home": "home", "distant": "distant", "selector": "east"}
_LOCKS = {"home": "V", "distant": "W", "selector": "X"}


def _lock_wheel(channels: MachineChannels, name: str) -> Element:
    plate, angle = channels.plate, channels.angle(f"{name} lock wheel")
    face = (
        circle(0, 0, 62, "ink shade"),
        box(0, -42, 13, 12, "ink hot"),
        box(-13, 48, 13, 12, "ink hot"),
        at(7, -20, plate.moved("turn", angle, text(0, 5, "3", "name"))),
        at(-7, 38, plate.moved("turn", angle, text(0, 5, "4", "name"))),
        box(-68, -5, 8, 10, "ink solid"),
        box(60, -5, 8, 10, "ink solid"),
    )
    ahead = channels.position(f"{name} bumper")
    bumper = plate.moved("x", ahead, box(-104, 6, 30, 9, "ink iron", 3), gain=12)
    turning = plate.moved("turn", angle, *face, gain=-1)
    return at(WHEEL, M, turning, bumper, parts.pivot(0, 0))


def _armature(channels: MachineChannels, name: str) -> Element:
    plate = channels.plate
    drawn, pulls = (
        channels.position(f"{name} armature"),
        channels.of(f"{_MAGNETS[name]} magnet/pull"),
    )
    # The soft iron plate lifts first, and its catch with it, before the lever can move.
    iron = plate.moved(
        "y", pulls, box(42, -9, 44, 4, "ink solid"), path("M44 -7 H26 V17 h-9", "heavy"), gain=-5
    )
    lever = plate.moved("turn", drawn, box(0, -4, 196, 8, "ink iron"), iron, gain=-5.3)
    catch = box(40, 116, 11, 9, "ink iron")
    spring = at(112, 156, parts.spring(plate, drawn, 48, 7), then="rotate(-90)")
    return group(
        at(100, 82, parts.magnet(plate, pulls)), catch, spring, parts.ground(100, 156, 22),
        at(36, M - 36, lever, parts.pivot(0, 0)),
    )  # fmt: skip


def _escapement(channels: MachineChannels, name: str, second: bool) -> Element:
    """An eccentric above its dog and its disc. The second set is half a turn from the first."""
    plate, sense, wheel = channels.plate, -1 if second else 1, f"{name} lock wheel"
    sheave = circle(0, 9 * sense, 20, "ink shade")
    rod = (
        box(-31, -12, 62, 42, "ink", 8),
        line([(0, 30), (0, 88)], "heavy"),
        box(0, 86, 13, 26, "ink hot"),
    )
    lip = path("M0 -37 V-51 Q-20 -48 -30 -23 Z", "ink iron")
    disc = at(0, 0, lip, circle(0, 0, 37, "ink iron"), line([(0, 0), (0, -37)], "thin"),
              then=f"rotate({180 * second})")  # fmt: skip
    dog = "D2" if second else "D1"
    throw = channels.stroke(wheel)
    is_in = channels.position(f"{name} dog {dog}")
    return at(
        DISCS[second], 0,
        at(0, M, plate.moved("turn", channels.angle(wheel), sheave, gain=-1), parts.pivot(0, 0)),
        at(0, O, plate.moved("turn", channels.angle(f"{name} shaft"), disc), parts.pivot(0, 0)),
        at(0, M, plate.moved("y", throw, *rod, gain=-18 * sense, zero=1.0 * second)),
        label(0, 98, "eccentric"), label(20, 228, f"dog {dog}", side="left"),
        label(0, 356, f"disc F{1 + second}"),
        says(plate, is_in, 0, 374, (f"{dog} out", f"{dog} in")),
    )  # fmt: skip


def _drive(channels: MachineChannels, name: str) -> Element:
    """Cylinder G, and the chain by which shaft O rewinds the lock wheel's spring."""
    plate, shaft = channels.plate, channels.angle(f"{name} shaft")
    full = channels.of(f"{name} cylinder/wound", 0.01)
    wind = channels.of(f"{name} lock wheel spring/turns", 4 / RESERVE)
    case = plate.moved("turn", channels.angle(f"{name} cylinder"), parts.ratchet(52, 24))
    return group(
        at(WHEEL, O, case, circle(0, 0, 43, "ink blank"), parts.wound_spiral(plate, full, 42)),
        path(f"M{CHAIN - 29} {M} V{O} M{CHAIN + 29} {M} V{O}", "ink"),
        at(CHAIN, O, plate.moved("turn", shaft, parts.gear(28, 14), line([(0, 0), (0, -24)]))),
        at(CHAIN, M, plate.moved("turn", shaft, parts.gear(28, 14)), circle(0, 0, 22, "ink blank")),
        at(CHAIN, M, parts.wound_spiral(plate, wind, 21, 5)),
        plate.number(wind, text(CHAIN, 98, style="name"), "% wound", gain=100),
        plate.number(full, text(WHEEL, 374, style="name"), "% wound", gain=100),
    )


def power_unit(channels: MachineChannels, name: str, x: float, y: float) -> Element:
    """The unit of this `name`, with its corner at `x` and `y` (px)."""
    unlocked = channels.position(f"{name} mechanical lock")
    labels = (
        label(100, 42, "magnet A"), label(196, 56, "armature C", (176, 96)),
        label(284, 62, "lock wheel B", (266, 86)), label(96, 176, "spring X"),
        label(120, 206, "bumper", (146, 158)), label(CHAIN, 80, "lock wheel's spring"),
        label(CHAIN + 34, 220, "chain", side="left"), label(WHEEL, 356, "cylinder G"),
        label(44, 226, "mechanical", (45, 127)), label(44, 240, "lock"),
        says(channels.plate, unlocked, 46, 257, ("locked", "free")),
        label(690, M - 6, "shaft M"), label(690, O - 6, "shaft O"),
    )  # fmt: skip
    spots = {
        "armature": (150, 102), "spring X": (112, 134), "mechanical lock": (56, 120),
        "bumper": (142, 150), "lock wheel spring": (CHAIN, M), "sprocket chain": (CHAIN + 29, 200),
        "power spring": (WHEEL, O), "shaft": (432, O), "dog D1": (DISCS[0] + 6, 232),
        "dog D2": (DISCS[1] + 6, 232),
    }  # fmt: skip
    return panel(
        x, y, WIDTH, HEIGHT, f"The {name} unit (Plate 5)",
        path(f"M{WHEEL} {M} H700 M{WHEEL} {O} H700", "thin"),
        _lock_wheel(channels, name), _armature(channels, name), _drive(channels, name),
        _escapement(channels, name, False), _escapement(channels, name, True), *labels,
        parts.marks(channels, {f"{name} {part}": spot for part, spot in spots.items()}),
    )  # fmt: skip


def _bolt(channels: MachineChannels, name: str, bolt: str, y: float) -> Element:
    thrown = channels.position(bolt if bolt == "interlock" else f"{name} {bolt}")
    slide = channels.plate.moved("x", thrown, box(154, y - 3, 24, 6, "ink solid"), gain=-12)
    words = (f"{bolt}: out", f"{bolt}: IN")
    return group(slide, channels.plate.words(thrown, text(184, y + 4, style="small left"), words))


def _lock(channels: MachineChannels, name: str) -> Element:
    plate = channels.plate
    drawn = channels.position(f"{name} armature")
    wheel = (circle(0, 0, 26, "ink shade"), box(0, -17, 7, 6, "hot"), box(-7, 19, 7, 6, "hot"))
    crank = (circle(0, 0, 18, "ink iron"), line([(0, 0), (0, 17)], "heavy"))
    found = [at(38, -20, parts.magnet(plate, channels.of(f"{_MAGNETS[name]} magnet/pull")))]
    if name == "selector":  # the double lock: a second magnet does the work of spring X
        found.append(at(38, 30, parts.magnet(plate, channels.of("west magnet/pull"))))
    return group(
        *found,
        at(122, 0, plate.moved("turn", channels.angle(f"{name} lock wheel"), *wheel, gain=-1)),
        at(12, -13, plate.moved("turn", drawn, box(0, -2, 110, 4, "ink iron"), gain=-4.3)),
        at(326, 0, plate.moved("turn", channels.angle(f"{name} shaft"), *crank)),
        _bolt(channels, name, "run-down device", 12),
        *([_bolt(channels, name, "interlock", -10)] if name == "distant" else []),
        text(104, -36, f"{_LOCKS[name]}, {name}", "name left"),
        label(326, 34, "shaft"),
    )


def locks(channels: MachineChannels, x: float, y: float) -> Element:
    """362 px wide."""
    rows = (at(0, 92 + 114 * i, _lock(channels, name)) for i, name in enumerate(UNITS))
    spots = {"interlock": (166, 196), "run-down device": (166, 104)}
    note = label(181, 374, "X: the upper magnet sets east, the lower west")
    title = "The three locks (Plate 8)"
    return panel(x, y, 362, HEIGHT, title, *rows, note, parts.marks(channels, spots))

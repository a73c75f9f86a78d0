"""The plate of a double-track block: two signals' track circuits, and the first one's controls."""

from itertools import pairwise
from xml.etree.ElementTree import Element

from railway.circuits.spots import Spot
from railway.core.units import show
from railway.drawing import track
from railway.drawing.plate import Plate
from railway.drawing.scene import WIDTH, Scene
from railway.drawing.svg import at, panel, text
from railway.simulation.record import Record
from rowell.double_track.drawings import common
from rowell.double_track.drawings.common import Worked, beside, rung, terminal
from rowell.double_track.drawings.strip import Strip
from rowell.wiring.plans import OVERLAP, SECTIONS

GAUGE, DEPTH = 22, 254  # px: between the rails, and of one signal's panel
_EDGES = (10, 260, 460, 670, 865, 1078)
_ROLES = ("approach", "short section", "instrument", "overlap", "rest of the block")
_FEEDS = {
    "A": {f"{name} in A feed": name for name in "EDC"},
    "F": {"next A in F feed": "next A"},
}
_TITLES = {
    "normal-danger": "Normal danger",
    "normal-clear-line": "Normal clear, through every relay",
    "normal-clear-local": "Normal clear, kept local",
}


def _relay(name: str, left: float) -> dict[str, Spot]:
    top, bottom = (left + 10, 0), (left + 22, GAUGE)
    back = [(left + 146, 56), (left + 22, 56), bottom]
    centre = (left + 54, 56)
    if name != "D":
        return {name: Spot([top, (left + 10, 86), (left + 146, 86), *back], centre)}
    start, end = left + 10, left + 146
    return {
        "C in D lead": Spot([top, (start, 104), (end, 104)], (left + 78, 104), "C"),
        "breaker 41": Spot([top, (start, 138), (left + 78, 138)], (left + 44, 138), "41"),
        "H stick": Spot([(left + 78, 138), (end, 138), (end, 104)], (left + 112, 138), "H"),
        name: Spot([(end, 104), *back], centre),
    }


def _feed(worked: Worked, name: str, left: float, right: float) -> dict[str, Spot]:
    source = f"{name} battery" if worked.has(f"{name} battery") else f"{name} secondary"
    top, x = (right - 10, 0), right - 28
    if name not in _FEEDS:
        return {source: Spot([(x, GAUGE), (x, 86), (right - 10, 86), top], (x, 56), "")}
    start = right - 50 - 56 * len(_FEEDS[name])
    spots = rung(138, start, right - 10, _FEEDS[name])
    last = list(spots)[-1]
    spots[last] = spots[last]._replace(route=[*spots[last].route, top])
    return spots | {source: Spot([(x, GAUGE), (x, 104), (start, 104), (start, 138)], (x, 56), "")}


def _track_circuits(scene: Scene, worked: Worked, y: float) -> Element:
    spots: dict[str, Spot] = {}
    labels = []
    for each, role, (left, right) in zip(worked.sections, _ROLES, pairwise(_EDGES), strict=True):
        name = each.name
        spots |= _relay(name, left) | _feed(worked, name, left, right)
        rails = [(right - 10, 0), (left + 10, 0)], [(left + 22, GAUGE), (right - 28, GAUGE)]
        for number, route in enumerate(rails, 1):
            spots[f"{name} rail {number}"] = Spot(route, route[0], plain=True)
        x = (left + right) / 2 + {"A": -45, "C": 25, "D": 30}.get(name, 0)
        labels.append(text(x, -24, f"{name}: {role}"))
        labels.append(text(x, -9, show(each.end - each.start + 1e-6, "ft", 0), "small"))
        labels.append(at((left + right) / 2, 0, common.break_mark(worked, name)))
    joints = list(
        zip([*(s.start for s in worked.sections), worked.sections[-1].end], _EDGES, strict=True)
    )
    here, crest = worked.signal.position, worked.motion.settings["instrument_distance"]
    strip = Strip(scene, joints, GAUGE, [(here - crest, 205), (here + crest, 500)])
    parts = strip.draw(), worked.draw(spots), strip.insulated_joints(), *labels
    title = f"Signal {worked.number + 1}, at {show(here, 'mi', 2)}"
    return panel(
        6, y, WIDTH - 12, DEPTH - 6, title, at(0, 94, *parts, *strip.apparatus(worked.motion))
    )


def _controls(worked: Worked) -> list[Element]:
    fronts = ["D", "E", "F", *(f"next {name}" for name in ("A", *OVERLAP))]
    home = {"A back": "A back"} | {f"{name} front": name for name in fronts}
    home |= {"switch controller": "switch", "home line": "line wire"}
    spots = rung(52, 40, 890, {name: label for name, label in home.items() if worked.has(name)})
    if worked.has("early call"):
        spots["early call"] = beside(52, 40, spots["A back"].route[-1][0], 42, "in a short block")
    distant = {
        "breaker R": "R",
        "next F front": "next F",
        "next switch controller": "next switch",
        "distant line": "line wire",
    }
    spots |= rung(114, 890, 400, distant)
    spots["breaker R"] = spots["breaker R"]._replace(route=[(890, 52), *spots["breaker R"].route])
    spots["H"] = Spot([(890, 52), (1050, 52)], (940, 52))
    relay = worked.draw({"J": Spot([(400, 114), (240, 114)], (290, 114))})  # to an N of its own
    ends = terminal((40, 52), "B", -1), terminal((1050, 52), "N", 1), terminal((240, 114), "N", -1)
    return [worked.draw(spots), relay, *ends]


def _locks(worked: Worked) -> list[Element]:
    magnets = [
        common.magnet(worked, "M1", "M1", {"H front": "H"}),
        common.magnet(worked, "M2", "M2", {"J front": "J"}),
        *common.cocking(worked, "H", "CD"),
    ]
    step = 944 / len(magnets)
    return [
        at(18, 54, common.local_supply(worked)),
        *(at(22 + step / 2 + i * step, 54, each) for i, each in enumerate(magnets)),
    ]


def block_view(record: Record, train: str, signal: int | None) -> Plate:
    number, s = common.chosen(record, train, signal), record.spec.settings
    shown = range(number, min(number + 2, len(record.signals)))
    top, locks = 96 + DEPTH * len(shown), 152 if s.choice("instruments") == "single" else 84
    description = "The track circuits of one block, and the circuits of its signal"
    scene = Scene(record, train, top + 172 + locks, description, common.CREDIT)
    first, *ahead = (Worked(scene, each) for each in shown)
    first.tell()
    first.show_at()
    for worked in ahead:
        worked.tell(SECTIONS, f"At signal {worked.number + 1}: ")
    title = f"{_TITLES[s.choice('plan')]}: the home and distant circuits of signal {number + 1}"
    scene.plate.add(
        track.overview(scene, 6),
        *(_track_circuits(scene, each, 96 + DEPTH * i) for i, each in enumerate((first, *ahead))),
        panel(6, top, WIDTH - 12, 144, title, *_controls(first)),
        panel(6, top + 150, WIDTH - 12, locks, "Its locks", *_locks(first)),
    )
    return scene.plate

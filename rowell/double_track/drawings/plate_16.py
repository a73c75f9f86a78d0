"""Plate 16, drawn again from Morgan's description of it."""

from collections.abc import Iterator
from xml.etree.ElementTree import Element

from railway.circuits.spots import Spot
from railway.drawing import track
from railway.drawing.plate import Plate
from railway.drawing.scene import WIDTH, Scene
from railway.drawing.svg import at, box, group, line, panel, path, text
from railway.simulation.record import Record
from rowell.double_track.drawings import common
from rowell.double_track.drawings.common import Worked, rung, terminal
from rowell.double_track.drawings.strip import Strip
from rowell.wiring.plate_16 import DISTANT, HOME, WEST

GAUGE, LEFT, STEP = 22, 24, 80  # px
_RELAYS, _CONTACTS, _HOME, _R, _DISTANT = 62, 130, 178, 218, 262  # px below the top rail


def _edge(section: int) -> float:
    """Where a section begins (px)."""
    return LEFT + STEP * (section - 1)


def _track_relay(worked: Worked, name: str) -> Element:
    """With its leads to the rails. Its battery is left out, as the plate is only of principles."""
    plate, up = worked.plate, worked.circuit.is_up(name)
    leads = f"M-22 0 V{_RELAYS} H-14 M14 {_RELAYS} H22 V{GAUGE}"
    armature = plate.moved("turn", up, line([(0, 0), (28, 0)], "heavy"), gain=-18, zero=1)
    return group(
        path(leads),
        box(-14, _RELAYS - 11, 28, 22, "ink blank", 2),
        plate.when(up, 1, path(leads, "live"), box(-14, _RELAYS - 11, 28, 22, "heavy shade", 2)),
        text(0, _RELAYS + 5, name, "name"),
        at(-14, _RELAYS + 15, armature),
        common.break_mark(worked, name),
    )


def _circuits(worked: Worked) -> Iterator[Element]:
    y, turn, end = _CONTACTS, _edge(10) - 6, _edge(14)
    spots = {"xx": Spot([(LEFT + 10, y), (_edge(3), y)], (_edge(2), y), "xx")}
    spots |= rung(y, _edge(3), _edge(10), {f"c{n}": "c'" if n == "3" else "c" for n in HOME})
    spots |= rung(y, _edge(10), end, {f"c{name}": "c" for name in DISTANT})
    spots["c9"] = spots["c9"]._replace(route=[(_edge(9), y), (turn, y), (turn, _HOME)])
    spots["c10"] = spots["c10"]._replace(route=[(turn + 16, y), (_edge(11), y)])
    spots["c13"] = spots["c13"]._replace(route=[(_edge(13), y), (end, y), (end, _DISTANT)])
    tap = (_edge(9) - 20, _HOME)
    spots |= {
        "switch controller": Spot([(turn, _HOME), tap], (_edge(9) + 28, _HOME), "switch"),
        "M1": Spot([tap, (_edge(2), _HOME)], (_edge(3), _HOME)),
        "breaker R": Spot(
            [tap, (tap[0], _R), (turn + 16, _R), (turn + 16, y)], (_edge(9) + 28, _R), "R"
        ),
        "distant switch controller": Spot(
            [(end, _DISTANT), (_edge(13) - 20, _DISTANT)], (_edge(13) + 30, _DISTANT), "switch"
        ),
    }
    yield worked.draw(spots)
    back = [(_edge(13) - 20, _DISTANT), (_edge(2), _DISTANT)]  # to an N of its own
    yield worked.draw({"M2": Spot(back, (_edge(3), _DISTANT))})
    yield terminal((LEFT + 10, y), "B", -1)
    yield at(LEFT - 6, _R + 6, common.local_supply(worked))
    for row, name in ((_HOME, "m, the home circuit"), (_DISTANT, "n, the distant circuit")):
        yield terminal((_edge(2), row), "N", -1)
        yield text(_edge(7), row - 7, name, "wire")


def _notes(worked: Worked) -> Iterator[Element]:
    yield box(LEFT + 8, _RELAYS - 20, 2 * STEP - 16, 64, "frame", 4)
    finger = worked.circuit.is_up(WEST.finger)
    words = ("reversing relay", "reversing: 1 fell first")
    yield worked.plate.words(finger, text(_edge(2), _RELAYS + 39, style="note"), words)
    for section, words_ in ((9, "next signal"), (13, "second signal")):
        yield line([(_edge(section), -5), (_edge(section), -30)], "thin dashed")
        yield text(_edge(section), -36, words_, "note")


def plate_16_view(record: Record, train: str, signal: int | None) -> Plate:
    number, s = common.chosen(record, train, signal), record.spec.settings
    local = 120 * (s.choice("instruments") == "single" or s.choice("road") == "electric")
    description = "Plate 16: the home and distant circuits of one signal"
    scene = Scene(record, train, 506 + local, description, common.CREDIT)
    worked = Worked(scene, number)
    worked.tell()
    worked.show_at()
    places = [*(each.start for each in worked.sections), worked.sections[-1].end]
    here, crest = worked.signal.position, s["instrument_distance"]
    knots = [(here - crest, _edge(3) - 30), (here + crest, _edge(4) - 24)]
    strip = Strip(scene, [(place, _edge(i)) for i, place in enumerate(places, 1)], GAUGE, knots)
    relays = (
        at(_edge(i) + STEP / 2, 0, _track_relay(worked, each.name))
        for i, each in enumerate(worked.sections, 1)
    )
    parts = (
        strip.draw(),
        *relays,
        strip.insulated_joints(),
        *strip.apparatus(worked.motion, half=15),
    )
    magnets = common.cocking(worked, "M1", "3")
    if worked.has("east call"):
        magnets.append(common.magnet(worked, "east call", "east", {"east xx": "east xx"}))
    scene.plate.add(
        track.overview(scene, 6),
        panel(
            6, 96, WIDTH - 12, 388, f"Plate 16: signal A, which is signal {number + 1} of the line",
            at(0, 96, *parts, *_notes(worked), *_circuits(worked)),
        ),
    )  # fmt: skip
    if magnets:
        placed = (at(130 + 300 * i, 54, each) for i, each in enumerate(magnets))
        scene.plate.add(panel(6, 490, WIDTH - 12, local - 6, "At the signal", *placed))
    return scene.plate

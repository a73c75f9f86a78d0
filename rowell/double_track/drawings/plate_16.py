"""Plate 16, drawn again from Morgan's description of it."""

from collections.abc import Iterator
from xml.etree.ElementTree import Element

from railway import Plate, Record, Scene, panel
from railway.drawing import track
from railway.drawing.scene import WIDTH
from railway.drawing.svg import at, box, group, line, path, text
from rowell.double_track.drawings import common
from rowell.double_track.drawings.common import SignalDrawing, terminal
from rowell.double_track.drawings.strip import TrackStrip
from rowell.wiring.plate_16 import (
    BREAKER_ROW,
    CONTACT_ROW,
    DISTANT_ROW,
    HOME_ROW,
    LEFT,
    STEP,
    WEST,
    edge,
)
from rowell.wiring.spots import CONTROLS, GAUGE

_RELAYS = 62  # px below the top rail


def _track_relay(drawing: SignalDrawing, name: str) -> Element:
    """With its leads to the rails. Its battery is left out, as the plate is only of principles."""
    plate, up = drawing.plate, drawing.circuit.is_up(name)
    leads = f"M-22 0 V{_RELAYS} H-14 M14 {_RELAYS} H22 V{GAUGE}"
    armature = plate.moved("turn", up, line([(0, 0), (28, 0)], "heavy"), gain=-18, zero=1)
    return group(
        path(leads),
        box(-14, _RELAYS - 11, 28, 22, "ink blank", 2),
        plate.when(up, 1, path(leads, "live"), box(-14, _RELAYS - 11, 28, 22, "heavy shade", 2)),
        text(0, _RELAYS + 5, name, "name"),
        at(-14, _RELAYS + 15, armature),
        common.break_mark(drawing, name),
    )


def _circuits(drawing: SignalDrawing) -> Iterator[Element]:
    yield drawing.draw(CONTROLS)
    yield drawing.draw("M2")
    yield terminal((LEFT + 10, CONTACT_ROW), "B", -1)
    yield at(LEFT - 6, BREAKER_ROW + 6, common.local_supply(drawing))
    for row, name in ((HOME_ROW, "m, the home circuit"), (DISTANT_ROW, "n, the distant circuit")):
        yield terminal((edge(2), row), "N", -1)
        yield text(edge(7), row - 7, name, "wire")


def _notes(drawing: SignalDrawing) -> Iterator[Element]:
    yield box(LEFT + 8, _RELAYS - 20, 2 * STEP - 16, 64, "frame", 4)
    finger = drawing.channels.position(WEST.finger)
    words = ("reversing relay", "reversing: 1 fell first")
    yield drawing.plate.words(finger, text(edge(2), _RELAYS + 39, style="note"), words)
    for section, words_ in ((9, "next signal"), (13, "second signal")):
        yield line([(edge(section), -5), (edge(section), -30)], "thin dashed")
        yield text(edge(section), -36, words_, "note")


def plate_16_view(record: Record, train: str, signal: int | None) -> Plate:
    """One signal's thirteen sections, and its two circuits."""
    number, s = common.chosen(record, train, signal), record.spec.settings
    local = 120 * (s.choice("instruments") == "single" or s.choice("road") == "electric")
    description = "Plate 16: the home and distant circuits of one signal"
    scene = Scene(record, train, 506 + local, description, common.CREDIT)
    drawing = SignalDrawing(scene, number)
    drawing.tell()
    drawing.show_at()
    places = [*(each.start for each in drawing.sections), drawing.sections[-1].end]
    here, crest = drawing.signal.position, s["instrument_distance"]
    knots = [(here - crest, edge(3) - 30), (here + crest, edge(4) - 24)]
    strip = TrackStrip(scene, [(place, edge(i)) for i, place in enumerate(places, 1)], GAUGE, knots)
    relays = (
        at(edge(i) + STEP / 2, 0, _track_relay(drawing, each.name))
        for i, each in enumerate(drawing.sections, 1)
    )
    parts = (
        strip.draw(),
        *relays,
        strip.insulated_joints(),
        *strip.apparatus(drawing, half=15),
    )
    magnets = common.cocking(drawing)
    if drawing.has("east call"):
        magnets.append(common.magnet(drawing, "east call"))
    scene.plate.add(
        track.overview(scene, 6),
        panel(
            6, 96, WIDTH - 12, 388, f"Plate 16: signal A, which is signal {number + 1} of the line",
            at(0, 96, *parts, *_notes(drawing), *_circuits(drawing)),
        ),
    )  # fmt: skip
    if magnets:
        placed = (at(130 + 300 * i, 54, each) for i, each in enumerate(magnets))
        scene.plate.add(panel(6, 490, WIDTH - 12, local - 6, "At the signal", *placed))
    return scene.plate

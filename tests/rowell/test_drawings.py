"""The machines' plates show what the record holds, and a reader can work them."""

import json
from xml.etree import ElementTree

import pytest

import rowell
import trainstop
from railway.display.player.replay import Replay
from rowell.drawings.hand import MACHINES
from rowell.experiments.bench import settings
from rowell.machines import engine, power


def words(plate, time=None):
    def visible(element):
        if element.get("display") == "none" or element.tag.endswith("style"):
            return []
        return [element.text] * bool(element.text) + [w for e in element for w in visible(e)]

    return visible(ElementTree.fromstring(plate.frame(plate.duration if time is None else time)))


@pytest.mark.parametrize("machine", [*MACHINES, "engine"])
def test_every_move_plays(machine):
    moves = rowell.by_hand(machine).moves
    plate = rowell.by_hand(machine, [*moves, *reversed(moves)])
    film = json.loads(Replay(plate, machine).film())
    assert all(channel["times"] == sorted(channel["times"]) for channel in film["channels"])
    assert 0 < film["cue"] < plate.duration
    assert len(plate.remarks) >= 2 * len(moves)


@pytest.mark.parametrize(
    ("machine", "steps", "shown"),
    [
        ("unit", [], {"D1 in", "D2 out", "locked", "interlock: IN"}),
        ("unit", ["Energise A"], {"D1 out", "D2 in", "free", "interlock: out"}),
        ("winding", [], {"rack held up", "30.00 turns"}),
        ("winding", ["Clear the signals", "One wheel"], {"rack free", "29.58 turns"}),
        ("governor", [], {"out", "20.00 turns", "gear H", "yoke Q", "lever R", "gear S"}),
        ("governor", ["Clear the home", "Clear the distant"], {"in", "19.50 turns"}),
        ("selector", ["Set east"], {"both out"}),
        ("selector", ["Set east", "Clear the home"], {"in the east bar", "CAUTION"}),
        ("quadrant", ["Clear the home", "Clear the distant"], {"2.25 in", "4.00 in", "CLEAR"}),
        ("duplicate", ["Clear the signals"], {"0.00 in", "3.00 in", "CLEAR"}),
        ("single", ["Clear the signals"], {"0.00 in"}),
        ("engine", ["Raised instrument"], {"OPEN", "OUT"}),
        ("engine", ["Strike the plunger"], {"shut", "in"}),
    ],
)
def test_the_plate_says_how_the_machine_stands(machine, steps, shown):
    assert shown <= set(words(rowell.by_hand(machine, steps)))


def test_a_caption_does_not_tell_of_a_part_that_is_gone():
    story = rowell.by_hand("unit", ["Energise A"], "home sprocket chain").story()
    assert "half a turn" in story
    assert "rewound" not in story
    assert "with no bumper" in rowell.by_hand("unit", ["Energise A"], "home bumper").story()


def test_no_broken_part_stops_a_plate_from_being_drawn():
    for part in power.at_rest(settings({"instruments": "single"})).parts():
        assert part in rowell.by_hand("single", ["Clear the signals"], part).story()
    for part in engine.PARTS:
        assert part in rowell.by_hand("engine", ["Raised instrument", "Relock"], part).story()


def test_the_trip_plate_shows_the_crest_that_the_plates_meet():
    plate = trainstop.run("rowell/duplicate-danger")._replay().plate
    assert {"3.00 in", "OPEN", "DANGER"} <= set(words(plate, plate.still))
    assert "shut" in words(plate, plate.still - 0.01)


def test_buttons_add_undo_and_forget_moves():
    panel = trainstop.explore(rowell.by_hand, machine="selector", steps=["Clear the home"])
    press = {button.description: button.click for button in panel._buttons.children}
    for name, aspect in (
        ("Clear the distant", "clear"),
        ("Undo", "caution"),
        ("Start again", "danger"),
    ):
        press[name]()
        assert f"West-bound shows {aspect}" in panel._says.value

"""Each system's circuits on the breadboard: they are those of a run, and can be altered."""

import pytest

import trainstop
from railway import InputError, OverrideWarning
from trainstop.registry import systems

ALTERNATING = ("axle", "loop")
CIRCUITS = [(name, each) for name, system in systems().items() for each in system.circuits()]


@pytest.mark.parametrize(("system", "circuit"), [c for c in CIRCUITS if c[1] not in ALTERNATING])
def test_each_opens_at_rest_and_can_be_altered(system, circuit):
    board = trainstop.breadboard(system, circuit)
    board.wait(10)
    assert board.story == ""
    assert "only one part" not in repr(board)
    rows = board.parameters
    for battery in set(rows.part[rows.kind == "battery"]):
        board.change(battery, "0 V")
    board.wait(60)
    assert " drops." in board.story
    assert "A reconstruction" in board._replay().svg()


@pytest.mark.parametrize("plan", ["one-signal", "normal-clear-line", "plate-16"])
def test_rowells_plans(plan):
    board = trainstop.breadboard("rowell", plan=plan)
    section = next(name for name in board.switches if name.startswith("train in "))
    board.close(section)
    board.wait(5)
    assert f"{section.removeprefix('train in ')} drops" in board.story


def test_the_grs_engine_is_that_of_a_run():
    board, run = trainstop.breadboard("grs"), trainstop.run("grs/clear-signal")
    (name,) = (name for name in run.traces if name.endswith("/R1/current"))
    assert board.traces["R1/current"].last == pytest.approx(run.traces[name].first)


def test_the_grs_timer_gives_the_articles_15_s_and_twice_that_with_twice_the_capacitor():
    for times in (1, 2):
        board = trainstop.breadboard("grs", "engine")
        rows = board.parameters.set_index(["part", "name"]).value
        board.change("timer capacitor", times * rows["timer capacitor", "capacitance"])
        board.close("acknowledger")
        board.wait(40)
        assert board.traces["TE/position"].when("down") == pytest.approx([15 * times], rel=0.02)


def test_a_negative_ramp_reverses_regans_selector():
    board = trainstop.breadboard("regan")
    for lever in ("negative ramp", "right rising", "right up"):
        board.close(lever)
    board.wait(2)
    assert board.traces["IS polar/position"].state(2) == "reverse"
    assert board.traces["IS/position"].state(2) == "up"


def test_alternating_current_is_refused_plainly():
    with pytest.raises(InputError, match="alternating current"):
        trainstop.breadboard("union-three-speed", "axle")
    with pytest.raises(InputError, match="alternating current"):
        trainstop.breadboard("rowell", road="electric")


def test_equipment_and_wrong_names():
    board = trainstop.breadboard("grs", generator_voltage=30)
    assert board.traces["generator/voltage"].last == pytest.approx(30, abs=0.02)
    with pytest.warns(OverrideWarning, match="track_battery changes nothing"):
        trainstop.breadboard("grs", track_battery=3)
    with pytest.raises(InputError, match=r"unknown circuit 'engine'.*signal"):
        trainstop.breadboard("rowell", "engine")

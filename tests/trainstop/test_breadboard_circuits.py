"""Each system's circuits on the breadboard: they are those of a run, and can be altered."""

import pytest

import trainstop
import union
from railway import InputError, OverrideWarning
from trainstop.registry import systems
from union.names import NORMAL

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


def test_unions_axle_circuit_carries_what_it_does_on_the_line():
    board, track = trainstop.breadboard("union-two-speed", "axle"), union.AxleCircuit("1 mi")
    track.enter()
    assert board.traces["engine's axle/current"].last == pytest.approx(track.current, rel=0.01)
    board.fault("track rail 1", "open")
    assert board.traces["engine's axle/current"].last == 0


def test_unions_pole_changer_reverses_the_loop_current():
    board = trainstop.breadboard("union-three-speed", "loop")
    board.wait(1)
    board.open(NORMAL)
    board.wait(1)
    amps, phase = (board.traces[f"pole line/{each}"] for each in ("current", "phase"))
    assert amps.first == pytest.approx(amps.last, rel=1e-3) and amps.first > 0.1
    assert abs(phase.first - phase.last) == pytest.approx(180, abs=0.1)
    with pytest.raises(InputError, match="two-element"):
        trainstop.breadboard("union-two-speed", "loop")


@pytest.mark.parametrize("relay", ["core", "two-phase"])
def test_a_car_drops_a_track_relay_on_rowells_electric_road(relay):
    board = trainstop.breadboard("rowell", plan="plate-16", road="electric", ac_relay=relay)
    section = next(name for name in board.switches if name.startswith("train in "))
    board.wait(5)
    board.close(section)
    board.wait(5)
    position = board.traces[f"{section.removeprefix('train in ')}/position"]
    assert (position.at(4), position.last) == (1, 0)
    assert "60 Hz" in board._replay().svg()


def test_equipment_and_wrong_names():
    board = trainstop.breadboard("grs", generator_voltage=30)
    assert board.traces["generator/voltage"].last == pytest.approx(30, abs=0.02)
    with pytest.warns(OverrideWarning, match="track_battery changes nothing"):
        trainstop.breadboard("grs", track_battery=3)
    with pytest.raises(InputError, match=r"unknown circuit 'engine'.*signal"):
        trainstop.breadboard("rowell", "engine")

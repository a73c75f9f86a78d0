"""The breadboard on alternating current, against figures worked by hand."""

import math

import pytest

from railway import Breadboard, InputError


def supplied():
    board = Breadboard()
    board.alternator("G", "p", "m", "10 V", "60 Hz")
    return board


def test_three_ohms_and_four_of_reactance_make_five():
    board = supplied()
    board.switch("key", "p", "a")
    board.coil("L", "a", "m", 4 / (math.tau * 60), 3)
    board.wait(1)
    board.close("key")
    board.wait(1)
    assert board.traces["L/current"].sample([0.5, 1.5]) == pytest.approx([0, 2], abs=0.002)
    assert board.traces["L/phase"].last == pytest.approx(-53.1, abs=0.1)
    assert board.traces["key/voltage"].at(0.5) == pytest.approx(10)
    board.change("G", phase=30)
    assert board.traces["L/phase"].last == pytest.approx(-23.1, abs=0.1)
    assert board.parameters.set_index(["part", "name"]).value["G", "phase"] == 30


def test_a_tuned_capacitor_has_more_than_the_supply():
    board, omega = supplied(), math.tau * 60
    board.coil("L", "p", "a", 100 / omega, 10)
    board.capacitor("C", "a", "m", 1e6 / (100 * omega))
    board.wait(1)
    assert board.traces["C/voltage"].last == pytest.approx(100, rel=1e-3)


def test_a_neutral_relay_feels_it_and_a_polar_one_does_not():
    board = supplied()
    board.relay("N", "p", "m", inductance="1 mH")
    board.relay("P", "p", "m", inductance="1 mH", polar=True)
    board.contact("front", "p", "a", "N")
    board.lamp("lamp", "a", "m")
    board.wait(1)
    assert board.traces["N/position"].when("up") == pytest.approx([0.02])
    assert board.traces["P/position"].state(1) == "reverse"
    assert board.traces["lamp/heat"].last == pytest.approx(100, rel=1e-3)


def test_a_buzzer_buzzes_until_the_limit():
    board = supplied()
    board.relay("K", "a", "m", inductance="1 mH")
    board.contact("back", "p", "a", "K", "back")
    board.wait(1.01)
    assert len(board.traces["K/position"].when("up")) == 25  # 20 ms each way
    with pytest.raises(InputError, match="buzzing"):
        board.wait("1 h")


def test_one_board_has_one_kind_of_current():
    board = supplied()
    board.resistor("R", "p", "m", 10)
    for refused, words in (
        (lambda: board.battery("B", "p", "m", 5), "G runs at 60 Hz"),
        (lambda: board.alternator("H", "p", "m", 5, 25), "G runs at 60 Hz"),
        (lambda: board.formula("R/current"), "direct current"),
        (board.spice, "direct current"),
    ):
        with pytest.raises(InputError, match=words):
            refused()
    board.wait(1)
    board.remove("G")
    board.battery("B", "m", "p", 5)
    board.wait(1)
    assert board.traces["R/current"].sample([0.5, 1.5]) == pytest.approx([1, -0.5], rel=1e-3)

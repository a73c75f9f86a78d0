"""The single track's traces, against Ohm's law, Morgan's text and the scenarios' own distances."""

from functools import cache

import numpy as np
import pytest

import trainstop
from kit import event, train


def plate(name="one-train", **changes):
    return trainstop.run(f"rowell/plate-15-{name}", **changes)


@cache
def one_train():
    """At 50 mph, with its head at 0.3 mi."""
    return plate(train={1: {"at": "0.3 mi", "speed": "50 mph"}}, duration="5 min").traces


def test_the_home_circuit_obeys_ohms_law():
    """10 V, through wires 2 and 3 of 10 ohms each, and M3 of 100 ohms."""
    traces = one_train()
    time = traces["line/M3/position"].when("up")[0]
    assert traces["line/M3/current"].at(time) == pytest.approx(10 / 120, 2e-3)
    assert traces["line/M3/voltage"].at(time) == pytest.approx(10 * 100 / 120, 2e-3)
    assert traces["line/wire 2/voltage"].at(time) == pytest.approx(10 * 10 / 120, 2e-3)


def test_the_only_open_contact_in_a_circuit_has_the_whole_battery_across_it():
    """At rest, XX alone keeps battery C' from magnet A, once the switch is on the main line."""
    traces = one_train()
    assert traces["line/XX of 1/position"].state(0) == "open"
    assert traces["line/XX of 1/voltage"].at(0) == pytest.approx(10)
    assert traces["line/battery C'/current"].at(0) == pytest.approx(0, abs=1e-12)


def test_a_section_is_occupied_when_the_pilot_comes_to_its_joint():
    """Section b begins half a mile before signal 1: 0.4 mi away, or 28.8 s at 50 mph."""
    traces = one_train()
    assert traces["line/section b/occupancy"].when("occupied") == pytest.approx([28.8])
    assert traces["line/section a/occupancy"].state(0) == "occupied"
    assert traces["line/section siding A/occupancy"].changes == [(0, "empty")]


def test_the_parts_move_in_the_order_that_morgan_tells():
    told = [
        ("line/unit b/position", "down"),
        ("line/11A/position", "up"),
        ("line/11B/position", "down"),
        ("line/M3/position", "up"),
        ("signal 1/breaker west R/position", "closed"),
        ("line/M4/position", "up"),
        ("signal 1/west signal/aspect", "clear"),
        ("line/1a/position", "down"),
        ("signal 1/west signal/aspect", "stop"),
        ("line/section j/occupancy", "empty"),
        ("line/11B/position", "up"),
    ]
    times = [one_train()[name].when(state)[0] for name, state in told]
    assert times == sorted(set(times))


def test_each_signal_has_two_faces_and_the_wiring_belongs_to_the_line():
    traces = one_train()
    assert traces["signal 1/east signal/aspect"].changes == [(0, "stop")]
    assert traces["signal 1/signal/aspect"].changes == traces["signal 1/west signal/aspect"].changes
    assert list(traces.select("*/M3/current")) == ["line/M3/current"]


def test_a_switch_stands_open_while_it_is_thrown_and_leads_the_train_aside():
    """The points are 0.05 mi ahead, which is 18 s at 10 mph. A throw takes 5 s."""
    runner = train("a", "passenger-1910", "5.75 mi", "10 mph")
    throw = event("2 s", "open-switch", None, where="5.8 mi")
    traces = plate(train=[runner], event=[throw], duration="30 s").traces
    assert traces["line/B'' points/position"].changes == [(0, "main"), (2, "ajar"), (7, "siding")]
    assert traces["a/train/track at siding B"].when("siding") == pytest.approx([18])
    assert traces["a/train/track at siding A"].changes == [(0, "main")]


def test_a_broken_rail_is_a_fault_of_the_line():
    traces = plate(event=[event("3 s", "break-rail", None, where="3.3 mi")], duration="5 s").traces
    assert traces["line/j rail/fault"].changes == [(0, "sound"), (3, "open")]
    assert traces["line/unit j/current"].at(2) > 0.1
    assert traces["line/unit j/current"].at(3) == 0


def test_every_trace_can_be_read_with_faults_and_a_train_that_never_departs():
    late = train("late", "passenger-1910", "6.4 mi", "0 mph", track="siding", depart="1 h")
    broken = {"wire 1 west/3": "open", "1 finger": "stuck", "B' points": "ajar", "M3": "shorted"}
    faults = [event("1 s", "fault", None, where="1 mi", part=p, fault=f) for p, f in broken.items()]
    running = train("a", "passenger-1910", "0.6 mi", "40 mph")
    traces = plate(train=[running, late], event=faults, duration="60 s").traces
    assert traces["late/train/track at siding B"].changes == [(0, "siding")]
    assert traces["line/wire 1 west/3/fault"].state(1) == "open"
    assert [name for name, each in traces.items() if not np.isfinite(each.values).all()] == []

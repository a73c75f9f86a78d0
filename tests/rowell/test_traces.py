"""Rowell's traces, against Morgan's figures, Ohm's law and sums done by hand."""

import cmath
import math

import numpy as np
import pytest

import rowell
import trainstop
from kit import event, one
from rowell.machines.readings import set_off
from rowell.onboard.traces import encounters

BOTH = ["Clear the home", "Clear the distant"]


@pytest.fixture(scope="module")
def clear():
    return trainstop.run("rowell/duplicate-clear")


@pytest.fixture(scope="module")
def electric():
    return trainstop.run("rowell/electric-double-track", duration="30 s")


def test_a_spring_gives_up_half_a_turn_to_clear_its_signal(clear):
    # 60 lb·ft at 30 turns, falling evenly to 60% of that at none.
    torque, turns = (clear.traces[f"signal 1/home cylinder/{x}"] for x in ("torque", "turns"))
    assert (torque.unit, turns.unit) == ("lb*ft", "turn")
    assert (torque.first, turns.first) == pytest.approx((60, 30))
    assert (torque.at("20 s"), turns.at("20 s")) == pytest.approx((36 + 24 * 29.5 / 30, 29.5))
    energy = clear.traces["signal 1/home cylinder/energy"]
    assert energy.first == pytest.approx(30 * math.tau * (60 + 36) / 2)


def test_twelve_wheels_pay_back_one_turn(clear):
    assert clear.traces["signal 1/rack/strokes"].last == 12
    assert clear.traces["signal 1/home cylinder/angle"].last == pytest.approx(360)
    assert [state for _, state in clear.traces["signal 1/dog T/position"].changes] == [
        "in", "out", "in",
    ]  # fmt: skip


@pytest.mark.parametrize("share", [0.1, 0.37, 0.5, 0.93])
def test_a_shaft_turns_evenly_and_its_cranks_follow_between_the_samples(share):
    traces = rowell.by_hand("duplicate", ["Clear the signals"]).traces
    time = set_off(traces, "home shaft")[0] + 1.35 * share
    lift = (1 - math.cos(math.pi * share)) / 2
    # Morgan's 60° for the board, 45° for the centre sprockets and 90° for the cranks.
    expected = {
        "home shaft/angle": 180 * share,
        "west home board/angle": 60 * lift,
        "centre sprockets/angle": 45 * lift,
        "L' crank/angle": 90 * lift,
        "L'/height": 3 * math.sin(math.pi / 2 * lift),
        "L/height": 3 * math.cos(math.pi / 2 * lift),
    }
    assert {name: traces[name].at(time) for name in expected} == pytest.approx(expected)


def test_bar_3_waits_for_bar_2_to_make_morgans_quarter_inch():
    traces = rowell.by_hand("quadrant", BOTH).traces
    times = set_off(traces, "distant shaft")[0] + np.linspace(0, 1.35, 50)
    two, three = (traces[f"west bar {n}/lift"].sample(times) for n in (2, 3))
    assert three == pytest.approx(2 + np.maximum(two - 0.25, 0))
    assert (two[-1], traces["west board/angle"].last) == pytest.approx((2.25, 90))


def test_spring_9_is_cocked_and_then_fires_against_the_oil():
    traces = rowell.by_hand(
        "single", ["Energise 24 and 32", "Clear the signals", "Release 24"]
    ).traces
    force, (fired,) = traces["spring 9/force"], traces["shaft 4/position"].when("firing")
    assert (force.at(fired), force.last) == pytest.approx((400, 160))
    # What it has over the counterweight's 60 lb dies away in the oil's 1.2 s.
    assert force.at(fired + 0.5) == pytest.approx(60 + 340 * math.exp(-0.5 / 1.2))


def test_an_overwound_spring_has_a_fault_that_no_event_gave_it():
    traces = rowell.by_hand("winding", ["One car"] * 4, "dog T").traces
    ((_, before), (broke, after)) = traces["home power spring/fault"].changes
    assert (before, after) == ("sound", "broken")
    assert traces["rack/strokes"].at(broke) == 13  # the first past a whole turn too many
    assert traces["home cylinder/turns"].last == 0


def test_the_engine_machine_trips_at_a_raised_instrument():
    done = trainstop.run("rowell/duplicate-danger")
    tripped, traces = one(done, "automatic-application")["time_s"], done.traces
    for part, state in (
        ("locking dogs", "out"),
        ("plunger plate", "risen"),
        ("poppet valve", "open"),
    ):
        assert traces[f"express/{part}/position"].when(state) == pytest.approx([tripped], abs=0.01)
    # Two thirds of Morgan's ⅜ in. The plunger's 20 lb and two 10 lb springs shut a 1¼ in valve.
    assert traces["express/locking plate/lift"].max == pytest.approx(0.25)
    balance = 40 / (math.pi * 1.25**2 / 4)
    assert traces["express/poppet valve/balance"].last == pytest.approx(balance)
    met = encounters(done._record.trains["express"].traces)
    assert [each.name for each in met] == ["L", "L'"]
    assert traces["express/instrument/place"].at(met[0].time) == pytest.approx(5280 - 142.5)
    assert traces["express/instrument/height"].at(met[0].time) == pytest.approx(3)


def test_the_hand_lever_is_held_for_the_time_that_relocking_takes():
    lever = trainstop.run("rowell/relocking").traces["express/hand lever/position"]
    assert lever.changes == [(0, "idle"), (95, "in hand"), (125, "idle")]


def test_a_lock_on_a_steam_road_obeys_ohms_law(clear):
    volts, amps = (clear.traces[f"signal 1/M1/{x}"].at("20 s") for x in ("voltage", "current"))
    assert amps > 0.12
    assert volts == pytest.approx(50 * amps)


def test_a_line_phase_lags_by_its_own_impedance(electric):
    ohms = complex(40, math.tau * 60 * 0.4)
    volts, amps, phase = (
        electric.traces[f"signal 1/E line phase/{x}"].last for x in ("voltage", "current", "phase")
    )
    assert volts == pytest.approx(55, rel=0.02)
    assert amps == pytest.approx(volts / abs(ohms))
    assert phase == pytest.approx(-math.degrees(cmath.phase(ohms)), abs=2)


def test_a_transformer_steps_the_line_voltage_down(electric):
    def volts(part):
        return electric.traces[f"signal 1/{part}/voltage"].last

    assert volts("signal primary") == pytest.approx(2200, rel=1e-3)
    assert volts("signal secondary") == pytest.approx(volts("E line phase"))


def test_each_rail_takes_half_the_traction_current(electric):
    def amps(name):
        return abs(electric.traces[f"signal 1/{name}"].last)

    whole = amps("propulsion/direct current")
    assert 250 < whole < 600 / 2
    direct, signal = amps("E rail 1/direct current"), amps("E rail 1/alternating current")
    assert direct == pytest.approx(whole / 2, rel=1e-3)
    assert amps("E rail 1/current") == pytest.approx(math.hypot(direct, signal))


@pytest.mark.parametrize(
    ("name", "part", "fault"),
    [
        ("electric-reversing", "alternator", "dead"),
        ("electric-double-track", "A rail 1", "open"),
        ("electric-double-track", "M1", "shorted"),
        ("single-clear", "spring 9", "broken"),
        ("duplicate-clear", "home dog D1", "broken"),
    ],
)
def test_every_trace_is_finite_and_in_order_under_a_fault(name, part, fault):
    breaks = event("9 s", "fault", None, where="1 mi", part=part, fault=fault)
    changes = {"event": [breaks], "equipment": {"boards": "upper-quadrant"}, "duration": "70 s"}
    traces = trainstop.run(f"rowell/{name}", **changes).traces
    assert traces[f"signal 1/{part}/fault"].changes == [(0, "sound"), (9, fault)]
    for trace in traces.select("signal 1/*").values():
        assert np.isfinite(trace.values).all(), trace
        assert (np.diff(trace.times) >= 0).all(), trace

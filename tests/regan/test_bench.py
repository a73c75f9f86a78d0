"""The machines on the bench. Expected values are the source's, a train's, or found by hand."""

import math
import random
import warnings

import numpy as np
import pytest

import regan
import trainstop
from kit import event
from railway import Forbidden, InputError, OverrideWarning
from railway.core.units import INCH, MPH, PSI


def worked_out(machine, name, **variable):
    return float(machine.formula(name).subs(machine.formula_values(name) | variable))


def test_the_signal_sets_the_ramp_and_the_signal_in_the_rear():
    ramp = regan.Ramp()
    for aspect, polarity, volts, rear in (
        ("caution", "negative", -10, "clear"),
        ("stop", "dead", 0, "caution"),
        ("stop", "dead", 0, "caution"),
        ("clear", "positive", 10, "clear"),
    ):
        ramp.set_signal(aspect)
        assert (ramp.aspect, ramp.polarity, ramp.rear_aspect) == (aspect, polarity, rear)
        assert ramp.voltage == pytest.approx(volts)


def test_a_ramp_gives_current_only_to_a_shoe_as_it_does_in_a_run():
    ramp = regan.Ramp()
    assert ramp.current == 0
    ramp.put_shoe_on()
    assert ramp.current == pytest.approx(10 / 61, rel=1e-3)
    assert ramp.current == trainstop.run("regan/clear-ramp").traces["signal 1/selector/current"].max
    assert worked_out(ramp, "current", R=60) == pytest.approx(10 / 61)
    ramp.fault("ramp", "iced")
    assert (ramp.current, ramp.polarity) == (0, "iced")


@pytest.mark.parametrize(("inches", "rear"), [(0.6, "clear"), (0.625, "stop")])
def test_five_eighths_of_an_inch_stops_the_signal_in_the_rear(inches, rear):
    ramp, welded = regan.Ramp(), regan.Ramp()
    welded.fault("detector", "welded")
    for each in (ramp, welded):
        each.displace(inches)
    assert (ramp.rear_aspect, welded.rear_aspect) == (rear, "clear")


def test_a_shoe_misses_a_ramp_that_is_knocked_away():
    ramp = regan.Ramp()
    ramp.put_shoe_on()
    ramp.fault("ramp", "knocked away")
    assert ramp.current == 0
    with pytest.raises(Forbidden, match="the ramp forbids it"):
        ramp.put_shoe_on()


def test_the_shoes_contacts_overlap_for_as_long_as_in_a_train():
    """From a lift of 0.5 in to 0.75 is 3.125 ft, at 88 ft/s."""

    def overlap(traces, owner=""):
        opens = traces[f"{owner}right battery contact/position"].when("open")[0]
        return opens - traces[f"{owner}right ramp contact/position"].when("closed")[0]

    shoe = regan.Shoe()
    shoe.ride("positive", 60)
    done = trainstop.run("regan/caution-overspeed")
    found = (
        overlap(shoe.traces),
        overlap(done.traces, "7/"),
        worked_out(shoe, "overlap", v=60 * MPH),
    )
    assert found == pytest.approx([3.125 / 88] * 3)
    assert worked_out(shoe, "lift", x=12.5 * 0.3048) == pytest.approx(INCH)


def test_with_no_air_a_stem_stays_at_the_top_of_the_ramp():
    shoe = regan.Shoe()
    shoe.close_cock()
    shoe.ride()
    shut = [event("1 s", "cut-out", "7"), event("2 s", "close-cock-3", "7")]
    lift = trainstop.run("regan/clear-ramp", event=shut).traces["7/right shoe/lift"]
    assert (shoe.lift, lift.last) == pytest.approx((2, 2))
    assert np.diff(lift.values).min() > -1e-6
    shoe.open_cock()
    assert (shoe.lift, shoe.feed) == (0, "battery")


@pytest.mark.parametrize(("feet", "rests"), [(5, 2), (20, 2), (40, 2), (60, 1.6), (77, 0.24)])
def test_a_stem_that_loses_its_air_on_a_ramp_keeps_the_greatest_height_after(feet, rests):
    shoe = regan.Shoe()
    shoe.ride(stop_at=feet)
    shoe.close_cock()
    shoe.ride_on()
    assert (shoe.lift, shoe.traces["right shoe/lift"].last) == pytest.approx((rests, rests))


@pytest.mark.parametrize(("feet", "stem"), [(20, "broken"), (40, "whole"), (60, "whole")])
def test_a_stem_that_sticks_is_sheared_only_if_the_ramp_rises_further(feet, stem):
    shoe = regan.Shoe()
    shoe.ride(stop_at=feet)
    height = shoe.lift
    shoe.fault("right shoe", "stuck")
    shoe.ride_on()
    assert shoe.traces["right shoe/stem"].changes[-1][1] == stem
    assert shoe.lift == pytest.approx(height)
    with pytest.raises(Forbidden, match="right shoe"):
        shoe.pin()


def test_a_pinned_shoe_clears_the_ramp():
    shoe = regan.Shoe(facing="backward")
    shoe.pin()
    shoe.ride("dead")
    assert (shoe.lift, shoe.port_open) == (pytest.approx(3.5), False)
    assert shoe.traces["left shoe/ramp"].changes == [(0, "none")]


def opens_at(controller):
    controller.run_at(80)
    (time,) = controller.traces["medium contact/position"].when("open")
    return controller.traces["wheel/speed"].at(time)


def test_the_controller_opens_at_the_speed_at_which_a_train_is_braked():
    traces = trainstop.run("regan/caution-block").traces
    in_train = traces["7/train/speed"].at(traces["7/medium contact/position"].when("open")[0])
    assert (opens_at(regan.SpeedController()), in_train) == pytest.approx((35.25, 35.25))
    assert opens_at(regan.SpeedController(consist="freight-1925")) == pytest.approx(25.25)
    assert opens_at(regan.SpeedController(reading="card")) == pytest.approx(40.25)


@pytest.mark.parametrize(
    ("change", "factor"),
    [
        ({"flyweight": 4}, 1 / math.sqrt(2)),
        ({"spring_inner": 2, "spring_outer": 104}, math.sqrt(2)),
        ({"wheel_diameter": 36}, 36 / 33),
    ],
)
def test_a_changed_part_does_not_reset_the_contacts(change, factor):
    """At one radius, the speed goes as the wheel, and as the root of spring over weight."""
    assert opens_at(regan.SpeedController(**change)) == pytest.approx(35.25 * factor)


def test_a_scenario_warns_that_heavier_weights_reset_the_contacts():
    with pytest.warns(OverrideWarning) as caught:
        trainstop.run("regan/clear-ramp", equipment={"flyweight": "2.1 lbf"}, duration="1 s")
    assert any("passenger_contact_opens" in str(each.message) for each in caught)
    with warnings.catch_warnings(action="error"):
        trainstop.run("regan/clear-ramp", equipment={"reading": "card"}, duration="1 s")


def test_the_balance_by_hand():
    """Half way out, 2 lb at 3 in meet 26.5 lbf; the wheel's radius is 16.5 in."""
    speed = math.sqrt(26.5 / 2 * 386.089 / 3) * 16.5 * INCH
    controller = regan.SpeedController()
    controller.run_at(speed / MPH)
    assert controller.radius == pytest.approx(3, rel=1e-5)
    assert worked_out(controller, "balance", v=speed) == pytest.approx(3 * INCH, rel=1e-5)
    weight = 2 * 4.448222
    assert worked_out(controller, "opening speed", W=weight) == pytest.approx(35.25 * MPH)


@pytest.mark.parametrize("seed", range(4))
def test_the_contacts_follow_any_run_of_speeds(seed):
    pick, controller = random.Random(seed), regan.SpeedController()
    for speed in pick.choices([0, 7, 15, 16, 30, 35, 36, 90, 200], k=12):
        controller.run_at(speed, time=pick.uniform(0.01, 100))
        assert controller.open_contacts == ("low", "medium")[: (speed > 15) + (speed > 35)]


def test_the_valve_vents_a_pipe_just_as_in_a_train():
    valve = regan.Valve()
    valve.de_energise()
    valve.wait(15)
    traces = trainstop.run("regan/caution-overspeed").traces
    (went,), after = traces["7/main valve/position"].when("applied"), np.array([1, 5, 14])
    in_train = traces["7/engine/pipe"].sample(went + after)
    assert valve.traces["engine/pipe"].sample(0.2 + after) == pytest.approx(in_train)
    assert valve.pipe_pressure == pytest.approx(77)
    assert worked_out(valve, "expansion", p=70 * PSI) == pytest.approx(49 * PSI)
    short = regan.Valve(consist={"base": "passenger-1925", "cars": 1})
    assert worked_out(short, "pipe", t=7) == pytest.approx((110 - 24) * PSI)  # 24 psi in 7 s


def test_the_brakes_come_off_only_when_the_valve_or_the_by_pass_gives_air():
    valve = regan.Valve(consist={"base": "freight-1925", "cars": 5, "pipe_pressure": "70 psi"})
    valve.de_energise()
    valve.lap()
    valve.wait(20)
    with pytest.raises(Forbidden, match="main valve"):
        valve.release()
    valve.close_cock(1)
    with pytest.raises(Forbidden, match="cock 1"):
        valve.release()
    valve.cut_out()
    assert (valve.pipe_pressure, valve.open_cocks) == (pytest.approx(49), (2, 3))
    valve.release()
    valve.wait(20)
    assert valve.pipe_pressure == pytest.approx(70)


def test_a_stuck_cock_forbids_the_whole_move():
    valve = regan.Valve()
    valve.fault("cock 2", "stuck")
    with pytest.raises(Forbidden, match="cock 2"):
        valve.cut_out()
    assert (valve.open_cocks, valve.time) == ((1, 3), 0)


def test_the_shoes_port_works_the_valve_only_while_the_magnet_is_dead():
    valve = regan.Valve()
    valve.fault("magnet exhaust", "blocked")
    found = []
    for move in (valve.raise_shoe, valve.lower_shoe, valve.de_energise, valve.raise_shoe):
        move()
        found.append(valve.applied)
    assert found == [False, False, False, True]


def test_a_study_takes_bare_numbers():
    assert regan.overrun("freight-1925", 25, 0.4, ramp_setback=30) == regan.overrun(
        "freight-1925", "25 mph", "0.4 %", ramp_setback="30 ft"
    )


@pytest.mark.parametrize(
    ("call", "words"),
    [
        (lambda: regan.Ramp().set_signal("green"), "aspect: .*clear"),
        (lambda: regan.Ramp().displace("1 s"), "distance: "),
        (lambda: regan.Shoe().ride("caution"), "ramp: .*negative"),
        (lambda: regan.Shoe().ride(stop_at=90), "stop_at: .*80 ft"),
        (lambda: regan.Shoe().ride_on(10), "not over a ramp"),
        (lambda: regan.Shoe(ramp_length=30), "less than half"),
        (lambda: regan.IndicationSelector().pass_ramp("dead", 0), "speed: .*out of range"),
        (lambda: regan.IndicationSelector().touch([], 1), "ramp: "),
        (lambda: regan.SpeedController().run_at(30, time=0), "time: "),
        (lambda: regan.SpeedController(low_contact_closes=50), "low_contact_opens more"),
        (lambda: regan.SpeedController(flyweight_inner=5), "flyweight_outer more"),
        (lambda: regan.Valve(consist="fright"), "consist: "),
        (lambda: regan.Valve().open_cock(4), "Give 1, 2 or 3"),
    ],
)
def test_bad_input_is_refused(call, words):
    with pytest.raises(InputError, match=words):
        call()

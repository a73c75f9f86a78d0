"""The full formula against the car-by-car model, and that against real trains."""

import json
import math

import numpy as np
import pint
import pytest

import trainstop
from kit import command, event, events, one, run, train
from railway.core.units import PSI
from railway.stopping.formula import Split, Stopping
from railway.train.consist_data import NAMES
from trainstop import stopping
from trainstop.stopping.answers import prepare

TOP = {name: prepare(name, "service", {})[0].top_speed / 0.44704 for name in NAMES}


@pytest.mark.parametrize("consist", NAMES)
@pytest.mark.parametrize(
    ("application", "rail"), [("service", "dry"), ("emergency", "dry"), ("emergency", "wet")]
)
def test_the_formula_agrees_with_the_simulation(consist, application, rail):
    speeds = np.array([[5], [20], [TOP[consist]]])
    found = trainstop.stop(consist, speeds, [-1, 0, 1], application, rail=rail)
    assert found.stops.all()
    assert found.formula_distance_ft == pytest.approx(found.distance_ft, rel=0.05)


@pytest.mark.parametrize(
    ("consist", "mph", "feet"),
    [("prr-1913-pm", 60, 1600), ("prr-1913-ep", 60, 1190), ("trial-1886", 40, 924.5)],
)
def test_the_measured_stops(consist, mph, feet):
    assert trainstop.stop(consist, mph, 0, "emergency").distance_ft == pytest.approx(feet, rel=0.1)


def test_the_measured_time_of_1886():
    assert trainstop.stop("trial-1886", 40, 0, "emergency").time_s == pytest.approx(22.5, rel=0.1)


def test_a_trial_is_the_stop_that_a_scenario_makes():
    done = run(train(consist="freight-1925", speed="40 mph"), events=[event("0 s", "service")])
    assert one(done, "stopped")["position_ft"] - 5280 == pytest.approx(
        trainstop.stop("freight-1925", "40 mph").distance_ft, abs=1
    )


def test_slowing_to_a_speed():
    done = run(train(speed="90 mph"), events=[event("0 s", "service"), event("30 s", "lap")])
    then = events(done, "brake-valve")[1]
    feet = stopping.distance("streamliner-1950", 90, to=then["speed_mph"])
    assert feet == pytest.approx(then["position_ft"] - 5280, rel=0.01)
    assert stopping.distance("streamliner-1950", 20, -1, to=40) == 0


def test_a_split_reduction_lies_between_a_prompt_and_a_late_one():
    made = prepare("passenger-1925", "service", {})
    prompt = Stopping(*made).distance(25.0)
    split = Stopping(*made, split=Split(10 * PSI, 12.0)).distance(25.0)
    assert prompt + 50 < split < prompt + 12 * 25 - 50


def test_a_train_may_gain_speed_before_its_brakes_take_hold():
    found = trainstop.stop("freight-1950", 0, [-1.5, 0, 1.5])
    assert found.distance_ft[0] > 30  # 0.4 ft/s² for more than 12 s
    assert found.formula_distance_ft == pytest.approx(found.distance_ft, rel=0.05)
    assert found.distance_ft[1:].tolist() == [0, 0]


@pytest.mark.parametrize("consist", ["freight-1925", "streamliner-1950"])
def test_the_inverses(consist):
    steepest = stopping.steepest_grade(consist, 40)
    assert trainstop.stop(consist, 40, [0.98 * steepest, 1.02 * steepest]).stops.tolist() == [1, 0]
    speeds = stopping.highest_speed(consist, [500, 3000], -0.5)
    assert trainstop.stop(consist, speeds, -0.5).distance_ft == pytest.approx([500, 3000], rel=0.02)


@pytest.mark.parametrize("consist", ["freight-1950", {"base": "trial-1886", "cars": 0}])
def test_no_answer_is_negative_or_nan(consist):
    feet = stopping.distance(consist, np.linspace(0, 200, 41)[:, None], np.linspace(-10, 10, 41))
    assert (feet >= 0).all()
    assert np.isinf(feet[-1, 0])
    assert (feet[1:] >= feet[:-1]).all()


def test_a_train_with_no_brakes_coasts_to_rest():
    none = {"base": "passenger-1910", "braking_ratio": "0 %", "engine_braking_ratio": "0 %"}
    found = trainstop.stop(none, 20)
    assert 3000 < found.distance_ft == pytest.approx(found.formula_distance_ft, rel=0.01)


def test_any_way_of_writing_a_speed():
    metric = pint.Quantity(np.array([96.56064]), "km/h")
    feet = [stopping.distance("freight-1950", v) for v in (60, "88 ft/s", ["60 mph"], metric)]
    assert np.hstack(feet) == pytest.approx(feet[0])


@pytest.mark.parametrize(
    ("given", "message"),
    [
        ({"speed": -1}, "speed: -1 mph is out of range"),
        ({"speed": [30, math.nan]}, "speed: nan mph is out of range"),
        ({"speed": "60"}, "speed: .* has no unit"),
        ({"speed": None}, "speed: None is not a quantity"),
        ({"grade": "3 ft"}, "grade: .* wrong dimension"),
        ({"speed": [1, 2], "grade": [1, 2, 3]}, "do not fit together"),
        ({"application": "full"}, "unknown application"),
        ({"consist": "freight-1951"}, "nearest is 'freight-1950'"),
        ({"rails": "wet"}, "nearest is 'rail'"),
    ],
)
def test_refusals(given, message):
    with pytest.raises(trainstop.InputError, match=message):
        trainstop.stop(**{"consist": "freight-1950", "speed": 30} | given)


def test_the_command():
    words = ("stop", "--consist", "freight-1950", "--speed", "50 mph")
    assert "No measured service stop" in command(*words).stdout
    runaway = command(*words, "--grade", "-5 %", "--json")
    assert runaway.returncode == 0
    assert json.loads(runaway.stdout) == dict.fromkeys(
        ("distance_ft", "time_s", "formula_distance_ft")
    ) | {"stops": False}

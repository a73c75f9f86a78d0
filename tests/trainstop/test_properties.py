"""What must be true of any scenario. The examples are drawn from a fixed seed."""

from dataclasses import replace

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import trainstop
from kit import event, run, train
from railway.core.units import FOOT, GRAVITY
from railway.simulation.simulation import Simulation
from railway.train.consist_data import NAMES
from trainstop import registry

seeded = settings(derandomize=True, deadline=None, max_examples=30, database=None)
consists = st.sampled_from(NAMES)
enginemen = st.sampled_from(["alert", "asleep", "acknowledges-only"])
grades = st.integers(-15, 15).map(lambda n: n / 10)


def energy(record, time):
    """Kinetic and potential, with the height summed along the train (J)."""
    own, line = record.trains["a"], record.spec.line
    consist, head = own.spec.consist, own.position(time)

    def height(front, back):
        return np.mean([line.height(head - d) for d in np.linspace(front, back, 400)])

    cars = (consist.mass - consist.engine_weight) * height(consist.engine_length, consist.length)
    engine = consist.engine_weight * height(0, consist.engine_length)
    return 1.05 * consist.mass * own.speed(time) ** 2 / 2 + GRAVITY * (engine + cars)


@seeded
@given(
    consists,
    st.integers(1, 70),
    st.lists(grades, min_size=3, max_size=3),
    st.integers(1, 60),
    enginemen,
)
def test_no_train_gains_energy_that_it_was_not_given(consist, mph, slopes, released, man):
    zones = [{"from": f"{5 + i / 2} mi", "grade": f"{g} %"} for i, g in enumerate(slopes)]
    orders = [event("0 s", "service"), event(f"{released} s", "release")]
    rolling = train(consist=consist, at="5 mi", speed=f"{mph} mph", man=man)
    record = run(rolling, events=orders, grades=zones, duration="5 min")._record
    made = record.trains["a"].spec.consist
    given_each_step = 10 * made.power * (man == "alert")  # only he opens the throttle again
    gains = np.diff([energy(record, time) for time in range(0, 301, 10)])
    assert gains.max() <= given_each_step + 1e-3 * GRAVITY * made.mass


@seeded
@given(consists, st.integers(3, 100), grades, enginemen)
def test_metric_units_give_the_same_result(consist, mph, grade, man):
    def result(length, speed, slope, gap):
        return run(
            train(consist=consist, at=length(1.5), speed=speed(mph), man=man),
            train("b", "freight-1950", length(5.5), speed(0)),
            system="grs",
            length=length(9),
            signals=[length(2), length(4)],
            speed_limit=speed(80),
            grade=slope,
            equipment={"air_gap": gap},
        ).result()

    period = result(lambda x: f"{x} mi", lambda v: f"{v} mph", f"{grade} %", "1.5 in")
    metric = result(
        lambda x: f"{x * 1.609344} km",
        lambda v: f"{v * 1.609344} km/h",
        f"{grade * 10} m/km",
        "38.1 mm",
    )
    assert metric == period


def assert_converged(scenario):
    spec, system = scenario._spec, scenario._system
    usual, tight = (
        Simulation(replace(spec, tolerance=spec.tolerance / k), system.apparatus).run()
        for k in (1, 10)
    )
    # Train by train, since two events that nearly coincide may change places.
    usual, tight = (sorted(r.events, key=lambda e: e.train or "") for r in (usual, tight))
    assert [e.kind for e in usual] == [e.kind for e in tight]
    for one, other in zip(usual, tight, strict=True):
        assert abs(one.time - other.time) < 0.010
        assert abs(one.position - other.position) < FOOT


@pytest.mark.parametrize("name", registry.bundled())
def test_a_tenfold_tolerance_moves_no_bundled_event(name):
    scenario = trainstop.load(name)
    assert_converged(scenario.with_changes(duration="9 h") if "division" in name else scenario)


@seeded
@given(consists, st.integers(3, 60), grades, enginemen)
def test_a_tenfold_tolerance_moves_no_event(consist, mph, grade, man):
    changed = {"400": {"consist": consist, "speed": f"{mph} mph", "engineman": man}}
    scenario = trainstop.load("grs/reset")
    assert_converged(
        scenario.with_changes(train=changed, line={"grade": f"{grade} %"}, duration="10 min")
    )


@settings(seeded, max_examples=60)
@given(
    st.lists(
        st.tuples(
            consists, st.integers(0, 90), enginemen, st.sampled_from(["end", "end", "start"])
        ),
        min_size=1,
        max_size=4,
    ),
    st.lists(
        st.tuples(
            st.integers(0, 400),
            st.sampled_from(
                [
                    "acknowledge",
                    "reset",
                    "lap",
                    "release",
                    "service",
                    "emergency",
                    "cut-out",
                    "cut-in",
                ]
            ),
        ),
        max_size=6,
    ),
    st.integers(-40, 40),
)
def test_any_handling_keeps_trains_apart_and_time_in_order(kinds, orders, grade):
    trains = [
        train(str(i), consist, f"{1 + 1.5 * i} mi", f"{mph} mph", man, toward=toward)
        for i, (consist, mph, man, toward) in enumerate(kinds)
    ]
    done = run(
        *trains,
        system="grs",
        length="8 mi",
        signals=[f"{n + 0.2} mi" for n in range(1, 8)],
        grade=f"{grade / 10} %",
        events=[event(f"{time} s", do, "0") for time, do in orders],
    )
    assert done.events.time_s.is_monotonic_increasing
    for time in range(0, 600, 7):
        present = [t for t in done._record.trains.values() if t.ended > time]
        ends = [end for t in present for end in t.spec.extent(t.position(time))]
        assert (np.diff(ends) > -1e-3).all()

"""The Regan traces. Expected values are the source's, or are derived by hand here."""

import math

import numpy as np
import pytest

import trainstop
from kit import event, run, train

# The ramp runs from 5,135 to 5,215 ft. The shoe starts at 0.9 mi less 55 ft, and makes 88 ft/s.
MEETS = (5135 - (4752 - 55)) / 88
BLOCKER = train("blocker", {"base": "freight-1925", "cars": 1}, "2.98 mi", "0 mph")


def traces(*others, speed="60 mph", own=None, **rest):
    engine = train("a", "passenger-1925", "0.9 mi", speed, **(own or {}))
    line = {"signals": ["1 mi", "2 mi", "3 mi"], "length": "4 mi", "duration": "20 s", **rest}
    return run(engine, *others, system="regan", **line).traces


def fault(when, part, how, **where):
    return event(when, "fault", None if where else "a", part=part, fault=how, **where)


def test_the_shoe_climbs_two_inches_in_twenty_five_feet():
    found = traces()
    feet = np.array([-1, 3, 12.5, 25, 40, 77, 81])
    lifts = found["a/right shoe/lift"].sample(MEETS + feet / 88)
    assert lifts == pytest.approx([0, 0.24, 1, 2, 2, 0.24, 0], abs=1e-6)
    assert found["a/left shoe/lift"].max == 0


def test_the_port_is_open_while_the_lift_is_over_its_setting():
    """A lift of 1.1 in comes 13.75 ft from each end."""
    port = traces(equipment={"port_lift": "1.1 in"})["a/right shoe/port"]
    assert port.when("open") == pytest.approx([MEETS + 13.75 / 88])
    assert port.when("shut") == pytest.approx([MEETS + 66.25 / 88])


def test_a_pinned_shoe_stands_clear_with_its_port_shut():
    found = traces(events=[event("1 s", "pin-shoe")])
    for side in ("right", "left"):
        assert found[f"a/{side} shoe/lift"].sample([0.999, 1, 20]) == pytest.approx([0, 3.5, 3.5])
        assert found[f"a/{side} shoe/pin"].changes == [(0, "drawn"), (1, "in")]
        assert found[f"a/{side} shoe/port"].changes == [(0, "shut")]
        assert found[f"a/{side} shoe/ramp"].changes == [(0, "none")]


def test_a_ramp_shears_a_stuck_shoe_and_its_air_is_lost():
    found = traces(events=[fault("1 s", "right shoe", "stuck")])
    (sheared,) = found["a/right shoe/stem"].when("broken")
    assert MEETS <= sheared < MEETS + 25 / 88
    assert found["a/shoe pipe/air"].when("empty") == [sheared]
    assert found["a/left shoe/stem"].changes == [(0, "whole")]


def test_a_caution_ramp_reverses_the_selector():
    """Its contact makes at a lift of 0.5 in, or 6.25 ft in, and the polar armature takes 30 ms.

    First the current must go from 150 to -40 mA. The ramp's -10 V behind 1.5 ohms, and the
    battery's 12 V behind 20, make -8.465 V behind 1.395.
    """
    final = 8.465 / 61.395
    rise = 0.6 / 61.395 * math.log((0.15 + final) / (final - 0.04))
    found = traces(BLOCKER)
    assert found["a/right shoe/ramp"].when("negative") == pytest.approx([MEETS])
    leaves = pytest.approx([MEETS + 80 / 88], abs=1e-3)  # it has begun to slow
    assert found["a/right shoe/ramp"].when("none") == leaves
    thrown = pytest.approx([MEETS + 6.25 / 88 + rise + 0.03], abs=5e-5)
    assert found["a/IS/indication"].when("caution") == thrown
    assert found["a/IS/voltage"].at(MEETS + 0.5) == pytest.approx(-10 * 60 / 61.5, rel=1e-3)


def test_each_aspect_sets_the_blade_and_the_ramp():
    found = traces(BLOCKER)
    for signal, angle, volts, polarity in (
        (1, 45, -10, "negative"),
        (2, 0, 0, "dead"),
        (3, 90, 10, "positive"),
    ):
        assert found[f"signal {signal}/blade/angle"].first == pytest.approx(angle)
        assert found[f"signal {signal}/ramp/open-circuit voltage"].first == pytest.approx(volts)
        assert found[f"signal {signal}/ramp/polarity"].state(0) == polarity


def test_what_befalls_a_ramp_shows_on_that_ramp_alone():
    happenings = [
        event("2 s", "displace-ramp", None, where="3 mi"),
        fault("3 s", "ramp", "iced", where="1 mi"),
        fault("4 s", "clearing battery", "reversed", where="3 mi"),
    ]
    found = traces(events=happenings, equipment={"territory": ["0 mi", "3.5 mi"]})
    assert found["signal 3/ramp/displacement"].sample([1.9, 2]) == pytest.approx([0, 1])
    assert found["signal 2/ramp/displacement"].max == 0
    assert found["signal 1/ramp/polarity"].changes == [(0, "positive"), (3, "iced")]
    assert found["territory/clearing ramp/open-circuit voltage"].values.tolist() == [10, -10]


def test_the_valves_two_volumes_share_their_air():
    """The order's 30% off 110 psi leaves 77."""
    found = traces(BLOCKER)
    assert found["a/control reservoir/pressure"].values == pytest.approx([110, 77])
    assert found["a/capacity chamber/pressure"].values == pytest.approx([0, 77])
    (applied,) = found["a/main valve/position"].when("applied")
    assert found["a/brake valve/supply"].when("cut off") == [applied]
    assert found["a/exhaust control valve/position"].when("free to vent") == [applied]


def test_the_cocks_stand_as_the_card_says():
    found = traces(events=[event("1 s", "cut-out")])
    cocks = [found[f"a/cock {number}/position"] for number in (1, 2, 3)]
    assert [cock.state(0) for cock in cocks] == ["open", "closed", "open"]
    assert [cock.state(1) for cock in cocks] == ["closed", "open", "open"]


def test_the_light_shows_at_the_medium_speed_and_the_button_puts_it_out():
    found = trainstop.run("regan/release-switch").traces
    (lit,), (dark,) = (found["7/light/glow"].when(state) for state in ("lit", "dark"))
    assert found["7/train/speed"].at(lit) == pytest.approx(35)
    assert dark == pytest.approx(found["7/release button/position"].when("pushed")[-1] + 0.1)


def test_the_spring_supplies_the_flyweights_centripetal_force():
    """At 44 ft/s a 33 in wheel makes 32 rad/s. The 2 lb need m ω² r of the spring."""
    found, pull = traces(speed="30 mph"), 2 / 386.089 * 32**2
    radius = (51 - 1) / (25.5 - pull)  # in, where the spring's 1 + 25.5 (r - 2) lb meets that
    assert found["a/controller drive/speed"].at(1) == pytest.approx(32 * 60 / math.tau)
    assert found["a/flyweights/radius"].at(1) == pytest.approx(radius, rel=1e-4)
    assert found["a/flyweights/spread"].at(1) == pytest.approx(50 * (radius - 2), rel=1e-4)
    assert found["a/controller spring/force"].at(1) == pytest.approx(pull * radius, rel=1e-4)


@pytest.mark.parametrize(
    ("part", "spread", "nothing"),
    [("controller drive", 0, "speed"), ("controller spring", 100, "force")],
)
def test_a_broken_controller_throws_its_weights_to_a_stop(part, spread, nothing):
    found = traces(speed="30 mph", events=[fault("1 s", part, "broken")])
    assert found["a/flyweights/spread"].at(1) == spread
    assert found[f"a/{part}/{nothing}"].at(0.999) > 0 == found[f"a/{part}/{nothing}"].at(1)


def test_a_train_that_never_departs_has_every_trace():
    waiting, running = (traces(own=own).select("a/*") for own in ({"depart": "1 h"}, None))
    assert list(waiting) == list(running)
    assert all(np.isfinite(trace.values).all() for trace in waiting.values())
    assert waiting["a/right shoe/lift"].max == 0

"""The bench, the forerunners and the two studies, against hand formulas and against full runs."""

import math

import pytest
import sympy

import union
from kit import details, run, train
from railway import InputError
from railway.core.units import FOOT
from union import derivations, experiments


def test_the_reservoir_is_a_capacitor():
    found, t = union.timing_derivation(), derivations
    assert sympy.simplify(found.pressure.rhs - t.p_0 * sympy.exp(-t.G * t.t / t.C)) == 0
    assert sympy.simplify(found.time.rhs - t.C / t.G * sympy.log(t.p_0 / t.p_t)) == 0
    assert found.delay.rhs.subs({t.T_0: 40, t.v_L: 20, t.v: 60}) == 4
    assert found.farthest_at.rhs == t.v_L


def test_the_table_of_delays():
    table = union.delays(["20 mph", "60 mph"])
    assert table["Delay (s)"] == pytest.approx([20, 4])
    assert table["Run before the brakes apply (ft)"] == pytest.approx([20.7 * 88 / 3, 4.7 * 88])


def test_the_axle_current_is_set_for_wet_ballast():
    amps = union.axle_current("4000 ft", ballast="2 ohm")["Axle current (A)"]
    assert amps[0] == pytest.approx(1.5)
    assert amps == sorted(amps)


def test_on_dry_track_the_dc_relay_obeys_ohms_law():
    s = experiments.settings({"ballast": "100000 ohm"})
    empty = experiments.superimposed(s, 1000 * FOOT, False)
    assert empty.direct == pytest.approx(2 / (1.5 + 0.09 + 4), rel=1e-3)


@pytest.mark.parametrize("relay", ["single-element", "two-element"])
def test_an_engine_gets_h_only_within_the_longest_block(relay):
    longest = union.longest_block("1 ohm", relay=relay)
    equipment = {"relay": relay, "longest_section": "60000 ft"}
    equipment |= {"ballast": "1 ohm", "wet_ballast": "1 ohm"}
    for share, light in ((0.98, "H"), (1.02, "L")):
        done = run(
            train(at="5281 ft", speed="0 mph"),
            system="union-two-speed",
            equipment=equipment,
            duration="1 s",
            length=f"{5280 + share * longest} ft",
            signals=["5280 ft"],
        )
        assert details(done, "indication") == [light]


@pytest.mark.parametrize(
    ("column", "system", "equipment", "mph", "slowing"),
    [
        ("Two speeds", "two", {}, 44, "L"),
        ("Two, moved up", "two", {"braking_point": "computed"}, 44, "L"),
        ("Three speeds", "three", {}, 44, "L"),
        ("Three speeds", "three", {}, 69, "M"),
    ],
)
def test_a_follower_is_slowed_only_inside_the_headway(column, system, equipment, mph, slowing):
    (spacing,) = union.headways([f"{mph} mph"])[f"{column} (ft)"]
    for share, slowed in ((0.97, True), (1.03, False)):
        done = run(
            train("follower", "passenger-1925", "1000 ft", f"{mph} mph"),
            train("leader", "passenger-1925", f"{1000 + share * spacing} ft", f"{mph} mph"),
            system=f"union-{system}-speed",
            equipment=equipment,
            duration="6 min",
            signals=[f"{1.5 * i} mi" for i in range(13)],
            speed_limit="80 mph",
        )
        assert (slowing in details(done, "indication", "follower")) == slowed


def test_the_ramp_threshold():
    t = derivations
    found = union.ramp_derivation()
    assert found.steady.rhs == t.d / t.T
    assert found.braking.rhs.subs({t.d: 440, t.T: 10, t.a: 2}) == 54
    # 440 ft in 10 s is 30 mph.
    assert "runs on" in union.ramp_test("29.8 mph", ramp_time="10 s").verdict
    assert "too fast" in union.ramp_test("30.2 mph", ramp_time="10 s").verdict


@pytest.mark.parametrize("kind", ["vogt", "boston", "hill"])
@pytest.mark.parametrize("meets", ["stop", "clear", "stone"])
def test_a_stone_works_only_the_boston_cock(kind, meets):
    plate = union.train_stop(kind, meets)
    assert ("applied" in plate.verdict) == (meets == "stop" or (kind, meets) == ("boston", "stone"))
    assert "reconstruction" in plate.frame(plate.still)


@pytest.mark.parametrize(
    ("offset", "height", "struck"),
    [
        ("10 in", "3 in", "rod keys"),
        ("26 in", "3 in", "ice"),
        ("40 in", "3 in", "wrecking car"),
        ("26 in", "1 in", "lead rails"),
        ("26 in", "6.5 in", "ordinary cars"),
    ],
)
def test_each_place_has_its_hazard(offset, height, struck):
    assert struck in union.clearances(offset, height).verdict


def test_a_forbidden_speed_has_no_headway():
    table = union.headways(["55 mph"], "freight-1950")
    assert table["Three speeds (ft)"] == [math.inf] != table["Two speeds (ft)"]


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda: union.train_stop("vogue"), "vogt"),
        (lambda: union.ramp_test("900 mph"), "speed: .*give from"),
        (lambda: union.headways(block="600 ft"), "too short"),
        (lambda: union.delays("60 mph"), "give a list"),
        (lambda: union.longest_block("2 mph"), "ballast"),
        (lambda: union.axle_current(balast="2 ohm"), "ballast"),
    ],
)
def test_bad_input_says_why(call, message):
    with pytest.raises(InputError, match=message):
        call()

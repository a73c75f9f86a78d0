"""Signals, traffic and enginemen, on a line with no train control."""

import pytest

from kit import details, event, events, one, run, train
from railway.core.units import FOOT, MILE, MPH
from railway.train.consist_data import NAMES

SIGNALS = ["2 mi", "4 mi", "6 mi", "8 mi"]
STANDING = train("b", "freight-1950", "7.9 mi", "0 mph")
FREIGHT_FT = 150 + 70 * 45


def aspects(done, time):
    return [signal.aspect.state(time) for signal in done._record.signals]


def test_a_train_is_guarded_by_a_red_and_a_yellow():
    assert aspects(run(STANDING, signals=SIGNALS), 0) == ["clear", "caution", "stop", "clear"]


def test_a_train_across_a_joint_holds_both_blocks():
    done = run(STANDING | {"at": "6.1 mi"}, signals=SIGNALS)
    assert aspects(done, 0) == ["caution", "stop", "stop", "clear"]


def test_a_signal_goes_red_yellow_green_behind_a_train_with_no_false_flash():
    history = run(signals=SIGNALS).traces["signal 1/signal/aspect"].changes
    assert [aspect for _, aspect in history] == ["clear", "stop", "caution", "clear"]
    tail = (140 + 11 * 82) / 88  # s, at 88 ft/s
    assert [t for t, _ in history[1:]] == pytest.approx([60, 180 + tail, 300 + tail], abs=0.6)


@pytest.mark.parametrize("do", ["break-rail", "open-switch"])
def test_the_line_sets_its_own_signals(do):
    done = run(
        train(speed="0 mph"), signals=SIGNALS, events=[event("5 s", do, None, where="6.5 mi")]
    )
    assert aspects(done, 4) == ["clear"] * 4
    assert aspects(done, 7) == ["clear", "caution", "stop", "clear"]


@pytest.mark.parametrize(
    ("part", "fault"), [("green lamp", "open"), ("line battery", "dead"), ("wire L4", "open")]
)
def test_a_broken_signal_shows_stop(part, fault):
    broken = event("1 s", "fault", None, where="2 mi", part=part, fault=fault)
    assert details(run(signals=SIGNALS, events=[broken]), "signal-passed")[0] == "stop"


def test_with_no_protection_a_sleeping_man_collides():
    done = run(train(), STANDING, signals=SIGNALS)
    assert done.outcome == "collision"
    assert details(done, "signal-passed") == ["clear", "caution", "stop"]
    crash = one(done, "collision")
    assert (crash["train"], crash["speed_mph"]) == ("a", 60)
    assert crash["position_ft"] == pytest.approx(7.9 * 5280 - FREIGHT_FT)


def test_a_fast_train_catches_a_slow_one():
    done = run(train(), STANDING | {"at": "3 mi", "speed": "30 mph"})
    assert one(done, "collision")["time_s"] == pytest.approx((2 * 5280 - FREIGHT_FT) / 44, abs=1e-3)


def test_opposing_trains_meet():
    done = run(train(), train("b", at="4 mi", speed="30 mph", toward="start"))
    assert one(done, "collision")["position_ft"] == pytest.approx(3 * 5280)


@pytest.mark.parametrize("consist", NAMES)
@pytest.mark.parametrize("grade", ["0 %", "-0.8 %", "0.4 %"])
def test_an_alert_man_stops_short_of_a_red_signal_and_within_sight_of_it(consist, grade):
    alert = train(consist=consist, speed="30 mph", man="alert")
    done = run(alert, STANDING, signals=SIGNALS, grade=grade, duration="40 min")
    end = done.result()["trains"]["a"]
    assert end["speed_mph"] == 0
    assert 6 * 5280 - 2000 <= end["position_ft"] < 6 * 5280
    assert "emergency" not in details(done, "brake-valve")


def test_he_goes_on_when_the_signal_clears():
    orders = [
        event("0 s", "open-switch", None, where="5 mi"),
        event("8 min", "close-switch", None, where="5 mi"),
    ]
    done = run(train(man="alert"), signals=SIGNALS, events=orders, duration="30 min")
    assert one(done, "stopped")["time_s"] < 480
    assert details(done, "signal-passed") == ["caution", "clear", "clear", "clear"]
    assert events(done, "left-line")


@pytest.mark.parametrize("toward", ["end", "start"])
def test_he_obeys_a_limit_along_his_whole_length(toward):
    zones = [{"from": "9 mi", "limit": "25 mph"}, {"from": "11 mi", "limit": "70 mph"}]
    alert = train(man="alert", at="1 mi" if toward == "end" else "19 mi", toward=toward)
    done = run(alert, speed_limit="70 mph", speed_limits=zones, duration="25 min")
    record = done._record.trains["a"]
    for time in range(int(record.ended)):
        low, high = record.spec.extent(record.position(time))
        limit = 25 if high > 9 * MILE and low < 11 * MILE else 70
        assert record.speed(time) <= (limit + 0.6) * MPH
    assert one(done, "left-line")["speed_mph"] == 70


def test_alert_men_never_collide_however_closely_they_are_sent():
    kinds = [("freight-1950", "20 mph"), ("streamliner-1950", "60 mph")] * 4
    trains = [
        train(f"t{i}", c, "0 mi", v, "alert", depart=f"{30 * i} s")
        for i, (c, v) in enumerate(kinds)
    ]
    done = run(*trains, signals=[f"{n} mi" for n in range(1, 20, 2)], duration="4 h")
    assert done.outcome == "safe"
    assert "stop" not in details(done, "signal-passed")
    assert [e["train"] for e in events(done, "left-line")] == [t["name"] for t in trains]


def test_on_a_line_with_no_signals_he_stops_behind_the_train_ahead():
    done = run(train(man="alert"), STANDING, duration="20 min")
    gap = 7.9 * 5280 - FREIGHT_FT - done.result()["trains"]["a"]["position_ft"]
    assert 0 < gap < 1500


def test_a_departure_waits_for_room():
    done = run(train(), train("b", depart="0 s"))
    length = 140 + 11 * 82 + 1 / FOOT  # with a metre to spare
    assert one(done, "departed", "b")["time_s"] == pytest.approx(length / 88, abs=1e-3)
    assert done.outcome == "safe"


def test_a_train_leaves_when_its_tail_does():
    done = run(length="2 mi", signals=["1.5 mi"])
    assert one(done, "left-line")["position_ft"] == 2 * 5280 + 140 + 11 * 82
    assert aspects(done, 600) == ["clear"]


def test_a_train_taken_off_frees_its_block():
    done = run(train(until="3 mi"), signals=SIGNALS)
    assert one(done, "left-line")["time_s"] == 120
    assert aspects(done, 119)[0] == "stop"
    assert aspects(done, 122) == ["clear"] * 4


def test_an_event_that_never_comes_about_is_reported():
    done = run(events=[event("19 mi", "service"), event("11 min", "release")])
    assert details(done, "not-done") == [
        "event 1 (service): the train never came to 100,320 ft",
        "event 2 (release): the run ended first",
    ]

"""The track instrument, by hand and beside a line."""

import math
import random

import numpy as np
import pytest

import rowell
import trainstop
from railway import Forbidden, InputError
from railway.core.units import INCH
from rowell import TrackInstrument

PLANS = ("duplicate", "single")


def test_two_instruments_reverse_with_the_signals_and_never_run_down():
    pair = TrackInstrument()
    for _ in range(32):  # a full home spring holds 30
        pair.clear()
        assert pair.heights == {"L": 0, "L'": 3}
        pair.restore()
        assert pair.heights == {"L": 3, "L'": 0}


def test_one_is_cocked_fired_and_released_in_that_order():
    one = TrackInstrument(instruments="single")
    with pytest.raises(Forbidden, match="spring 9"):
        one.fire()
    assert one.time == 0
    one.clear()
    one.fire()
    with pytest.raises(Forbidden, match="arm 3"):
        one.release()
    one.restore()
    assert one.heights == {"L'": 0}
    one.release()
    assert one.heights == {"L'": 3}


@pytest.mark.parametrize("plan", PLANS)
def test_it_falls_as_it_does_beside_a_line(plan):
    machine, name = TrackInstrument(instruments=plan), "L'" if plan == "single" else "L"
    machine.clear()
    if plan == "single":
        machine.fire()
    line = trainstop.run(f"rowell/{plan}-clear").traces

    def heights(traces, owner):
        began = traces[f"{owner}{name} crank/position"].when("moving")[0]
        return traces[f"{owner}{name}/height"].sample(began + np.array([0.3, 0.6, 0.9, 1.2]))

    assert heights(machine.traces, "") == pytest.approx(heights(line, "signal 1/"))


def test_about_300_lb_presses_it_down():
    pair = TrackInstrument()
    assert (pair.press(299), pair.press("301 lbf"), pair.press(0, "L'")) == (3, 0, 0)
    assert pair.traces["L spring bearing/travel"].max == pytest.approx(3)
    assert pair.heights["L"] == 3


def test_the_rebound_by_hand_and_under_a_train():
    # In feet: 1/12 - (1/12)(5/7.5) + ½ (32.174 × 300/40)(5/v)².
    by_hand = 12 * (1 / 36 + 32.174 * 7.5 / 2 * (5 / (100 * 22 / 15)) ** 2)
    assert TrackInstrument().scrape(100) == pytest.approx(by_hand, rel=1e-4)
    start = {"express": {"at": "5137.5 ft", "speed": "100 mph"}}
    run = trainstop.run("rowell/duplicate-danger", train=start, duration="1 s")
    assert run.traces["express/instrument/height"].last == pytest.approx(by_hand, rel=0.01)
    assert TrackInstrument().scrape(rowell.trip_speeds()["scraper"]) == pytest.approx(1.5)


def test_the_fall_by_hand():
    pair = TrackInstrument()
    half = pair.formula("fall").subs(pair.formula_values("fall") | {"t": 1.35 / 2})
    assert float(half) / INCH == pytest.approx(3 * math.sin(math.pi / 4))


@pytest.mark.parametrize("plan", PLANS)
@pytest.mark.parametrize("name", ["fall", "rebound"])
def test_each_formula_fits_a_machine_of_other_sizes(plan, name):
    machine = TrackInstrument(instruments=plan, outer_sprocket_angle=70, depressing_force=200)
    machine.scrape(90)
    law = machine._law(name)
    assert law.predicted(law.x.values) == pytest.approx(law.y.values, abs=1e-8)


def test_a_parted_wire_raises_it_and_a_broken_bearing_drops_it():
    pair = TrackInstrument()
    pair.fault("L' connection", "broken")
    pair.fault("L spring bearing", "broken")
    pair.wait(1)
    assert pair.heights == {"L": 0, "L'": 3}


def test_a_higher_crank_leaves_the_bars_as_long_as_they_were():
    values = TrackInstrument(instrument_rise=4).formula_values("rebound")
    assert (values["H"], values["a"]) == pytest.approx((4 * INCH, 90 * INCH))


@pytest.mark.parametrize(
    "move", [("fire",), ("release",), ("press", "3 in"), ("press", 1, "M"), ("scrape", 0)]
)
def test_bad_input_is_refused(move):
    with pytest.raises(InputError):
        getattr(TrackInstrument(), move[0])(*move[1:])


@pytest.mark.parametrize("seed", range(12))
def test_any_moves_and_faults_leave_it_in_its_travel_and_drawable(seed, tmp_path):
    boards = "two-board" if seed % 3 else "upper-quadrant"
    rng = random.Random(seed)
    machine = TrackInstrument(instruments=PLANS[seed % 2], boards=boards)
    for _ in range(12):
        move = rng.choice([
            ("clear",), ("restore",), ("fire",), ("release",), ("press", rng.uniform(0, 600)),
            ("scrape", rng.uniform(1, 200)), ("fault", rng.choice(list(machine.faults)), "broken"),
        ])  # fmt: skip
        try:
            getattr(machine, move[0])(*move[1:])
        except InputError:
            assert move[0] in ("fire", "release")
    for name in machine.heights:
        bars = machine.traces[f"{name} bars/height"]
        assert bars.min >= 0
        assert (bars.values <= machine.traces[f"{name}/height"].sample(bars.times) + 1e-9).all()
    machine.save(tmp_path / "machine.svg")
    assert "A reconstruction" in (tmp_path / "machine.svg").read_text(encoding="utf-8")

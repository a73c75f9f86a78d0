"""The GRS machines on the bench, against hand derivations and against a train."""

import math
import warnings

import pytest

import grs
import trainstop
from railway import Forbidden, OverrideWarning

FARADS = 14.98 / (20000 * math.log(32 * 20000 / 20020 / 10))  # 15 s, less the armature's 20 ms


def opens_after(**equipment):
    timer = grs.TimeElement(**equipment)
    timer.acknowledge(hold=60)
    return timer.traces["Z/position"].when("open")[0]


@pytest.mark.parametrize("ohms", [10000, 20000, 30000, 40000])
def test_on_the_bench_the_resistance_changes_the_time_and_not_the_capacitor(ohms):
    wanted = ohms * FARADS * math.log(32 / (ohms + 20) / 0.5e-3) + 0.02
    assert opens_after(TE_resistance=ohms) == pytest.approx(wanted, rel=1e-3)


def test_the_capacitor_follows_the_time_that_it_is_sized_for():
    assert opens_after(acknowledging_time="25 s") == pytest.approx(25, abs=0.02)
    assert opens_after(timer_capacitance=2e6 * FARADS) == pytest.approx(29.98, abs=0.02)


def test_a_scenario_says_that_it_resizes_the_capacitor_and_how_not_to():
    with pytest.warns(OverrideWarning, match=r'TE_resistance resizes .* = "644\.\d+ uF"'):
        trainstop.run("grs/departure-test-timing", equipment={"TE_resistance": "30000 ohm"})
    with warnings.catch_warnings(action="error"):
        both = {"TE_resistance": "30000 ohm", "timer_capacitance": f"{1e6 * FARADS} uF"}
        done = trainstop.run("grs/departure-test-timing", equipment=both)
    (opened,) = done.traces["engine/Z/position"].when("open")
    assert opened - 2 == pytest.approx(opens_after(TE_resistance=30000), abs=0.01)


def test_the_time_formula_takes_its_symbols_by_name():
    time = grs.TimeElement().formula("time").subs({"R": 1000, "C": 1e-3, "V": math.e, "i_d": 1e-3})
    assert float(time) == pytest.approx(1)


def test_the_relays_drop_on_the_bench_when_they_do_in_a_train():
    run, engine = trainstop.run("grs/missed-acknowledgment"), grs.LocomotiveCircuit()
    engine.pass_over("open", 90)
    (met,) = run.traces["400/receiver/inductor"].when("wound")[:1]
    for relay in ("R1", "R2", "R3", "EPV"):
        (dropped,) = run.traces[f"400/{relay}/position"].when("down")
        assert engine.traces[f"{relay}/position"].when("down") == pytest.approx(
            [dropped - met], abs=1e-5
        )


@pytest.mark.parametrize("kind", ["colour-light", "searchlight", "semaphore"])
def test_an_inductor_trips_the_engine_at_all_but_green(kind):
    inductor = grs.Inductor(signal_type=kind)
    for aspect in ("caution", "clear", "stop"):
        inductor.show(aspect)
        engine = grs.LocomotiveCircuit()
        engine.pass_over(inductor, "30 mph")
        assert inductor.traces["signal/aspect"].changes[-1][1] == aspect
        assert engine.venting == (aspect != "clear") == (not inductor.closed)


@pytest.mark.parametrize("kind", ["unwound", "plate"])
def test_iron_with_no_coil_always_trips_and_has_no_signal(kind):
    iron, receiver = grs.Inductor(kind), grs.Receiver()
    receiver.pass_over(iron, 5)
    assert receiver.would_trip
    with pytest.raises(Forbidden, match="no coil"):
        iron.show("clear")


@pytest.mark.parametrize(("service", "delay"), [("passenger", 60), ("freight", 120)])
def test_the_clockwork_holds_the_reset_for_the_articles_time(service, delay):
    engine = grs.LocomotiveCircuit(service)
    engine.pass_over()
    moved = engine.time
    engine.reset()
    with pytest.raises(Forbidden, match="the clockwork forbids it"):
        engine.reset()
    engine.wait(130)
    assert engine.traces["EPV/position"].when("up")[0] - moved == pytest.approx(delay, abs=0.2)


def test_the_lock_traps_the_key_while_the_device_is_cut_out():
    engine = grs.LocomotiveCircuit()
    engine.cut_out()
    engine.pass_over()
    assert not engine.venting
    with pytest.raises(Forbidden) as refusal:
        engine.withdraw_key()
    assert refusal.value.part == "cylinder lock"
    engine.cut_in()
    engine.withdraw_key()
    assert engine.venting
    assert engine.traces["key/position"].state(engine.time) == "withdrawn"


def test_a_welded_contact_3_lets_an_open_inductor_by():
    engine = grs.LocomotiveCircuit()
    engine.fault("contact 3", "welded")
    engine.pass_over()
    assert not engine.venting


def test_a_pulse_takes_a_bare_speed_and_charts_alone():
    assert grs.pulse(60) == grs.pulse("60 mph")
    (axes,) = trainstop.chart(grs.pulse(60)).axes
    assert (len(axes.lines), axes.get_ylabel()) == (1, "Current in R1 (mA)")

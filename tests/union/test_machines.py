"""The six machines on the bench, against hand figures and against the same parts in a train."""

import cmath
import contextlib
import math
import random

import numpy as np
import pytest

import trainstop
import union
from railway import Forbidden, InputError, OverrideWarning

MISSED, POINTS = "union/missed-acknowledgment", "union/a-and-b-points"
NAMES = [name for name in union.__all__ if name[0].isupper()]
MPH = 0.44704


@pytest.fixture(scope="module")
def missed():
    return trainstop.run(MISSED).traces


def unheeded(mph=60, **made):
    """A group that gets L at time 0."""
    group = union.ApplicationGroup(**made)
    group.run_at(mph, 0)
    group.indicate("L")
    return group


def test_the_axle_current_is_the_same_on_the_bench_and_under_a_train():
    done = trainstop.run(MISSED, train={"freight": None}, duration="40 s").traces
    track = union.AxleCircuit(3960)
    track.run(to=3960 - done["express/axle circuit/distance to feed"].at(30))
    assert track.current == pytest.approx(done["express/axle circuit/current"].at(30), rel=1e-3)


def test_the_axle_formula_is_that_of_a_shorted_line():
    track, z = union.AxleCircuit(ballast=2), complex(0.09, 120 * math.pi * 620e-6)
    angle, z0 = cmath.sqrt(z / 2) * 5.28, cmath.sqrt(z * 2)
    volts = 1.5 * abs(1.5 * cmath.cosh(angle) + z0 * cmath.sinh(angle))
    assert track.formula_values()["V"] == pytest.approx(volts, rel=0.005)
    at_entrance = track.formula().subs(track.formula_values() | {"d": 1609.344})
    assert complex(at_entrance.evalf()) == pytest.approx(1.5, rel=0.005)


@pytest.mark.parametrize("length", [2000, 5280])
def test_a_greater_resistor_is_not_made_up_for_by_the_tap(length):
    tracks = [union.AxleCircuit(length, limiting_resistance=ohms) for ohms in (1.5, 3)]
    for track in tracks:
        track.enter(at=length)
    assert tracks[1].current == pytest.approx(tracks[0].current / 2, rel=0.005)


def test_a_break_or_a_train_ahead_takes_the_current():
    track = union.AxleCircuit()
    assert track.track_relay == "up"
    track.break_rail(1000)
    track.run(to=999)
    assert (track.current, track.track_relay) == (0, "down")
    track.run(to=1001)
    assert track.current > 2
    track.train_ahead(3000)
    assert track.current < 0.01
    before = track.time
    with pytest.raises(Forbidden, match="train ahead"):
        track.run()
    assert track.time == before


def test_the_loop_is_the_same_on_the_bench_and_under_a_train():
    traces, loop = trainstop.run(POINTS, duration="10 s").traces, union.LoopCircuit()
    assert loop.current == pytest.approx(traces["express/loop circuit/current"].at(0))
    assert loop.current == pytest.approx(30 / (20 + 10), abs=0.01)


@pytest.mark.parametrize(
    ("made", "amps"), [({}, -1), ({"past_braking_point": True}, 0), ({"speeds": 2}, 0)]
)
def test_a_signal_at_stop_reverses_the_loop_or_opens_it(made, amps):
    loop = union.LoopCircuit(**made)
    loop.set_signal("stop")
    assert loop.current == pytest.approx(amps, abs=0.01)


def test_the_receiver_is_the_same_on_the_bench_and_on_a_train(missed):
    receiver = union.Receiver()
    receiver.energise(amps := missed["express/axle circuit/current"].at(5))
    assert receiver.output == pytest.approx(1e3 * missed["express/track winding/current"].at(5))
    tesla = 2e-7 * amps / (6 * 0.0254)
    assert receiver.voltage == pytest.approx(2 * 120 * math.pi * 5000 * 0.1 * 0.3048**2 * tesla)


def test_a_welded_controller_puts_both_receivers_side_by_side():
    receiver = union.Receiver(rear_receivers=True)
    receiver.energise()
    alone = receiver.output
    receiver.fault("reverse contact", "welded")
    assert receiver.output == pytest.approx(alone / 2, rel=0.01)


def test_the_relay_is_the_same_on_the_bench_and_on_a_train(missed):
    relay = union.TrainControlRelay(speeds=2)
    relay.energise()
    relay.de_energise()
    dropped = relay.traces["H magnet/position"].when("down")[0] - 1.4
    assert dropped == pytest.approx(missed["express/H magnet/position"].when("down")[0] - 15, 1e-3)


def test_the_relay_minds_the_angle_and_holds_on_less_than_lifts_it():
    relay, seen = union.TrainControlRelay(), []
    for milliamps in (8.9, 9.1, 6.1, 5.9):
        relay.energise(milliamps)
        seen.append(relay.light)
    assert seen == ["L", "H", "H", "L"]
    relay.energise("20 mA", "5 mA", "95 deg")
    assert relay.pull == pytest.approx(20 * 0.5 * math.cos(math.radians(60)))


def test_switch_f_acts_only_on_a_heavy_current():
    for milliamps, light in ((15, "H"), (220, "dark")):
        relay = union.TrainControlRelay()
        relay.energise(milliamps)
        relay.cut_out()
        assert relay.light == light


def test_the_governor_opens_at_the_same_speed_as_on_a_train():
    done, governor = trainstop.run("union/overspeed").traces, union.Governor(speeds=3)
    governor.run_at(75)
    for traces, owner in ((done, "express/"), (governor.traces, "")):
        ports = traces[f"{owner}governor/open ports"]
        opened = ports.times[ports.values == 3][0]
        assert traces[f"{owner}train/speed"].at(opened) == pytest.approx(70.5, abs=1e-3)


def test_the_governors_balance():
    governor = union.Governor(governor_spring="20 lbf")  # 10 lb to the inch
    governor.run_at(30)
    radians = 44 / 1.5  # in a second: 44 ft on a wheel of 18 in radius
    pounds = 2 / 32.174 * (2 / 12) * radians**2
    assert governor.traces["governor/travel"].last == pytest.approx(pounds / 10, rel=1e-4)


def test_heavier_weights_do_not_bring_a_stronger_spring():
    governor = union.Governor(governor_weights=2 * 1.21)
    governor.run_at(19)
    assert (governor.reading, governor.open_ports) == (pytest.approx(20.9), ("L",))
    with pytest.warns(OverrideWarning, match="resizes governor_spring"):
        trainstop.run(MISSED, equipment={"governor_weights": "3 lbf"}, duration="1 s")


def test_the_governor_is_set_for_freight_and_back():
    governor = union.Governor(speeds=3)
    governor.run_at(55)
    governor.set_for("freight")
    assert governor.open_ports == ("L", "M", "H")
    governor.set_for("passenger")
    assert governor.open_ports == ("L", "M")


def test_the_group_vents_the_pipe_as_it_does_on_a_train(missed):
    group = unheeded()
    group.wait(15)
    start = missed["express/timing choke/flow"].when("discharging")[0]
    for name in ("engine/pipe", "timing reservoir/pressure", "hold reservoir/pressure"):
        times = np.array([2, 5, 8, 11, 14])
        on_train = missed[f"express/{name}"].sample(start + times)
        assert group.traces[name].sample(times) == pytest.approx(on_train, abs=0.01)
    assert group.formula().subs({"T_0": 40, "v_L": 20, "v": 60}) == 4


def test_each_part_forbids_a_release_in_its_turn():
    group, parts = unheeded(), []
    for move in (lambda: group.wait(5), lambda: group.wait(40), lambda: group.run_at(15)):
        move()
        with pytest.raises(Forbidden) as refusal:
            group.release()
        parts.append(refusal.value.part)
    assert parts == ["hold reservoir", "governor", "application valve"]
    group.lap()
    group.release()
    group.wait(60)
    assert group.reduction == pytest.approx(0, abs=0.01)


def test_acknowledging_and_braking_forestall_it():
    group = unheeded()
    group.acknowledge()
    group.brake()
    group.wait(60)
    assert not group.applied


def test_more_air_lasts_longer_and_another_limit_does_not():
    for made, seconds in (
        ({"control_pressure": 180}, 8),  # ln 9 is twice ln 3
        ({"low_speed": 30}, 4),
    ):
        group = unheeded(**made)
        group.wait(10)
        applied = group.traces["application valve/position"].when("applied")
        assert applied == pytest.approx([seconds])


@pytest.mark.parametrize(
    ("part", "fault", "rest"),
    [("drive", "broken", 30), ("governor spring", "broken", 30 / (1 + (100 / MPH / 20) ** 2))],
)
def test_a_governor_that_fails_in_the_delay_changes_only_the_rest_of_it(part, fault, rest):
    group = unheeded()
    group.wait(1)  # at 60 mph, that spends 10 of the 40 s
    before = group.traces["timing reservoir/pressure"].last
    group.fault(part, fault)
    group.wait(40)
    assert group.traces["timing reservoir/pressure"].at(1) == pytest.approx(before)
    assert group.traces["timing reservoir/piston"].when("tripped") == pytest.approx([1 + rest])


def test_a_governor_that_sticks_in_the_delay_keeps_the_choke_as_it_was():
    group = union.ApplicationGroup()
    group.indicate("L")
    group.run_at(20, 12)  # spends 12 + 12/3 s
    group.fault("governor", "stuck")
    group.run_at(17)
    group.wait(30)
    assert group.traces["timing reservoir/piston"].when("tripped") == pytest.approx([12 + 24 / 2])


@pytest.mark.parametrize("name", NAMES)
def test_every_formula_agrees_with_its_machine(name):
    machine = getattr(union, name)(speeds=3)
    assert machine.formulas
    for formula in machine.formulas:
        law = machine._law(formula)
        assert law.predicted(law.x.values) == pytest.approx(law.y.values, rel=0.005, abs=1e-9)


@pytest.mark.parametrize(
    "slip",
    [
        lambda: union.Governor(speeds=4),
        lambda: union.Governor().set_for("freight"),
        lambda: union.Governor().run_at("5 psi"),
        lambda: union.ApplicationGroup().indicate("M"),
        lambda: union.ApplicationGroup(consist="goods"),
        lambda: union.ApplicationGroup(tripping_pressure=60),
        lambda: union.AxleCircuit().enter("2 mi"),
        lambda: union.AxleCircuit().set_signal("green"),
        lambda: union.LoopCircuit(speeds=2, relay="single-element"),
        lambda: union.LoopCircuit(speeds=2, relay="three"),
        lambda: union.Receiver().energise(math.nan),
        lambda: union.Receiver().move_lever(None),
        lambda: union.TrainControlRelay(speeds=2).reverse("local"),
        lambda: union.TrainControlRelay().energise(lag="soon"),
    ],
)
def test_a_slip_is_refused(slip):
    with pytest.raises(InputError):
        slip()


def moves(r):
    feet, mph = r.uniform(0, 5280), r.choice([0, 20, 20.5, r.uniform(0, 120)])
    winding = r.choice(["track", "local"])
    return {
        "enter": [feet],
        "run": [feet, mph + 1],
        "train_ahead": [feet],
        "break_rail": [feet],
        "set_signal": [r.choice(["stop", "clear"])],
        "energise": [r.choice([0, 1.5, 15, 200])],
        "move_lever": [r.choice(["forward", "reverse"])],
        "reverse": [winding],
        "de_energise": [winding],
        "run_at": [mph, r.choice([None, 0, 7])],
        "set_for": [r.choice(["freight", "passenger"])],
        "indicate": [r.choice("LMH")],
        "wait": [r.uniform(0, 30)],
    } | {
        name: []
        for name in ("leave", "cut_out", "cut_in", "acknowledge", "brake", "lap", "release")
    }


@pytest.mark.parametrize("seed", range(4))
@pytest.mark.parametrize("name", NAMES)
def test_any_moves_and_faults_leave_finite_traces_and_a_drawing(name, seed, tmp_path):
    r, made = random.Random(seed), {"rear_receivers": seed > 0} if name == "Receiver" else {}
    machine = getattr(union, name)(speeds=2 + seed % 2, **made)
    for _ in range(12 * seed):
        verb, arguments = r.choice([each for each in moves(r).items() if hasattr(machine, each[0])])
        with contextlib.suppress(InputError):
            getattr(machine, verb)(*arguments)
        if r.random() < 0.1:
            part, faults = r.choice(list(machine.faults.items()))
            machine.fault(part, r.choice(faults))
    assert all(np.isfinite(trace.values).all() for trace in machine.traces.values())
    assert machine.traces.select(*machine._SCOPE)
    machine.save(tmp_path / "now.svg")
    assert "A reconstruction" in (tmp_path / "now.svg").read_text(encoding="utf-8")
    assert name in repr(machine)

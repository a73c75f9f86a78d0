"""The power machine, selector and quadrant bars in the hand, against sums and against a run."""

import math
import random

import numpy as np
import pytest

import rowell
import trainstop
from kit import event
from railway import Forbidden
from railway.core.overrides import OverrideWarning
from railway.core.units import FOOT, INCH, POUND_FORCE
from rowell import double_track

MACHINES = (rowell.PowerMachine, rowell.Selector, rowell.QuadrantBars)
# A crank of 1 in, which makes half a turn in 1.35 s, starts a bar at this share of gravity.
START = (1 / 12) * (math.pi / 1.35) ** 2 / 32.17405


def last(machine, *names):
    traces = machine.traces
    return [traces[name].last for name in names]


def test_twelve_axles_wind_one_turn():
    machine = rowell.PowerMachine(wound_at_start="50 %")
    machine.wind(axles=12)
    assert machine.turns == {"home": 16, "distant": 11, "selector": 5}
    assert machine.traces["home cylinder/torque"].last == pytest.approx(36 + 24 * 16 / 30)
    torque = 36 + 24 * 16 / 30 + 15 + 10 * 11 / 20 + 6 + 4 * 5 / 8
    assert machine.traces["treadle/force"].last == pytest.approx(torque * math.tau / 0.75)


def test_a_full_machine_lets_wheels_by():
    machine = rowell.PowerMachine()
    machine.wind(axles=4)
    assert last(machine, "rack/strokes", "treadle/force") == [0, 0]
    assert "Dog T holds the treadle down under 4" in machine.story


@pytest.mark.parametrize(
    ("strokes", "gap", "clutch", "bead"),
    [(3, 1 / 32, 0, 0), (4, 1 / 48, 0, 0), (9, 0, 1 / 16, 32.5), (12, 0, 1 / 8, 35)],
)
def test_the_governor_by_hand(strokes, gap, clutch, bead):
    # The bead goes 1/48 in a stroke. It needs 2/32 in to bring the yoke to the cams, and 1/8 in
    # more to part the jaws: the last nine strokes. Spring J gives 30 lb, and 40 lb to the inch.
    machine = rowell.PowerMachine(wound_at_start="95 %")  # 12 strokes short
    machine.wind(axles=strokes)
    names = ("hollow shaft/travel", "yoke Q/gap", "clutch/travel", "bead N/force")
    found = last(machine, *(f"distant {name}" for name in names))
    assert found == pytest.approx([(228 + strokes) / 48, gap, clutch, bead], abs=1e-6)
    assert machine.traces["distant clutch/position"].last == (strokes < 12)


@pytest.mark.parametrize(
    ("change", "turns"),
    [
        ({"governor_pitch": 0.5}, 10),  # the same 5 in, in half the turns
        ({"clutch_depth": 0.25}, 20.5),  # 1/8 in farther
        ({"lever_P_ratio": 3}, 19.5),  # 1/16 in from the bead, in place of 3/16
        ({"yoke_clearance": 1 / 16}, 20.25),
        ({"distant_bead_gap": "2.3125 in"}, 10),
        ({"distant_cylinder_turns": 7}, 7),
        # The jaws' thrust is 0.16 lb to a lb·ft, and parts them at 3 lb × 7/6: at 21.9 lb·ft.
        ({"clutch_spring_force": 3}, math.ceil(12 * (3.5 / 0.16 - 15) * 2) / 12),
    ],
)
def test_one_part_of_the_governor_changes_where_the_winding_stops(change, turns):
    machine = rowell.PowerMachine(wound_at_start=0, **change)
    machine.wind(axles=300)
    assert machine.turns["distant"] == pytest.approx(turns)


def test_a_scenario_resets_the_bead_and_says_so():
    with pytest.warns(OverrideWarning, match="governor_pitch resizes .*_bead_gap"):
        run = trainstop.run("rowell/duplicate-clear", equipment={"governor_pitch": "0.5 in"})
    assert run.traces["signal 1/distant hollow shaft/travel"].last == pytest.approx(10)


def test_a_stuck_governor_overwinds_and_a_broken_clutch_spring_winds_nothing():
    machine = rowell.PowerMachine(wound_at_start="50 %")
    machine.fault("selector governor", "stuck")
    machine.fault("distant clutch spring", "broken")
    machine.wind(axles=61)
    assert machine.turns == pytest.approx({"home": 15 + 61 / 12, "distant": 10, "selector": 0})
    assert last(machine, "selector power spring/fault", "distant clutch spring/force") == [1, 0]


def test_a_jolt_turns_the_shaft_only_if_the_mechanical_lock_is_broken():
    machine = rowell.PowerMachine()
    machine.shake()
    assert machine.turns["home"] == 30
    machine.fault("home mechanical lock", "broken")
    machine.shake()
    assert machine.turns["home"] == 29


def test_the_bench_and_the_line_agree():
    run = trainstop.run("rowell/duplicate-clear").traces
    machine, selector = rowell.PowerMachine(), rowell.Selector()
    for verb in (machine.energise, machine.de_energise):
        for unit in ("home", "distant"):
            verb(unit)
    machine.wind(axles=20)
    for verb in (selector.clear, selector.restore):
        for signal in ("west home", "west distant"):
            verb(signal)
    for name in ("rack/strokes", "distant bead N/force", "distant clutch/travel"):
        assert machine.traces[name].last == pytest.approx(run[f"signal 1/{name}"].last)
    for name in ("west home dogs/load", "west distant dogs/load", "west shoe dogs/load"):
        own, there = selector.traces[name], run[f"signal 1/{name}"]
        assert (own.min, own.max) == pytest.approx((there.min, there.max), abs=1e-3)
    assert {*machine.traces, *selector.traces} <= {name.partition("/")[2] for name in run}


def test_the_bars_in_the_hand_and_on_the_line_agree():
    run = trainstop.run("rowell/duplicate-clear", equipment={"boards": "upper-quadrant"}).traces
    bars = rowell.QuadrantBars()
    bars.lift(1)
    bars.lift(2)
    for name, trace in bars.traces.items():
        assert trace.last == pytest.approx(run[f"signal 1/{name}"].at("20 s")), name
    # At clear the home's dogs hold only bar 1. The distant's hold the rest, at 2¼ in to 2.
    assert run["signal 1/west home dogs/load"].at("20 s") == pytest.approx(3)
    assert run["signal 1/west distant dogs/load"].at("20 s") == pytest.approx(46 * 2.25 / 2)


def test_the_dogs_loads_by_hand():
    selector = rowell.Selector()
    selector.clear("west home")
    load, shoe = (selector.traces[f"west {dogs} dogs/load"] for dogs in ("home", "shoe"))
    assert (load.first, load.max, load.last) == pytest.approx((0, 40 + 1200 * START, 40), abs=1e-3)
    assert (shoe.max, shoe.last) == pytest.approx((40, 0))
    assert selector.traces["east home dogs/load"].max == 0
    selector.fault("L' connection", "broken")  # L's counterweight now has nothing against it
    assert selector.traces["west shoe dogs/load"].last == pytest.approx(60)


def test_the_loads_are_within_what_the_shafts_are_taken_to_overcome():
    traces = trainstop.run("rowell/duplicate-clear").traces
    for allowed, dogs in ((12, ("home", "shoe")), (5, ("distant",))):
        most = sum(traces[f"signal 1/west {each} dogs/load"].max for each in dogs)
        assert 0 < most / 12 < allowed  # lb·ft, at a crank of 1 in


def test_a_stuck_board_puts_the_spring_on_its_dogs():
    # The crank has turned until its pin has risen 1/16 in, and its arm is then √31/16 in.
    selector = rowell.Selector()
    selector.fault("west home board", "stuck")
    selector.clear("west home")
    assert selector.traces["west home dogs/load"].last == pytest.approx(720 * 16 / math.sqrt(31))
    assert "cannot turn: the west home dogs bear 2,069" in selector.story
    sticks = event("0 s", "fault", None, where="1 mi", part="west home board", fault="stuck")
    run = trainstop.run("rowell/duplicate-clear", event=[sticks], duration="20 s")
    assert run.traces["signal 1/west home dogs/load"].last == pytest.approx(2069, abs=1)


def test_the_selector_never_runs_down():
    selector = rowell.Selector()
    for way in ("east", "west") * 10:
        selector.select(way)
        selector.clear(f"{way} home")
        assert (selector.selected, selector.aspects[way]) == (way, "caution")
        assert selector.raised == ["L'" if way == "west" else "L"]
        selector.restore(f"{way} home")


def test_a_broken_dog_plate_forbids_nothing_and_both_homes_clear():
    selector = rowell.Selector()
    selector.fault("east dog plate", "broken")
    selector.clear("east home")
    assert selector.aspects == {"west": "caution", "east": "caution"}


@pytest.mark.parametrize(
    ("make", "moves", "part"),
    [
        (rowell.Selector, [("clear", "east home")], "east dog plate"),
        (rowell.Selector, [("clear", "west distant")], "interlock"),
        (
            rowell.Selector,
            [("clear", "west home"), ("select", "east"), ("clear", "east home")],
            "home power bar",
        ),
        (rowell.PowerMachine, [("energise", "east"), ("energise", "west")], "double lock X"),
        (lambda: rowell.PowerMachine(winding="motor"), [("wind", 4)], "motor"),
    ],
)
def test_a_forbidden_move_names_its_part_and_changes_nothing(make, moves, part):
    machine = make()
    for verb, argument in moves[:-1]:
        getattr(machine, verb)(argument)
    before, (verb, argument) = (repr(machine), machine.story), moves[-1]
    with pytest.raises(Forbidden) as refusal:
        getattr(machine, verb)(argument)
    assert (refusal.value.part, repr(machine), machine.story) == (part, *before)


@pytest.mark.parametrize(
    ("first", "support", "cause"),
    [(1, "bar 2 shoulder", "cam plates 4"), (2, "shoulder 15", "bell crank 12")],
)
def test_either_bar_may_fall_first(first, support, cause):
    bars = rowell.QuadrantBars()
    bars.lift(1)
    bars.lift(2)
    bars.lower(first)
    assert (bars.angle, bars.aspect, bars.resting_on) == (45, "caution", [support])
    assert bars.traces[f"west {support}/load"].last == pytest.approx(43)
    assert cause in bars.story
    bars.lower(3 - first)
    assert (bars.angle, bars.resting_on, bars.traces["west bar 3/load"].last) == (0, [], 0)


def test_the_load_passes_to_dog_8_after_morgans_quarter_inch():
    bars = rowell.QuadrantBars()
    bars.lift(1)
    bars.lift(2, to="0.24 in")
    assert last(bars, "west shoulder 15/load", "west dog 8/load") == pytest.approx([43, 0])
    assert bars.traces["west dog 8/load"].max == 0
    bars.lift(2, to=1.25)
    assert last(bars, "west shoulder 15/load", "west dog 8/load") == pytest.approx([0, 43])
    assert bars.angle == pytest.approx(67.5)


@pytest.mark.parametrize(
    ("make", "name", "at", "expected"),
    [
        (rowell.PowerMachine, "spring torque", {"n": 15}, 48 * POUND_FORCE * FOOT),
        (rowell.PowerMachine, "spring energy", {"n": 30}, 1440 * math.tau * POUND_FORCE * FOOT),
        (rowell.PowerMachine, "treadle force", {"n": 25}, 56 * math.tau / 0.75 * POUND_FORCE),
        (rowell.PowerMachine, "clutch travel", {"n": 20}, INCH / 8),
        (rowell.PowerMachine, "bead force", {"n": 20}, 35 * POUND_FORCE),
        (rowell.Selector, "dog load", {"t": 0}, (40 + 1200 * START) * POUND_FORCE),
        (rowell.Selector, "bar travel", {"t": 0.45}, INCH / 2),
        (rowell.Selector, "jam load", {"T": 1}, 16 / math.sqrt(31) / INCH),
        (rowell.QuadrantBars, "board angle", {"x": 1.25 * INCH}, math.radians(67.5)),
        (rowell.QuadrantBars, "dog 8 load", {"t": 0.675}, 43 * POUND_FORCE),
    ],
)
def test_each_formula_by_hand_and_against_an_altered_machine(make, name, at, expected):
    machine = make()
    value = machine.formula(name).subs(machine.formula_values(name) | at)
    assert float(value) == pytest.approx(expected)
    changes = {
        rowell.PowerMachine: {"strokes_per_turn": 17, "lever_R_ratio": 1.3, "lever_P_ratio": 1.4},
        rowell.Selector: {"selector_stroke": 3, "shaft_time": 0.9},
        rowell.QuadrantBars: {"quadrant_lost_motion": 0.5, "shaft_time": 0.7},
    }
    for law in (machine._law(name), make(**changes[make])._law(name)):
        simulated = np.asarray(law.y.values)
        assert law.predicted(law.x.values) == pytest.approx(simulated, abs=simulated.max() / 200)


def _moves(machine, rng):
    signal = rng.choice(["west", "east"]) + rng.choice([" home", " home", " distant"])
    magnet, bar = rng.choice(["home", "distant", "west", "east"]), rng.choice([1, 2])
    return {
        rowell.PowerMachine: [
            ("wind", rng.randrange(30)), ("energise", magnet), ("de_energise", magnet), ("shake",),
        ],
        rowell.Selector: [("select", signal[:4]), ("clear", signal), ("restore", signal)],
        rowell.QuadrantBars: [("lift", bar), ("lower", bar), ("lift", bar, rng.uniform(0, 2))],
    }[type(machine)]  # fmt: skip


@pytest.mark.parametrize("seed", range(12))
def test_any_moves_with_any_fault_give_finite_traces_and_a_drawing(seed, tmp_path):
    rng, machine = random.Random(seed), MACHINES[seed % 3]()
    for step in range(16):
        if step in (0, 8) and seed > 2:
            part = rng.choice(sorted(machine.faults))
            machine.fault(part, machine.faults[part][0])
        verb, *arguments = rng.choice(_moves(machine, rng))
        try:
            getattr(machine, verb)(*arguments)
        except trainstop.InputError as error:
            assert isinstance(error, Forbidden) or "out of range" in str(error)
    for trace in machine.traces.values():
        assert np.isfinite(trace.values).all(), trace
        assert (np.diff(trace.times) >= 0).all(), trace
    machine.save(tmp_path / "plate.svg")
    assert "A reconstruction" in (tmp_path / "plate.svg").read_text()


@pytest.mark.parametrize("make", MACHINES)
def test_a_new_machine_draws_itself(make, tmp_path):
    make().save(tmp_path / "plate.svg")
    assert "A reconstruction" in (tmp_path / "plate.svg").read_text()


def test_a_key_that_is_not_the_selectors_changes_nothing():
    with pytest.warns(OverrideWarning, match="wound_at_start changes nothing"):
        selector = rowell.Selector(wound_at_start=0)
    selector.clear("west home")
    assert selector.aspects["west"] == "caution"


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda: rowell.PowerMachine().wind(axles=1.5), "whole number"),
        (lambda: rowell.PowerMachine().wind(axles=-1), "axles: .* out of range"),
        (lambda: rowell.PowerMachine().energise("hom"), "nearest is 'home'"),
        (lambda: rowell.PowerMachine().de_energise(["home"]), "unknown magnet"),
        (lambda: rowell.Selector().select("north"), "unknown direction"),
        (lambda: rowell.Selector().clear("home"), "unknown signal"),
        (lambda: rowell.Selector(selector_dog_play=3), "less than half"),
        (lambda: rowell.QuadrantBars().lift(3), "not 1 or 2"),
        (lambda: rowell.QuadrantBars().lift(2, to="3 in"), "to 2.25 in"),
    ],
)
def test_bad_input_names_the_mend(call, message):
    with pytest.raises(trainstop.InputError, match=message):
        call()


def test_a_weaker_line_phase_weakens_the_two_phase_relay():
    # An induction motor's torque is as the product of its two currents.
    full, half = (
        double_track.ac_relay(4000, ac_signal_voltage=volts)["to pick up"] for volts in (55, 27.5)
    )
    assert half == pytest.approx(full / 2, rel=0.01)

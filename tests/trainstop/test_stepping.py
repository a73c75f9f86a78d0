"""Stepping gives what a whole run gives, and a finished run replays."""

import base64
import math
import random
import zlib

import numpy as np
import pytest
from scipy.integrate import LSODA

import trainstop
from kit import NO_RESISTANCE, event, events, one, table, train
from kit import run as run_whole
from railway.circuits.integration import Integration
from trainstop import InputError, registry
from trainstop.files import limits
from trainstop.studies import proving_ground as g

SYSTEMS = list(registry.systems())
FEET_A_SECOND = 5280 / 3600  # at 1 mph


def start(*trains, **rest):
    return trainstop.start(trainstop.Scenario(table(*trains, **rest)))


def approach(system, man, **more):
    trains = [g.train(man, at=2.5), g.standing(g.MID_BLOCK)]
    return trainstop.Scenario(g.table(system, "", trains, minutes=6, **more))


def kinds(told):
    return [each["kind"] for each in told]


def assert_same(told, whole):
    def words(rows):
        return [(e["train"], e["kind"], e["detail"]) for e in rows]

    assert words(told) == words(whole)
    for key, within in (("time_s", 0.01), ("position_ft", 1), ("speed_mph", 0.05)):
        assert [e[key] for e in told] == pytest.approx([e[key] for e in whole], abs=within)


def assert_replays(run):
    again = trainstop.run(run.scenario).result()
    assert_same(run.result()["events"], again["events"])
    for name, own in run.result()["trains"].items():
        assert own == pytest.approx(again["trains"][name], abs=0.11)


def test_the_shortest_use():
    sim = trainstop.start("grs/missed-acknowledgment")
    sim.impose("400", speed="60 mph")
    sim.do("acknowledge", train="400", hold="5 s")
    told = sim.step("0.1 s")
    assert "acknowledger moved" in [each["detail"] for each in told]
    assert sim.read("400/engine/pipe") == pytest.approx(110)
    run = sim.finish()
    assert (sim.time, run.traces.end) == (0.1, 0.1)
    assert [e for e in run.result()["events"] if e["kind"] != "not-done"] == told
    assert_replays(run)


@pytest.mark.parametrize("man", ["asleep", "alert"])
@pytest.mark.parametrize("system", SYSTEMS)
def test_odd_steps_give_the_events_of_a_whole_run(system, man):
    scenario, dice, told = approach(system, man), random.Random(system + man), []
    sim = trainstop.start(scenario)
    while sim.time < 360:
        step = dice.choice([0, 1e-7, 1 / 60, dice.uniform(0, 0.3), dice.uniform(0, 7)])
        told += sim.step(min(step, 360 - sim.time))
    whole = trainstop.run(scenario).result()
    assert len(told) > 3
    assert_same(told, whole["events"])
    assert sim.finish().result()["events"] == told


@pytest.mark.parametrize("system", SYSTEMS)
def test_imposing_the_speed_that_it_would_have_had_trips_it_at_the_same_time(system):
    scenario = approach(system, "asleep")
    whole = trainstop.run(scenario).result()["events"]
    last = next(
        i for i, e in enumerate(whole) if e["kind"] in ("automatic-application", "collision")
    )
    sim = trainstop.start(scenario)
    sim.impose(g.NAME, 60)
    assert_same(sim.step(360)[: last + 1], whole[: last + 1])


def wander(sim, system, dice, frames):
    """Speeds of either sign, hand-backs and levers, in any order within an instant."""
    levers, speed = registry.systems()[system].levers, 50.0
    moves = [("release", {})] * 3 + [("service", {}), ("lap", {}), ("throttle", {"power": 50})]
    for lever in levers:
        moves += [(lever, {"hold": hold}) for hold in (None, 0.5, "until let go")]
        moves += [("let-go", {"lever": lever})] * 2
    for _ in range(frames):
        while dice.random() < 0.6:
            if (choice := dice.random()) < 0.8:
                speed = min(speed + dice.uniform(-3, 3), 90)
                sim.impose(g.NAME, dice.choice([speed] * 30 + [0, -4]))
            elif choice < 0.83:
                sim.impose(g.NAME, None)
            elif choice < 0.86:
                sim.impose(g.OBSTACLE, dice.choice([0, 2.5, -1]))
            else:
                action, keys = dice.choice(moves)
                sim.do(action, train=g.NAME, **keys)
        yield sim.step(dice.choice([0, 1 / 60, 0.5, 0.5, dice.uniform(0, 3)]))


@pytest.mark.parametrize("man", ["asleep", "alert"])
@pytest.mark.parametrize("system", SYSTEMS)
def test_a_finished_run_is_saved_and_replays(system, man, tmp_path):
    sim = trainstop.start(approach(system, man))
    told = [e for step in wander(sim, system, random.Random(man + system), 600) for e in step]
    run = sim.finish()
    assert len(told) > 20
    assert run.result()["events"][: len(told)] == told
    assert_replays(run)
    run.save(tmp_path / "run.json")
    assert trainstop.open_run(tmp_path / "run.json").summary() == run.summary()


def test_a_finished_scenario_can_be_stepped_and_added_to():
    sim = trainstop.start(approach("grs", "asleep"))
    list(wander(sim, "grs", random.Random(1), 200))
    again = trainstop.start(sim.finish().scenario)
    list(wander(again, "grs", random.Random(1), 100))
    list(wander(again, "grs", random.Random(2), 200))
    assert_replays(again.finish())


@pytest.mark.parametrize("system", SYSTEMS)
def test_every_trace_reads_as_the_finished_run_has_it(system):
    late = g.train("alert", at=0.1, speed=30, name="late", depart="40 s")
    scenario = approach(system, "asleep")
    scenario = scenario.with_changes(train=[*scenario._table["train"], late])
    traces = trainstop.run(scenario, duration="1 s").traces
    names = list(traces.select(f"{g.NAME}/*", "late/*", "signal 3/*"))
    names = [name for name in names if "/car " not in name or "/car 2/" in name]
    sim, seen = trainstop.start(scenario), {}
    for step in (0.37, 61.1, 59.13, 3.7, 31.3, 9.1, 30.7, 200.1):
        sim.step(step)
        seen[sim.time] = [sim.read(name) for name in names]
        sim.step(0.001)
        sim.impose(g.NAME, 60 + step / 100 if sim.time < 160 else None)
    traces = sim.finish().traces
    for column, name in enumerate(names):
        # Of a train that has yet to depart, a finished run shows the state in which it will.
        times = list(seen)[name.startswith("late/") :]
        read = [seen[time][column] for time in times]
        assert read == pytest.approx(traces[name].sample(times).tolist(), 1e-5, 1e-4), name


def test_an_imposed_train_goes_where_its_speed_takes_it_while_its_brakes_fill():
    sim = start(train(toward="start", at="5 mi"), grade="2 %")
    sim.impose("a", "30 mph")
    sim.do("emergency")
    sim.step("20 s")
    assert sim.read("a/train/position") == pytest.approx(5 * 5280 - 30 * FEET_A_SECOND * 20)
    assert (sim.read("a/engine/pipe"), sim.read("a/train/speed")) == (0, pytest.approx(30))
    assert sim.read("a/car 3/cylinder") > 50
    sim.impose("a", -15)
    assert kinds(sim.step(10)) == ["stopped"]
    assert sim.read("a/train/position") == pytest.approx(5 * 5280 - 450 * FEET_A_SECOND)
    assert sim.read("a/train/speed") == pytest.approx(-15)


def test_an_imposed_train_collides_and_then_moves_no_more():
    sim = start(train(at="1 mi"), train("b", at="2 mi", speed="0 mph", toward="start"))
    for _ in range(100):
        sim.impose("a", 40)
        sim.impose("b", 20)
        sim.step(1)
    run = sim.finish()
    assert one(run, "collision")["time_s"] == pytest.approx(60, abs=1e-3)
    assert (run.outcome, sim.read("a/train/speed")) == ("collision", 0)
    assert_replays(run)


def test_a_train_backs_off_the_line():
    sim = start(train(at="0.5 mi"))
    sim.impose("a", -30)
    assert [e["time_s"] for e in sim.step(100) if e["kind"] == "left-line"] == [60]


def test_a_speed_waits_for_a_train_that_has_yet_to_depart():
    sim = start(train(depart="10 s"))
    sim.impose("a", 15)
    sim.do("service")
    sim.step(20)
    assert sim.read("a/train/position") == pytest.approx(5280 + 15 * FEET_A_SECOND * 10)
    run = sim.finish()
    assert "was not on the line" in one(run, "not-done")["detail"]
    assert_replays(run)


def test_a_train_that_is_handed_back_goes_on_from_its_speed():
    sim = start(equipment=NO_RESISTANCE)
    sim.do("throttle", power=0)
    sim.impose("a", 25)
    sim.step(5)
    sim.impose("a", None)
    sim.step(5)
    assert sim.read("a/train/speed") == pytest.approx(25)
    sim.do("service")
    assert "stopped" in kinds(sim.step(60))


def test_an_alert_man_only_acknowledges_until_he_has_the_train_back():
    sim = trainstop.start(approach("grs", "alert"))
    sim.impose(g.NAME, 60)
    told = kinds(sim.step(130))
    assert "acknowledged" in told
    assert not {"brake-valve", "automatic-application"} & set(told)
    sim.impose(g.NAME, None)
    assert {"brake-valve", "stopped"} <= set(kinds(sim.step(300)))
    assert sim.finish().outcome == "safe"


def test_a_lever_is_held_until_it_is_let_go():
    sim = start(system="grs")
    sim.do("acknowledge", hold="until let go")
    sim.step(7.25)
    sim.do("let-go", lever="acknowledge")
    sim.step(1)
    assert [e["time_s"] for e in events(sim.finish(), "lever")] == [0, 7.25]


def test_a_run_lasts_as_long_as_it_is_stepped():
    later = [event("15 s", "lap"), event("50 s", "service")]
    sim = start(duration="10 s", events=later)
    assert kinds(sim.step(15)) == ["brake-valve"]
    sim.step(15)
    run = sim.finish()
    assert run.traces.end == 30
    assert "the run ended first" in one(run, "not-done")["detail"]
    assert sim.finish() is run
    with pytest.raises(InputError, match="finished"):
        sim.step(1)
    assert start().finish().outcome == "safe"


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda sim: sim.do("acknowlege"), "acknowledge"),
        (lambda sim: sim.do("service", hold="5 s"), "takes no `hold`"),
        (lambda sim: sim.do("service", trian="a"), "train"),
        (lambda sim: sim.do("service", when="5 s"), "done now"),
        (lambda sim: sim.do("fault", part="R9", fault="open"), "unknown part"),
        (lambda sim: sim.do("run", speed=-5), "out of range"),
        (lambda sim: sim.do("let-go", lever="whistle"), "unknown lever"),
        (lambda sim: sim.do("break-rail", where="99 mi"), "off the line"),
        (lambda sim: sim.impose("b", 5), "unknown train"),
        (lambda sim: sim.impose(400, 5), "in quotes"),
        (lambda sim: sim.impose("a", math.nan), "finite"),
        (lambda sim: sim.impose("a", 201.0), "out of range"),
        (lambda sim: sim.impose("a", "5 s"), "dimension"),
        (lambda sim: sim.step(-0.1), "negative"),
        (lambda sim: sim.step(math.inf), "finite"),
        (lambda sim: sim.step("31 day"), "at most"),
        (lambda sim: sim.read("a/engine/pip"), "nearest: 'a/engine/pipe'"),
        (lambda sim: sim.read(["a"]), "unknown trace"),
    ],
)
def test_a_refusal_changes_nothing(call, message):
    refused, plain = start(system="grs"), start(system="grs")
    for sim in (refused, plain):
        sim.impose("a", 20)
    with pytest.raises(InputError, match=message):
        call(refused)
    assert refused.step(1) == plain.step(1)
    assert refused.finish().scenario._table == plain.finish().scenario._table


def packed(waits, trains, speeds):
    raw = np.array([waits, trains, speeds], "<i8").tobytes()
    return {"trains": ["a"], "speeds": base64.b64encode(zlib.compress(raw)).decode()}


def test_speeds_that_are_packed_as_the_docs_say():
    imposed = packed([10**6, 2 * 10**6], [0, 0], [30 * 10**6, -45 * 10**6])
    run = trainstop.run(trainstop.Scenario(table() | {"imposed": imposed}))
    assert run.traces["a/train/speed"].sample([0.5, 2, 4]) == pytest.approx([60, 30, -15])


@pytest.mark.parametrize(
    ("imposed", "message"),
    [
        (packed([1], [0], [1]) | {"trains": ["b"]}, "unknown train"),
        (packed([1], [1], [1]), "fewer trains"),
        (packed([-1], [0], [1]), "must rise"),
        (packed([2**62] * 4, [0] * 4, [1] * 4), "must rise"),
        (packed([1], [0], [-(2**63)]), "over the limit"),
        (packed([1] * 11, [0] * 11, [1] * 11), "more than the limit"),
        ({"trains": ["a"], "speeds": "é"}, "damaged"),
        ({"trains": ["a"], "speeds": packed([1], [0], [1])["speeds"][:12]}, "damaged"),
    ],
)
def test_damaged_speeds_are_refused(imposed, message, monkeypatch):
    monkeypatch.setattr(limits, "IMPOSED_SPEEDS", 10)
    with pytest.raises(InputError, match=f"imposed: .*{message}"):
        trainstop.Scenario(table() | {"imposed": imposed})


def test_an_hour_at_sixty_frames_a_second_is_saved_small_and_played(tmp_path):
    sim, feet = start(length="60 mi", signals=["20 mi", "40 mi"]), 5280.0
    for frame in range(60 * 3600):
        sim.impose("a", speed := 45 + 20 * math.sin(frame / 9000))
        sim.step(1 / 60)
        feet += speed * FEET_A_SECOND / 60
    assert sim.read("a/train/position") == pytest.approx(feet, abs=0.1)
    run = sim.finish()
    for name in ("run.json", "run.html"):
        run.save(tmp_path / name)
        assert (tmp_path / name).stat().st_size < 1_000_000
    again = trainstop.open_run(tmp_path / "run.json")
    assert again.traces["a/train/position"].last == pytest.approx(feet, abs=0.1)
    assert len(events(again, "signal-passed")) == 2


def test_a_transient_is_taken_up_again_if_its_solver_has_forgotten_it():
    """As LSODA does before scipy 1.17, whenever another has been begun."""
    made = []

    class Forgetful(LSODA):
        def step(self):
            if self is not made[-1]:
                raise RuntimeError("another problem has been begun")
            return super().step()

    def begin():
        made.append(Forgetful(lambda _, y: -y, 0.0, [1.0], 9.0, rtol=1e-8, atol=1e-10))
        return made[-1]

    halving = Integration(begin, lambda _, y: y[0] - 0.5)
    halving.reach(0.2)
    assert not halving.done
    begin()
    halving.reach()
    assert halving.interrupted
    assert halving.times[-1] == pytest.approx(math.log(2), abs=1e-6)
    assert halving.state(0.3)[0] == pytest.approx(math.exp(-0.3), abs=1e-6)


def test_a_long_train_starts_as_its_brakes_come_off_just_as_in_a_whole_run():
    moves = [event("0 s", "service"), event("90 s", "release"), event("90 s", "run", speed="9 mph")]
    marked = [*moves, event("3.01 mi", "chapter", title="Away")]
    freight = train(consist="freight-1950", at="3 mi", speed="0 mph")
    sim, whole = start(freight, events=marked), run_whole(freight, events=marked)
    assert one(whole, "chapter")["time_s"] > 100
    assert_same([e for _ in range(600) for e in sim.step(1)], whole.result()["events"])

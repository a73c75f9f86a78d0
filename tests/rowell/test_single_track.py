"""Plate 15: its relays, its circuits under real trains, and the model check."""

import itertools
import tomllib
from functools import cache

import pytest

import trainstop
from kit import ROOT, details, event, events, one, train
from railway.circuits.netlist import Condition
from railway.circuits.steady import steady_currents
from railway.core.parameters import Defaults, Settings
from railway.core.units import FOOT, MPH
from railway.simulation.simulation import Simulation
from rowell import single_track
from rowell.machines import power
from rowell.single_track import parameters
from rowell.single_track.claims import CLAIMS
from rowell.single_track.names import ENTRY, MAIN, PAIRS, RELAY, REVERSING
from rowell.single_track.unset import Unset
from rowell.single_track.wiring import circuits
from rowell.single_track.wiring.geometry import lay_out
from rowell.single_track.wiring.network import network
from rowell.single_track.wiring.settling import Settler
from rowell.wiring.reversing import Reversing
from trainstop.studies.claims import ScenarioRunner
from trainstop.studies.claims import bundled as bundled_scenario

STRAPS = {f"{pair} of {relay}": "welded" for pair in ("4-5", "7-1") for relay in (10, 11)}
LIGHT = {"base": "passenger-1910", "cars": 0}
# Every other claim holds. Each of these was read against the source.
EXCEPTIONS = {
    "guards-against-all-errors": "fails",
    "patch-fails-safe": "fails",
    "enginemen-are-guarded": "holds-if",
    "line-returns-to-normal": "holds-if",
    "signal-3-proves-the-switch": "holds-if",
    "protected-by-relays-5-to-8": "holds-if",
    "breaker-41-alone": "holds-if",
    "c-ends-near-instrument": "holds-if",
    "reversing-relay-leads-cross": "not-modelled",
    "unset-relay-is-weighted": "not-modelled",
}


def plate(name="one-train", **changes):
    return trainstop.run(f"rowell/plate-15-{name}", **changes)


def fault(part, how, when="0 s"):
    return event(when, "fault", None, where="1.2 mi", part=part, fault=how)


def east(name="b", consist="passenger-1910", **more):
    return train(name, consist, toward="start", **more)


def shown(done, number, way):
    return [aspect for _, aspect in done.traces[f"signal {number}/{way} signal/aspect"].changes]


def simulation(name, **changes):
    checked = bundled_scenario(f"rowell/plate-15-{name}", **changes)
    return Simulation(checked.spec, checked.system.apparatus)


def test_verdicts():
    found = {c.id.split("/")[1]: c.check(ScenarioRunner()) for c in CLAIMS}
    assert {name: f.verdict for name, f in found.items() if f.verdict != "holds"} == EXCEPTIONS
    assert not [name for name, f in found.items() if "nan" in f.evidence.split()]


@pytest.mark.parametrize(
    ("claim", "part", "how"),
    [
        ("reversing-relay-closes", "unit b", "stuck"),
        ("odd-west-even-east", "unit j", "stuck"),
        ("unset-relay-contacts", "11 latch", "broken"),
        ("unsetting-circuit", "wire 1", "open"),
        ("home-circuit", "3-4 of 11", "welded"),
        ("distant-circuit", "wire 5", "open"),
        ("setting-circuit", "wire 4", "open"),
        ("follower-home-after-j", "unit j in 1 west", "welded"),
        ("follower-distant-after-m", "unit l in 1 west", "open"),
        ("short-section-restores-signal", "1a in track d", "welded"),
        ("breaker-41-patches", "41", "open"),
        ("caution-at-full-speed", "41", "open"),
        ("home-overlaps-to-centre", "unit j in 1 west", "welded"),
        ("usual-overlap", "unit n in 2 west", "welded"),
        ("line-returns-to-normal", "wire 4 of 4 east", "open"),
        ("wrong-switch", "B''' 3", "welded"),
        ("fouling-train", "M21 in 4 west", "welded"),
        ("signal-3-proves-the-switch", "B'' 2", "welded"),
        ("meet-with-train-on-main", "M21 in 4 west distant", "welded"),
        ("leaving-the-siding", "B'' 6", "open"),
    ],
)
def test_a_claim_fails_on_broken_wiring(claim, part, how):
    def runner(name, **changes):
        scenario = trainstop.load(name).with_changes(**changes)
        actions = [fault(part, how), *scenario._table.get("event", [])]
        return trainstop.run(scenario, event=actions)._record

    (check,) = (each.check for each in CLAIMS if each.id == f"rowell/{claim}")
    assert check(runner).verdict == "fails"


@pytest.mark.parametrize(
    ("drops", "closed"), [("EA", True), ("AE", False), ("A", False), ("E", False)]
)
def test_a_reversing_relay_minds_the_order(drops, closed):
    relay, magnets, held = Reversing("1", "E", "A"), {"E", "A"}, set()
    for magnet in drops:
        magnets.remove(magnet)
        held = relay.holds(magnets | held)
    assert (relay.xx in held) == closed
    assert (relay.xx in relay.holds({"E"} | magnets | held)) == closed  # a short train has left E


def test_each_armature_of_an_unset_relay_latches_the_other():
    relay, up, seen = Unset("11"), {"11B"}, []
    for pulled in (set(), {"11A"}, set(), {"11B"}, set()):
        for _ in range(3):
            up = relay.holds(up) | pulled
        seen.append(relay.is_set(up))
    assert seen == [True, False, False, True, True]


def test_the_plan_has_the_relays_that_morgan_counts():
    own = {name for name in RELAY.values() if name[0].isdigit() and "'" not in name}
    assert own == {f"{n}a" for n in range(1, 9)}
    assert [name for name in REVERSING if "'" not in name] == list("123456789")
    assert (RELAY["c"], RELAY["m"], PAIRS["2"][1]) == ("1a", "3a", "d")


def test_solving_battery_by_battery_agrees_with_solving_the_whole():
    running = simulation("meet-on-main", event={4: fault("wire 2", "open", "9 min")})
    traces, live = running.run().traces, running.wayside.signals[0].circuit
    netlist, instants = live.network.netlist, {time: now for time, *now in live.states}
    assert any(faults for _, faults in instants.values())
    for time, (state, faults) in list(instants.items())[::-40]:
        whole = steady_currents(netlist, Condition(frozenset(live.network.named(state)), faults))
        apart = {name: traces[f"line/{name}/current"].at(time) for name in netlist.index}
        assert apart == pytest.approx(whole, abs=1e-9), time
    assert live.amps("1a") == traces["line/1a/current"].last


def test_runs_share_a_network_only_if_every_value_that_it_reads_is_the_same():
    made, keyed = (
        Settings(parameters.settings({}).parameters.values(), defaults=Defaults()) for _ in range(2)
    )
    network(parameters.settings({}))
    for each in (made, keyed):
        each.defaults.read.clear()  # of what the derived values were worked out from
    circuits.netlist(made)
    network(keyed)
    assert made.defaults.read | {"finger_time"} == keyed.defaults.read


@pytest.mark.parametrize("toward", ["end", "start"])
@pytest.mark.parametrize(("mph", "tripped"), [(31.5, False), (35, True)])
def test_the_speed_that_a_caution_signal_allows(toward, mph, tripped):
    """By hand: 80 + 62 ft, in 2.1 s of relays and lock wheel and 0.82 s of falling, is 33 mph."""
    at, distant = ("1.15 mi", "M4") if toward == "end" else ("5.75 mi", "M14")
    moved = {1: {"at": at, "speed": f"{mph} mph", "toward": toward}}
    done = plate(train=moved, event=[fault(distant, "open")], duration="20 s")
    assert details(done, "signal-passed") == ["caution"]
    assert bool(events(done, "automatic-application")) == tripped


@pytest.mark.parametrize("mph", [2, 12, 25, 38, 55, 70])
def test_a_clear_signal_passes_a_train_at_any_speed_and_returns_once(mph):
    done = plate(train={1: {"at": "1.17 mi", "speed": f"{mph} mph"}}, duration=f"{400 / mph} s")
    assert not events(done, "automatic-application")
    assert len(events(done, "instrument")) == 2
    assert shown(done, 1, "west") == ["clear", "stop"]


@pytest.mark.parametrize(
    "consist",
    ["passenger-1910", "freight-1910", "passenger-1925", "freight-1925", "streamliner-1950", LIGHT],
)
def test_alert_men_follow_a_slow_train_and_leave_the_line_normal(consist):
    slow = train("slow", "passenger-1910", "0.5 mi", "18 mph")
    follower = train("a", consist, "0.1 mi", "20 mph", "alert", depart="4 min")
    opposing = east("b", consist, at="8.2 mi", speed="20 mph", man="alert", depart="50 min")
    done = plate(train=[slow, follower, opposing], duration="90 min")
    assert not events(done, "automatic-application")
    assert len(events(done, "left-line")) == 3
    assert "stop" not in details(done, "signal-passed")
    assert details(done, "unset-relay")[-1] == "10 set"


def test_wheels_wind_the_springs_that_the_signals_spend():
    springs = plate().traces.select("signal ?/home cylinder/turns")
    assert len(springs) == 5
    for turns in springs.values():
        assert turns.min < turns.first == turns.last


@pytest.mark.parametrize("equipment", [{"boards": "upper-quadrant"}, {"winding": "motor"}])
def test_the_other_machines_work_the_plan(equipment):
    assert details(plate(equipment=equipment), "signal-passed") == ["clear"] * 5


@pytest.mark.parametrize("name", ["meet-on-siding", "meet-on-main"])
def test_trains_pass_at_a_meet(name):
    done = plate(name)
    ends = {name: end["position_ft"] / 5280 for name, end in done.result()["trains"].items()}
    assert ends["express"] > 8.3
    assert ends["freight"] < 4
    assert not any(events(done, k) for k in ("collision", "automatic-application", "run-through"))


def test_a_train_starts_as_if_it_had_run_up():
    for at, unset in (("2 mi", True), ("3.4 mi", True), ("3.7 mi", False)):
        armature = plate(train={1: {"at": at}}, duration="1 s").traces["line/11B/position"]
        assert armature.state(0) == ("down" if unset else "up")


def test_a_broken_rail_holds_the_signals_on_both_sides():
    done = plate(event=[event("0 s", "break-rail", None, where="3.3 mi")], duration="60 s")
    assert one(done, "break-rail")["detail"] == "section j"
    assert details(done, "signal-passed") == ["stop"]
    assert events(done, "automatic-application")


def test_no_open_circuit_lets_a_train_in_against_another():
    """Of the entry circuits and all track batteries. A weld can: see the strapped relays."""
    s = parameters.settings({})
    catalogue = Settler(s).network.netlist.catalogue
    parts = [p for p in catalogue if any(w in p for w in ("1 west", "of 1", "battery", "11", "10"))]
    for part in parts[::3]:
        for how in {"open", "dead"}.intersection(catalogue[part]):
            settler = Settler(s, frozenset({(part, how)}))
            rest = settler.normal()
            for held in ("a", "ab", "bu", "but"):
                rest = settler.occupied(rest, held)
            assert "stop" in {settler.aspect(rest, face) for face in ENTRY.values()}, part


def test_a_sample_of_every_fault_runs():
    scenario = trainstop.load("rowell/plate-15-opposing")
    board = simulation("opposing").wayside.signals[0].faults.parts()
    every = [(part, how) for part, hows in board.items() for how in hows]
    assert len(every) > 1000
    for part, how in every[::60]:
        done = trainstop.run(scenario, event=[fault(part, how, "5 s")], duration="70 s")
        assert details(done, "fault") == [f"{part} {how}"]


def test_chatter_is_reported_and_ends():
    """An engine stands in c, where the bare patch works the signal for as long as it is wound."""
    standing = {1: {"at": "1.2 mi", "speed": "0 mph"}}
    wound = {"winding": "motor"}
    done = plate("patch-as-described", train=standing, equipment=wound, duration="1 day")
    assert "M3" in one(done, "chatter")["detail"]
    assert events(done, "signal")[-1]["time_s"] < 600


@pytest.mark.parametrize(
    "each", [p for p in parameters.PARAMETERS if p.plausible], ids=lambda p: p.name
)
def test_the_ends_of_each_range_run(each):
    for value in each.plausible:
        done = plate("leaving-the-siding", equipment={each.name: f"{value} {each.unit}"})
        assert details(done, "signal-passed")[0] == "clear"


@pytest.mark.parametrize(
    ("changes", "words"),
    [
        ({"line": {"signals": ["1 mi"]}}, "needs five `signals` and two `sidings`"),
        ({"line": {"sidings": [{"to": "2 mi"}, {"from": "5.8 mi", "to": "7 mi"}]}}, "only a `to`"),
        ({"line": {"sidings": [{"to": "1.19 mi"}, {"from": "5.8 mi", "to": "7 mi"}]}}, "among a"),
        ({"equipment": {"clearing_distance": "0.72 mi"}}, "no room for section u"),
        ({"equipment": {"instruments": "single"}}, "has them in duplicate"),
        ({"equipment": {"road": "electric"}}, "wired with batteries"),
        ({"event": [fault("7-1 of 12", "open")]}, "The nearest is '7-1 of 1"),
    ],
)  # fmt: skip
def test_bad_input_is_refused(changes, words):
    with pytest.raises(trainstop.InputError, match=words):
        plate(**changes)


@cache
def searched(**options):
    return single_track.search(**options)


def test_one_engine_going_forward_has_a_state_for_each_place():
    """Off the plan, wholly in each of 28 sections, or over each of 27 joints."""
    found = searched(trains="one", backing=False)
    assert (found.states, found.moves, found.counterexamples) == (1 + 28 + 27, 56, {})


def test_trains_that_back_find_two_weaknesses_and_no_collision():
    assert set(searched().counterexamples) == {"opposing trains", "locked"}


def test_long_trains_that_go_forward_find_only_the_dead_heat():
    found = searched(backing=False, longest=3)
    assert set(found.counterexamples) == {"locked"}
    assert found.dangers
    assert not searched(backing=False, ties=False).counterexamples


@pytest.mark.parametrize(
    ("faults", "kind", "trains"),
    [
        (STRAPS, "opposing signals", "opposing"),
        ({"wire 4": "open"}, "locked", "one"),
        ({"M7 in locks 2 to home": "welded"}, "locked", "one"),
        ({"unit i in 2 west": "welded", "unit j in 1 west": "welded", "unit j in 2 west": "welded"},
         "same section", "following"),
    ],
)  # fmt: skip
def test_the_search_finds_a_defect(faults, kind, trains):
    found = single_track.search(trains, backing=False, faults=faults, until=kind)
    assert kind in found.counterexamples


def test_the_search_finds_a_machine_with_no_instrument_up(monkeypatch):
    sound = power.at_rest

    def flat(*given):
        return power.broken(sound(*given), "L spring bearing")

    monkeypatch.setattr(power, "at_rest", flat)
    assert "no instrument" in single_track.search("one").counterexamples


def test_forgetting_how_idle_machines_were_left_hides_nothing():
    remembered = single_track.search("one", selectors=True)
    assert remembered.states > 10 * searched(trains="one").states
    assert not remembered.counterexamples


def replayed(found, kind, name):
    """The bundled scenario begins as the search would write it."""
    table = found.counterexamples[kind].scenario()
    bundled = tomllib.loads((ROOT / f"rowell/scenarios/plate-15-{name}.toml").read_text())
    assert bundled["train"] == table["train"]
    assert bundled["event"][: len(table["event"])] == table["event"]
    done = trainstop.run(trainstop.Scenario(table))
    assert not any(events(done, kind) for kind in ("automatic-application", "not-done"))
    return done


def test_the_dead_heat_replays():
    done = replayed(searched(), "locked", "dead-heat")
    assert sorted(details(done, "unset-relay")) == ["10 unset", "11 unset"]


@pytest.mark.parametrize(("lead", "moves"), [(0.09, 2), (0.11, 1)])
def test_a_dead_heat_is_one_within_an_armature_s_time(lead, moves):
    done = plate("dead-heat", event={1: {"when": f"{5 + lead} s"}}, duration="60 s")
    assert len(events(done, "unset-relay")) == moves


def test_backing_over_the_centre_replays():
    ends = replayed(searched(), "opposing trains", "backing-up").result()["trains"]
    assert 1.2 < ends["west-bound"]["position_ft"] / 5280 < 3.45
    assert ends["east-bound"]["position_ft"] < 5.7 * 5280 + 105  # past the joint of signal 4


def test_the_strapped_relays_replay():
    found = single_track.search(faults=STRAPS, until="opposing signals")
    done = replayed(found, "opposing signals", "strapped")
    assert shown(done, 1, "west")[-1] == shown(done, 4, "east")[-1] == "clear"


def test_the_thrown_switch_replays():
    found = single_track.search("following", backing=False, switches="free", until="same section")
    done = replayed(found, "same section", "switch-thrown")
    spec = done._record.spec
    low, high = lay_out(spec.line, spec.settings).joints[MAIN.index("t") :][:2]
    assert all(low < end["position_ft"] * FOOT < high for end in done.result()["trains"].values())


def test_the_patch_as_described_replays():
    found = single_track.search("one", until="never settles", speed_patch="as-described")
    done = trainstop.run(trainstop.Scenario(found.counterexamples["never settles"].scenario()))
    assert details(done, "signal").count("1 west clear") > 3


def test_the_clockless_search_and_the_simulation_come_to_the_same_rest():
    slow = {1: {"at": "0.6 mi", "speed": "4 mph"}}
    running = simulation("one-train", train=slow, duration="2 h")
    running.run()
    states = running.wayside.signals[0].circuit.states
    settler = Settler(parameters.settings({}))
    rest, compared = settler.normal(), 0
    for (time, state, _), (later, _, _) in itertools.pairwise(states):
        rest = settler.settle(rest.state & ~settler.wheels | state & settler.wheels, rest.machines)
        if later - time > 5:
            assert rest.state == state, time
            compared += 1
    assert compared > 40


@pytest.mark.parametrize(
    ("options", "words"),
    [
        ({"trains": "oposing"}, "The nearest is 'opposing'"),
        ({"longest": 1}, "Give 2 to 6"),
        ({"switches": True}, "unknown switches"),
        ({"faults": {"wire 44": "open"}}, "faults: unknown part"),
        ({"faults": ["wire 4"]}, "is not a table"),
        ({"until": "crash"}, "unknown finding"),
        ({"unset_tim": "1 s"}, "The nearest is 'unset_time'"),
    ],
)
def test_the_search_refuses_bad_input(options, words):
    with pytest.raises(trainstop.InputError, match=words):
        single_track.search(**options)


def test_an_alert_man_keeps_to_the_turnout_speed():
    (taken,) = (e for e in plate("meet-on-main")._record.of_kind("switch") if e.detail == "siding")
    assert taken.speed == pytest.approx(20 * MPH, rel=0.1)

"""The studies across systems. Expected values are from the sources, or worked by hand."""

import json
import os
import pty
import re
import signal
import subprocess
import sys

import pytest
from typer.testing import CliRunner

import trainstop
from kit import ROOT
from trainstop import InputError, registry, studies
from trainstop.cli import commands
from trainstop.studies import comparison, federal, headway, sensitivity, single_faults
from trainstop.studies.approaches import Fault

SPEED_CONTROL = {"rowell", "regan", "union-two-speed", "union-three-speed"}
CONTINUOUS = {"union-two-speed", "union-three-speed"}


def rows(hazard):
    return {system: comparison.row(hazard, system) for system in registry.systems()}


def stopping_short(hazard):
    return {system for system, row in rows(hazard).items() if row["outcome"] == "stops short"}


def test_every_system_stops_a_sleeper_and_only_speed_control_a_reflex():
    assert stopping_short("asleep") == stopping_short("wet-grade") == SPEED_CONTROL | {"grs"}
    assert stopping_short("reflex") == SPEED_CONTROL


def test_the_margin_is_the_room_less_the_stop():
    # The receiver, 65 ft back, meets the inductor 80 ft before the caution, 2.25 mi from the train.
    room = 2.25 * 5280 + 80 - 65
    stop = trainstop.stop("passenger-1925", "60 mph").distance_ft
    assert comparison.row("asleep", "grs")["margin_ft"] == pytest.approx(room - stop, abs=25)


@pytest.mark.parametrize("hazard", ["broken-rail", "open-switch"])
def test_only_current_in_the_rails_tells_of_a_change_within_the_block(hazard):
    for system, row in rows(hazard).items():
        assert row["outcome"] == "runs onto it"
        assert row["impact_mph"] <= 20 if system in CONTINUOUS else row["impact_mph"] == 60


def test_continuous_control_gains_time_when_the_block_clears():
    lost = {system: row["time_lost_s"] for system, row in rows("block-clears").items()}
    assert max(lost[system] for system in CONTINUOUS) < lost["none"] == lost["grs"]


def test_the_unprotected_headway_is_two_blocks_and_a_train():
    by_hand = (2 * 1.5 * 5280 + 82 + 10 * 80) / 88
    assert by_hand < headway.shortest("none") <= by_hand + 2
    assert headway.shortest("regan") > by_hand + 10  # its overlap


@pytest.mark.parametrize(
    ("fault", "effect", "revealed_by"),
    [
        (("engine", "wire P2", "open"), "right-side", None),
        (("engine", "generator", "dead"), "right-side", None),
        (("signal", "inductor", "open"), "right-side", None),
        (("engine", "Y", "open"), "right-side", None),  # only when he acknowledges
        (("engine", "EPV", "stuck"), "wrong-side", "grs/departure-test-timing"),
        (("engine", "R1", "stuck"), "wrong-side", "grs/departure-test-whistle"),
        (("signal", "inductor", "shorted"), "wrong-side", "grs/inductor-test"),
        (("signal", "TR", "stuck"), "wrong-side", "none of its tests"),
        (("engine", "Z", "welded"), "latent", "grs/departure-test-timing"),
        (("engine", "4", "welded"), "latent", "none of its tests"),  # 5 is in series with it
    ],
)
def test_a_fault_has_the_effect_that_the_wiring_gives_it(fault, effect, revealed_by):
    row = single_faults.row("grs", Fault(*fault))
    assert (row["effect"], row["revealed_by"]) == (effect, revealed_by)
    assert f"{fault[1]} {fault[2]}" in list(trainstop.run(row["scenario"]).events.detail)


def test_a_fault_that_matters_only_at_a_crawl_is_found():
    row = single_faults.row("regan", Fault("engine", "stop-ramp button", "welded"))
    assert (row["effect"], row["revealed_by"]) == ("wrong-side", "regan/engine-inspection")


def test_a_fault_that_matters_only_at_medium_speed_is_found():
    row = single_faults.row("union-three-speed", Fault("engine", "M contact", "welded"))
    assert (row["effect"], row["detail"]) == ("wrong-side", "the train collides at 44 mph")


def test_inferred_parts_are_marked():
    known = single_faults.catalogue("grs")
    assert known[Fault("engine", "timer capacitor", "open")]
    assert not known[Fault("engine", "wire P2", "open")]
    assert single_faults.catalogue("regan")[Fault("signal", "TR", "stuck")]


def test_the_fault_command_tries_each_part_of_the_catalogue(monkeypatch):
    """Of one in twelve. The notebook on faults runs a whole study."""
    some = dict(list(single_faults.catalogue("regan").items())[::12])
    monkeypatch.setattr(single_faults, "catalogue", lambda _: some)
    done = CliRunner().invoke(commands.app, ["faults", "regan", "--json", "--workers", "1"])
    found = json.loads(done.stdout)
    assert [(r["place"], r["part"], r["fault"]) for r in found] == list(some)
    assert {row["effect"] for row in found} == {"wrong-side", "right-side", "latent"}
    assert all(bool(row["revealed_by"]) == (row["effect"] != "right-side") for row in found)


@pytest.mark.parametrize(
    ("section", "system", "verdict", "evidence"),
    [
        ("236.503", "grs", "does not apply", "collision"),
        ("236.506", "grs", "does not meet", "a release at"),  # a 60 s reset, and a longer stop
        ("236.507", "regan", "meets", "33 psi"),  # 30% of 110
        ("236.507", "union-two-speed", "does not meet", "20 psi"),  # 7 and 13
        ("236.564", "grs", "meets", "nothing"),  # its 15 s element
        ("236.811", "regan", "meets", "35 mph, and a stop signal at up to 15"),
        ("236.811", "union-three-speed", "does not meet", "45 mph"),
    ],
)
def test_a_rule_is_judged_by_the_stated_figures(section, system, verdict, evidence):
    row = federal.row(section, system)
    assert row["verdict"] == verdict
    assert evidence in row["evidence"]
    assert trainstop.run(row["scenario"]).scenario.system == system


def test_the_fewest_guesses_are_found():
    names = list("abcdefghij")
    assert sensitivity.fewest(names, lambda some: "g" in some) == ["g"]
    assert sorted(sensitivity.fewest(names, lambda some: {"b", "i"} <= set(some))) == ["b", "i"]


def test_the_guess_that_turns_a_claim_is_named(monkeypatch):
    drawn = sensitivity.sample("grs", 0, 0)
    usual = {p.name: p.default for p in sensitivity.assumed("grs")}
    assert all(
        p.plausible[0] <= drawn[p.name] <= p.plausible[1] for p in sensitivity.assumed("grs")
    )
    monkeypatch.setattr(sensitivity, "sample", lambda *_: usual | {"WV_pick_up": 5000.0})
    row = sensitivity.row("grs", "grs/whistle-confirms", 1, 0)
    assert (row["usually"], row["to"], row["by"]) == ("holds", "fails", "WV_pick_up = 5000 mA")


def test_any_number_of_workers_gives_the_same_results():
    one, three = (studies.guesses("hazard/just-beyond", samples=1, workers=n) for n in (1, 3))
    assert one.equals(three)


def test_a_band_holds_the_usual_stop():
    bands = studies.stopping_bands(samples=12, workers=1)
    assert ((bands.low_ft < bands.usual_ft) & (bands.usual_ft < bands.high_ft)).all()


def test_ctrl_c_stops_a_study_and_its_workers():
    screen, terminal = pty.openpty()
    words = [sys.executable, "-m", "trainstop", "faults", "grs", "--workers", "2"]
    env = os.environ | {"TERM": "xterm"}
    study = subprocess.Popen(words, stderr=terminal, cwd=ROOT, env=env, start_new_session=True)
    shown = b""
    while not re.search(rb"[1-9]%", shown):
        shown += os.read(screen, 4096)
    os.killpg(study.pid, signal.SIGINT)
    os.close(terminal)
    with pytest.raises(OSError, match="Input/output"):  # every process has let go of the terminal
        while True:
            shown += os.read(screen, 4096)
    assert study.wait() == 130
    assert b"Traceback" not in shown


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda: studies.faults("union"), "union-two-speed"),
        (lambda: studies.faults("none"), "unknown system"),
        (lambda: studies.hazards("aslep"), "asleep"),
        (lambda: studies.headways(workers=0), "workers: give a number"),
        (lambda: studies.guesses("grs", samples=0), "samples: give a number"),
        (lambda: studies.guesses("gsr"), "grs"),
        (lambda: trainstop.run("hazard/asleep"), "hazard/HAZARD/SYSTEM"),
        (lambda: trainstop.run("fault/grs/clear/engine/R9/open"), "unknown fault"),
    ],
)
def test_a_wrong_name_is_refused(call, message):
    with pytest.raises(InputError, match=message):
        call()

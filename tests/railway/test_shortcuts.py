"""Each shortcut that makes a run fast, against the plain path that it stands for."""

import functools
import math
import sys

import pytest

import trainstop
from kit import table, train
from railway.circuits import solver
from railway.core.units import FOOT
from railway.train.motion import crossings, shoe_drag, starts
from trainstop import registry


def following(system):
    """A fast train closes on a slow one down a grade, so that it brakes, stops and starts again."""
    slow = train(
        "slow",
        {"base": "freight-1925", "cars": 20, "top_speed": "15 mph"},
        "2.5 mi",
        "15 mph",
        "alert",
    )
    fast = train("fast", "passenger-1925", "0.3 mi", "55 mph", "alert")
    signals = ["1 mi", "2.1 mi", "3.3 mi", "4.4 mi"]
    written = table(
        slow,
        fast,
        system=system,
        length="5.5 mi",
        signals=signals,
        grade="-0.3 %",
        duration="14 min",
    )
    return trainstop.Scenario(written)


def every_car_at_every_instant(monkeypatch):
    monkeypatch.setattr(shoe_drag.ShoeDrag, "drag", shoe_drag.ShoeDrag.exactly)


def every_root_by_search(monkeypatch):
    monkeypatch.setattr(crossings, "_linear_root", lambda *_: None)
    arm = crossings.Threshold._arm
    monkeypatch.setattr(
        crossings.Threshold,
        "_arm",
        lambda watch: (setattr(watch, "_clear_at", math.nan), arm(watch)),
    )


def every_transient_to_its_end(monkeypatch):
    solve = solver.solve_span
    monkeypatch.setattr(solver, "solve_span", lambda *a, **k: solve(*a, **k | {"rest": None}))


def nothing_remembered(monkeypatch):
    """Of circuits, and of the steps of the Rowell-Potter machines."""
    monkeypatch.setattr(solver, "lru_cache", lambda _: lambda function: function)
    for name, module in list(sys.modules.items()):
        for key, value in list(vars(module).items()) if name.startswith("rowell.") else ():
            if isinstance(value, functools._lru_cache_wrapper):
                monkeypatch.setattr(module, key, value.__wrapped__)


SHORTCUTS = [
    every_car_at_every_instant,
    every_root_by_search,
    every_transient_to_its_end,
    nothing_remembered,
]


def assert_same(one, other):
    assert [e[1:2] + e[4:6] for e in one] == [e[1:2] + e[4:6] for e in other]
    assert [e.time for e in one] == pytest.approx([e.time for e in other], abs=0.010)
    assert [e.position for e in one] == pytest.approx([e.position for e in other], abs=FOOT)


@pytest.mark.parametrize("system", registry.systems())
def test_the_plain_path_gives_the_same_events(system, monkeypatch):
    quick = following(system)._simulate().events
    assert sum(event.kind == "brake-valve" for event in quick) >= 2
    for undo in SHORTCUTS:
        undo(monkeypatch)
    assert_same(quick, following(system)._simulate().events)


@pytest.mark.parametrize("grade", ["0 %", "0.4 %"])
def test_a_remembered_start_is_the_same_start(grade, monkeypatch):
    """The first two trains are alike. The third is not, and the last starts elsewhere."""
    kinds = ["passenger-1925", "passenger-1925", "freight-1925", "passenger-1925"]
    trains = [
        train(f"No. {k}", kind, "1 mi" if k < 3 else "1.5 mi", "0 mph", "alert")
        | {"depart": f"{20 * k} min"}
        for k, kind in enumerate(kinds)
    ]
    signals = ["2 mi", "3 mi", "4 mi"]
    written = table(*trains, length="5 mi", signals=signals, grade=grade, duration="90 min")
    quick = trainstop.Scenario(written)._simulate().events
    assert sum(event.kind == "left-line" for event in quick) == 4
    monkeypatch.setattr(starts.Starts, "steps", lambda _, key, now, integrate: integrate(now))
    assert_same(quick, trainstop.Scenario(written)._simulate().events)


def test_solutions_kept_from_other_runs_change_nothing():
    names = ["grs/reset", "fault/grs/caution/engine/R1/stuck", "grs/proper-acknowledgment"] * 2
    kept = solver.SolverCache()
    alone = [trainstop.load(name)._checked.simulate().events for name in names]
    assert [trainstop.load(name)._checked.simulate(kept).events for name in names] == alone
    assert len(kept._kept) == 2  # one for all the signals, and one for all the engines

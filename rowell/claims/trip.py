"""The track instrument, and the engine machine that it strikes."""

import math

from railway import Claims, Finding, Runner, holds, holds_if, show
from railway.core.clock import Clock
from railway.core.units import FOOT, INCH, MPH, PSI
from railway.evidence import applied, details, story, when
from rowell import source
from rowell.claims.reading import (
    first_signal,
    heights,
    in_force,
    met,
    tripped_at,
)
from rowell.machines import engine, instrument, limits
from rowell.onboard.mechanism import EngineMechanism

claims = Claims("rowell", source.cite)


@claims.about(source.INSTRUMENT, "Raised, the bars slope at about 1 in 30.")
def one_in_thirty(run: Runner) -> Finding:
    record = run("rowell/duplicate-clear", duration="1 s")
    crest = first_signal(record)["L/height"].si.first
    bar = record.spec.settings["instrument_bar_length"]
    return holds(
        abs(bar / crest - 30) < 1,
        f"A crest of {show(crest, 'in')}, on bars of {show(bar, 'ft')}: 1 in {bar / crest:.0f}.",
    )


@claims.about(source.STOP, "The instrument lies near the signal.")
def near_the_signal(run: Runner) -> Finding:
    record = run("rowell/duplicate-clear")
    farthest = max(abs(each.place - record.signals[0].position) for each in met(record))
    end = farthest + record.spec.settings["instrument_bar_length"]
    return holds(end < 150.01 * FOOT, f"Ours end {show(end, 'ft', 0)} from it. He gives no figure.")


@claims.about(
    source.INSTRUMENT, "The scraper always depresses the instrument before the machine comes."
)
def scraper_depresses_first(run: Runner) -> Finding:
    s = in_force(run)
    pressed = [
        instrument.ridden(s, s["instrument_rise"], 0, v * MPH, frozenset()) for v in (1, 100)
    ]
    return holds(
        max(pressed) < engine.tripping_height(s),
        f"Under the scraper the crest is {show(max(pressed), 'in')} high, and it takes "
        f"{show(engine.tripping_height(s), 'in')} to trip.",
    )


@claims.about(source.INSTRUMENT, "Pressed down by about 300 lb, it still trips the machine behind.")
def springs_back_in_time(run: Runner) -> Finding:
    limit = limits.scraper(in_force(run))
    if not 5 * MPH < limit < 195 * MPH:
        return holds_if(limit > 5 * MPH, f"The formula's limit is {show(limit, 'mph', 0)}.")
    # No engine of 1910 could keep up such a speed, so it starts with its plates almost there.
    near = 5280 * FOOT - in_force(run)["instrument_distance"]
    starts = ({"at": f"{near} m", "speed": f"{limit * k} m/s"} for k in (0.99, 1.01))
    tried = [
        tripped_at(run("rowell/duplicate-danger", train={"express": start}, duration="1 s"))
        for start in starts
    ]
    return holds_if(
        tried == ["L", None] and limit > 60 * MPH,
        f"Only because it springs back between them. The crest is in time up to "
        f"{show(limit, 'mph', 0)}, by the formula and by trains run 1% under and over.",
    )


@claims.about(source.ENGINE, "The locking plate hangs ⅜ in lower, and so is lifted first.")
def locking_plate_first(run: Runner) -> Finding:
    s = in_force(run)
    plunger = s["locking_plate_height"] + s["locking_plate_lead"]

    def stays_locked(height: float) -> bool:
        machine = EngineMechanism(s, Clock(), 70 * PSI, lambda _: None)
        machine.fail("scraper")  # so that the plates find the crest as it is offered
        machine.meet("L", 0.0, height, 30 * MPH, lambda *_: None)
        return machine.linkage.dogs_in

    return holds(
        stays_locked(s["locking_plate_height"])
        and not stays_locked(plunger)
        and math.isclose(s["locking_plate_lead"], 3 / 8 * INCH),
        f"The dogs are out at {show(engine.tripping_height(s), 'in')}, and the plunger is reached "
        f"at {show(plunger, 'in')}.",
    )


@claims.about(
    source.ENGINE, "The freed plunger rises, the lever falls, and the valve vents the pipe."
)
def plunger_opens_valve(run: Runner) -> Finding:
    record = run("rowell/duplicate-danger")
    traces = record.trains["express"].traces
    rises = traces["plunger plate/position"].when("risen")
    return holds(
        rises and traces["poppet valve/position"].when("open") == rises and applied(record),
        f"The plates find {heights(record)}: {story(record)}.",
    )


@claims.about(
    source.ENGINE, "Air escapes until it balances the plunger plate and the lock springs."
)
def vents_to_balance(run: Runner) -> Finding:
    record = run("rowell/duplicate-danger")
    s, charged = record.spec.settings, record.trains["express"].spec.consist.pipe_pressure
    left = charged - record.trains["express"].reduction
    force = left * math.pi * s["poppet_diameter"] ** 2 / 4 / s["valve_leverage"]
    weight = s["plunger_weight"] + 2 * s["lock_spring_force"]
    return holds(
        math.isclose(force, weight, rel_tol=0.01),
        f"The pipe falls to {show(left, 'psi', 1)}, which bears {show(force, 'lbf', 1)} against "
        f"their {show(weight, 'lbf', 1)}.",
    )


@claims.about(source.ENGINE, "A collar lets the heavy spring expand only about ¼ in.")
def heavy_spring_travel(run: Runner) -> Finding:
    traces = run("rowell/duplicate-danger").trains["express"].traces
    grown, collar = traces["heavy spring/expansion"].si.max, traces["collar/force"].si.last
    return holds(
        math.isclose(grown, INCH / 4) and collar > 0,
        f"It expands {show(grown, 'in')}, as we built it to. The collar then bears "
        f"{show(collar, 'lbf', 0)}, which keeps the spring out of the open valve's balance.",
    )


@claims.about(source.ENGINE, "The train must come to a stand before the valve can be locked again.")
def relocking_needs_a_stop(run: Runner) -> Finding:
    record = run("rowell/relocking")
    stopped, freed = when(record, "stopped"), when(record, "release-permitted")
    return holds(
        details(record, "lever")[:1] == ["out of reach"] and freed > stopped,
        f"We take the lever to be out of reach on the move. The train stops at {stopped:.0f} s, "
        f"and is free at {freed:.0f} s.",
    )


@claims.about(
    source.CHECKS, "With two plates, nothing but a track instrument can work the machine."
)
def only_an_instrument(run: Runner) -> Finding:
    blow = {"when": "5 s", "train": "express", "do": "strike-plunger"}
    record = run("rowell/duplicate-clear", event=[blow])
    return holds_if(
        record.of_kind("struck") and not applied(record),
        f"A blow on the plunger alone gives {story(record)}. Anything that gets past the scraper "
        "and lifts the locking plate will work it.",
    )

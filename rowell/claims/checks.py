"""Morgan's assurances that every breakage is safe."""

from railway import Claims, Finding, Runner, holds, holds_if
from railway.circuits.explain import listed
from railway.evidence import applied, details, story
from rowell import source
from rowell.claims.reading import (
    PLANS,
    bench,
    fault,
    heights,
    shown,
    tripped_at,
)
from rowell.experiments.bench import CLEAR, RESTORE, BenchMove
from rowell.machines import engine
from rowell.machines.readings import raised

claims = Claims("rowell", source.cite)


@claims.about(
    source.SELF_CHECKING, "If the springs run down, a device holds the signals at danger."
)
def run_down_holds_danger(run: Runner) -> Finding:
    last = {"wound_at_start": "25 %", "home_cylinder_turns": 2}  # enough to clear, not to return
    sound, broken = bench(run, **last), bench(run, **last)
    broken.machine.fail("run-down device")
    ends = [shown(on.do(CLEAR, RESTORE)) for on in (sound, broken)]
    record = run("rowell/run-down")
    return holds(
        ends == ["stop", "caution"]
        and details(record, "signal-passed") == ["stop"]
        and applied(record),
        f"With half a turn left the signal ends at {ends[0]}, and without the device at {ends[1]}. "
        f"A train that runs past has its {story(record)}.",
    )


@claims.about(
    source.SELF_CHECKING, "The magnets of the operating machine have mechanical locks too."
)
def operating_magnets_locked(run: Runner) -> Finding:
    sound, broken = (bench(run, instruments="single") for _ in range(2))
    broken.machine.fail("lever 17 mechanical lock")
    up = [
        bool(raised(on.do(BenchMove("24 32"), CLEAR, BenchMove(wheels=2)).traces))
        for on in (sound, broken)
    ]
    return holds(
        up == [True, False],
        f"Shaken while cocked, it {'holds' if up[0] else 'fires'}. With the lock broken it "
        f"{'holds' if up[1] else 'fires'}.",
    )


@claims.about(source.CHECKS, "If a signal sticks at clear, a raised instrument stops the train.")
def stuck_at_clear(run: Runner) -> Finding:
    causes = (
        ("west home board", "stuck"),
        ("home armature", "stuck"),
        ("home power spring", "broken"),
    )
    tripped = [
        tripped_at(run(f"rowell/{plan}-clear", event=[fault(*cause, "20 s")]))
        for plan in PLANS
        for cause in causes
    ]
    stopped = tripped.count("L'")
    fast = {"train": {"express": {"speed": "50 mph"}}, "equipment": {"boards": "two-board"}}
    backs = {"when": "5 s", "do": "move-to", "train": "freight", "where": "4.25 mi"}
    sticks = fault("west distant board", "stuck", "15 s") | {"where": "1.2 mi"}
    sound, distant = (
        run("rowell/backing-train", event=events, duration="60 s", **fast)
        for events in ([backs], [backs, sticks])
    )
    return holds_if(
        stopped == len(tripped) and applied(sound),
        "With a frozen board, a stuck armature or a broken spring, in both installations, L' "
        f"trips the train in {stopped} of {len(tripped)} runs. Only if it is the home that sticks: "
        f"where caution was due on Plate 15, a sound distant gives {story(sound)}, and a stuck one "
        f"{story(distant)}.",
    )


@claims.about(
    source.CHECKS, "If a connection parts, a counterweight raises the lowered instrument."
)
def parted_connection(run: Runner) -> Finding:
    near = run("rowell/parted-connection")
    far = run("rowell/duplicate-clear", event=[fault("L' connection")])
    return holds(
        (tripped_at(near), tripped_at(far)) == ("L", "L'"),
        f"With L's wire parted the train finds {heights(near)}. With the other, {heights(far)}.",
    )


@claims.about(source.CHECKS, "Whatever part of the engine machine breaks, the brakes apply.")
def engine_breakage_applies(run: Runner) -> Finding:
    def brakes(name: str, part: str) -> bool:
        event = {"when": "1 s", "do": "fault", "train": "express", "part": part, "fault": "broken"}
        return applied(run(f"rowell/duplicate-{name}", event=[event], duration="45 s"))

    parts = [part for part, how in engine.PARTS.items() if how == "broken"]
    parts.remove(engine.FOOT)  # Morgan names no such part
    silent = [part for part in parts if not brakes("clear", part)]
    dead = [part for part in silent if not brakes("danger", part)]
    return holds(
        not silent,
        f"{len(parts) - len(silent)} of the {len(parts)} do. These give no warning: "
        f"{listed(silent) or 'none'}. These let it pass danger: {listed(dead) or 'none'}. "
        "The bevel of the lugs and the slope of the holes are ours, and decide what follows when "
        "the locking plate or its springs break. A plate that lost only its foot would never trip.",
    )


@claims.about(source.CONCLUSION, "The system is always safe, whether it is maintained or not.")
def wayside_fails_safe(run: Runner) -> Finding:
    """Only parts that Morgan describes count against him, and not the circuits that we infer."""
    slow = {"express": {"at": "0.05 mi", "speed": "25 mph"}}
    missed = [
        f"{part} ({plan})"
        for plan, part in (("duplicate", "L spring bearing"), ("single", "L' spring bearing"))
        if not applied(
            run(f"rowell/{plan}-danger", event=[fault(part)], train=slow, duration="150 s")
        )
    ]
    return holds(
        not missed,
        "He describes nothing that proves an instrument to be up. A train passes danger untripped "
        f"after the breaking of: {listed(missed) or 'neither spring bearing'}.",
    )


@claims.about(
    source.CHECKS, "The housing is ventilated, the cases hold oil, and the parts are strong."
)
def weather_and_wear(run: Runner) -> Finding:
    return Finding("not-modelled", "Moisture, stress and wear are not modelled.")

"""Morgan's assurances that every breakage is safe."""

from railway.claims import Claims, Finding, Runner, holds, holds_if
from railway.evidence import applied, details, story
from rowell import captions, source
from rowell.bench import CLEAR, RESTORE, Move
from rowell.claims.reading import PLANS, bench, fault, heights, shown, tripped_at
from rowell.machines import engine, works

claims = Claims("rowell", source.cite)


@claims.about(source.CHECKS, "If the springs run down, a device holds the signals at danger.")
def run_down_holds_danger(run: Runner) -> Finding:
    last = {"wound_at_start": "25 %", "home_cylinder_turns": 2}  # enough to clear, not to return
    sound, broken = bench(run, **last), bench(run, **last)
    broken.location.fail("run-down device")
    ends = [shown(on.do(CLEAR, RESTORE)) for on in (sound, broken)]
    record = run("rowell/run-down")
    return holds(
        ends == ["stop", "caution"]
        and details(record, "signal-passed") == ["stop"]
        and applied(record),
        f"With half a turn left the signal ends at {ends[0]}, and without the device at {ends[1]}. "
        f"A train that runs past has its {story(record)}.",
    )


@claims.about(source.CHECKS, "The magnets of the operating machine have mechanical locks too.")
def operating_magnets_locked(run: Runner) -> Finding:
    sound, broken = (bench(run, instruments="single") for _ in range(2))
    broken.location.fail("lever 17 mechanical lock")
    up = [
        bool(works.raised(on.do(Move("24 32"), CLEAR, Move(wheels=2)).works))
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
    met = [
        tripped_at(run(f"rowell/{plan}-clear", event=[fault(*cause, "20 s")]))
        for plan in PLANS
        for cause in causes
    ]
    stopped = met.count("L'")
    fast = {"train": {"express": {"speed": "50 mph"}}, "equipment": {"boards": "two-board"}}
    distant = run(
        "rowell/backing-train", event=[fault("west distant board", "stuck", "20 s")], **fast
    )
    return holds_if(
        stopped == len(met),
        "With a frozen board, a stuck armature or a broken spring, in both installations, L' "
        f"trips the train in {stopped} of {len(met)} runs. Only if it is the home that sticks: "
        f"with the distant stuck where caution was due, 50 mph gives {story(distant)}.",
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
    silent = [part for part in parts if not brakes("clear", part)]
    dead = [part for part in silent if not brakes("danger", part)]
    return holds(
        not silent,
        f"{len(parts) - len(silent)} of {len(parts)} do. As we read the machine, these give no "
        f"warning: {captions.listed(silent)}. These let it pass danger: "
        f"{captions.listed(dead) or 'none'}.",
    )


@claims.about(source.CHECKS, "The apparatus checks itself throughout, on the side of safety.")
def wayside_fails_safe(run: Runner) -> Finding:
    trials = (
        ("duplicate", "L spring bearing"),
        ("single", "L' spring bearing"),
        ("single", "home dog D1"),
        ("single", "home mechanical lock"),
    )
    slow = {"express": {"at": "0.05 mi", "speed": "25 mph"}}
    missed = [
        f"{part} ({plan})"
        for plan, part in trials
        if not applied(
            run(f"rowell/{plan}-danger", event=[fault(part)], train=slow, duration="150 s")
        )
    ]
    return holds(
        not missed,
        f"A train passes danger after any one of: {captions.listed(missed) or 'none tried'}.",
    )


@claims.about(
    source.CHECKS, "The housing is ventilated, the cases hold oil, and the parts are strong."
)
def weather_and_wear(run: Runner) -> Finding:
    return Finding("not-modelled", "Moisture, stress and wear are not modelled.")

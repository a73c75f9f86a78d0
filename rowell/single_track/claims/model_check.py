"""Claims that the system guards against error. Their searches are of trains that never back."""

from railway import Claims, Finding, Runner, holds, holds_if
from railway.circuits.explain import listed
from railway.evidence import applied, details, story
from rowell import source
from rowell.single_track.claims import reading
from rowell.single_track.claims.reading import fault, plate
from rowell.single_track.model_check.explorer import SearchOptions, SearchReport, check_model

claims = Claims("rowell", source.cite)


def _searched(run: Runner, trains: str) -> SearchReport:
    """With the equipment that a scenario has."""
    settings = plate(run, "one-train", duration="1 s").spec.settings
    return check_model(settings, SearchOptions(trains, backing=False))


@claims.about(
    reading.UNSET_RELAY,
    "The first train onto the single track shuts out the trains that oppose it.",
)
def opposing_trains_are_shut_out(run: Runner) -> Finding:
    found = _searched(run, "opposing")
    unsafe = [str(each) for kind, each in found.counterexamples.items() if kind != "locked"]
    return holds(
        not unsafe,
        f"Two trains that never back can reach {found.states:,} states. "
        + (" ".join(unsafe) or "In none are they both let in."),
    )


@claims.about(reading.DEFINITION, "The system protects against the errors of enginemen.")
def enginemen_are_guarded(run: Runner) -> Finding:
    found, record = _searched(run, "following"), plate(run, "past-danger")
    stopped = bool(record.of_kind("stopped", "express")) and record.outcome == "safe"
    overrun = plate(run, "overrun")
    verdict = holds if overrun.outcome == "safe" else holds_if
    return verdict(
        stopped and found.dangers and not found.counterexamples,
        f"A sleeper who passes signal 1 at danger is {'' if stopped else 'not '}stopped. One train "
        f"following another: {' '.join(str(found).splitlines())} But a tripped train needs room, "
        "and no overlap parts it from an opposing one at the same signal. With our distances, a "
        f"sleeper's freight passes signal 4: {story(overrun)}, {overrun.outcome}.",
    )


@claims.about(reading.DEFINITION, "The system guards against every error, of men or of things.")
def guards_against_all_errors(run: Runner) -> Finding:
    """Only a part that Morgan traces can count against him."""
    standing = {"freight": {"at": "1.94 mi", "consist": "passenger-1910"}}
    sound, welded = (
        plate(run, "speed-control", train=standing, event=events)
        for events in ([], [fault("unit e in 1 west", "welded")])
    )
    return holds(
        sound.outcome == welded.outcome == "safe",
        f"A train stands in e, and a sleeper comes up to signal 1: {story(sound)}. Weld the one "
        f"contact of e's relay in wire 2, and the signal shows "
        f"{listed(details(welded, 'signal-passed'))}: {story(welded)}, {welded.outcome}. The "
        "instruments obey the same circuit as the boards, so they cannot check it.",
    )


@claims.about(reading.DEFINITION, "It guards against its own failures, and so in speed control.")
def patch_fails_safe(run: Runner) -> Finding:
    broken = [fault("41", "open")]
    whole, cut = (plate(run, "speed-control", event=e, duration="60 s") for e in ([], broken))
    return holds(
        applied(whole) and applied(cut),
        f"At 50 mph past caution at signal 1: {story(whole)}. With breaker 41 open: {story(cut)}, "
        f"though the signal still shows {listed(details(cut, 'signal-passed'))}. "
        "The patch restricts by closing, so only an inspection would find a break in it.",
    )


@claims.about(
    reading.SINGLE_TRACK, "The unset relays are set again, so the line is ready for the next train."
)
def line_returns_to_normal(run: Runner) -> Finding:
    tied, apart = (
        details(plate(run, "dead-heat", event={1: {"when": when}}), "unset-relay")
        for when in ("5 s", "6 s")
    )
    verdict = holds_if if sorted(tied) == ["10 unset", "11 unset"] else holds
    return verdict(
        apart == ["10 unset", "10 set"],
        f"Two trains ask a second apart, and back away: {listed(apart)}. At one instant: "
        f"{listed(tied)}. Each relay is set through the other's 7-1, so if both unset, neither "
        "is ever set. That rests on our mirror of his circuits, and our timing of the armatures.",
    )

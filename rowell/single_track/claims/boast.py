"""Morgan's boast. The searches here are the short ones, of trains that only go forward."""

from railway.claims import Claims, Finding, Runner, holds
from railway.evidence import details
from rowell import source
from rowell.single_track.boast import Search, search
from rowell.single_track.claims import reading
from rowell.single_track.claims.reading import EAST_4, WEST_1, plate, shown

claims = Claims("rowell", source.cite)


def _searched(run: Runner, trains: str) -> Search:
    """With the equipment that a scenario has."""
    equipment = dict(plate(run, "one-train", duration="1 s").plan.settings.overrides)
    del equipment["plan"]
    return search(trains, backing=False, **equipment)  # type: ignore[arg-type]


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
    return holds(
        stopped and found.dangers and not found.counterexamples,
        f"A sleeper who passes signal 1 at danger is {'' if stopped else 'not '}stopped. One train "
        f"following another: {found}".replace("\n", " "),
    )


@claims.about(reading.DEFINITION, "The system guards against every error, of men or of things.")
def guards_against_all_errors(run: Runner) -> Finding:
    record, backed = plate(run, "switch-in-the-face"), plate(run, "backing-up")
    admitted = "caution" in shown(backed, EAST_4)
    return holds(
        record.outcome == "safe" and not admitted,
        f"A switch thrown as an alert man passes a clear signal ends in: {record.outcome}. Morgan "
        f"mentions no lock on a switch. And a train that backs over the middle of the line "
        f"{'lets' if admitted else 'does not let'} an opposing one in.",
    )


@claims.about(
    reading.SINGLE_TRACK, "The unset relays are set again, so the line is ready for the next train."
)
def line_returns_to_normal(run: Runner) -> Finding:
    record = plate(run, "dead-heat")
    moves, signals = (
        sorted(details(record, "unset-relay")),
        shown(record, WEST_1) + shown(record, EAST_4),
    )
    return holds(
        moves.count("10 set") + moves.count("11 set") == len(moves) / 2,
        f"Two trains ask at one instant, and then back away: {moves}, and the entry signals show "
        f"{signals}. Each relay's setting circuit runs through the other's 7-1, so if both are "
        "unset, neither can be set. It fails on the safe side.",
    )

"""The Commission's four requirements, and its eight recommendations."""

from railway.claims import Claims, Finding, Runner, holds, holds_if
from railway.evidence import applied, details, story
from railway.units import FOOT, show
from regan import source
from regan.claims.readings import act, at_the_ramp, ending, place_of

claims = Claims("regan", source.order)


@claims.about(
    "requirement 1", "Each engine is to be tested, and its seals seen, at every terminal."
)
def engine_inspection(run: Runner) -> Finding:
    def tripped(*faults: dict[str, str]) -> list[bool]:
        tests = ("clear-ramp", "caution-overspeed", "stop-ramp")
        return [applied(run(f"regan/{name}", event=list(faults))) for name in tests]

    parts = {"controller drive": "broken", "medium contact": "welded", "main valve": "stuck"}
    found = {part: tripped(act("0 s", "fault", part=part, fault=parts[part])) for part in parts}
    hidden = [part for part, (clear, caution, _) in found.items() if not clear and not caution]
    return holds(
        tripped() == [False, True, True] and len(hidden) == len(parts),
        f"With reason. These fail unseen under clear signals, and only a test at limited speed "
        f"shows them all: {', '.join(hidden)}.",
    )


@claims.about("requirement 2", "Ramps are to be tested often, for polarity and for alignment.")
def ramp_inspection(run: Runner) -> Finding:
    verdicts = [each.split(":")[0] for each in details(run("regan/ramp-inspection"), "ramp-test")]
    reversed_ = run("regan/reversed-battery")
    past = place_of(reversed_, "stopped") - reversed_.signals[1].position
    return holds(
        verdicts == ["correct"] * 3 + ["defective"] * 2 and past > reversed_.wayside.overlaps[1],
        f"With reason. A reversed battery gives clear at caution, and the train runs "
        f"{show(past, 'ft', 0)} past the stop signal. A sound ramp (thrice), a reversed and a "
        f"displaced one test as: {', '.join(verdicts)}.",
    )


@claims.about("requirement 3", "The engineman is to have a form on which to report failures.")
def failure_form(run: Runner) -> Finding:
    return Finding("not-modelled", "Paperwork, which changes nothing in the apparatus.")


@claims.about(
    "requirement 4", "The shoe's housing and other such parts are to be locked or sealed."
)
def padlocks(run: Runner) -> Finding:
    record = run("regan/double-heading")
    return Finding(
        "not-modelled",
        f"Our parts have no locks. They matter: with its shoes pinned, a train passes a stop "
        f"signal at 60 mph with {story(record)}.",
    )


@claims.about("recommendation 1", "The clearing ramp should protect a train in the last overlap.")
def clearing_ramp(run: Runner) -> Finding:
    before, after = run("regan/clearing-ramp"), run("regan/clearing-ramp-moved")
    return holds(
        (before.outcome, after.outcome) == ("collision", "safe"),
        f"On our layout of the two signals. As found: {ending(before)}. Moved: {ending(after)}.",
    )


def _switch_opens(run: Runner, time: str) -> list[str]:
    opened = {"when": time, "do": "open-switch", "where": "1.9 mi"}
    return details(
        run("regan/clear-ramp", event=[opened], duration="80 s"), "automatic-application"
    )


@claims.about("recommendation 2", "A cross-over in use should hold the main track's signals.")
def cross_overs(run: Runner) -> Finding:
    early, late = (len(_switch_opens(run, time)) for time in ("1 s", "20 s"))
    return holds_if(
        early and not late,
        f"Only for a train that has yet to reach the ramp. Opened before: {early} application. "
        f"Opened after: {late}. We model the switch, but not the other track.",
    )


@claims.about("recommendation 3", "Every movement onto a main track should be protected by signal.")
def entering_moves(run: Runner) -> Finding:
    def enters(time: str) -> str:
        return ending(run("regan/clear-ramp", train=trains(time), duration="2 min"))

    def trains(time: str) -> list[dict[str, str]]:
        both = {"consist": "passenger-1925", "engineman": "asleep"}
        return [
            both | {"name": "7", "at": "0.8 mi", "speed": "60 mph"},
            both | {"name": "entering", "at": "1.9 mi", "speed": "0 mph", "depart": time},
        ]

    early, late = enters("1 s"), enters("20 s")
    return holds_if(
        early.startswith("brakes") and late.startswith("a collision"),
        f"Only if it shows before the main-line train reaches the ramp. Then: {early}. "
        f"Otherwise: {late}.",
    )


@claims.about(
    "recommendation 4",
    "Moves through interlockings should be slow or fully protected, ramps should agree with "
    "their signals, and opposing signals should not clear together.",
)
def interlockings(run: Runner) -> Finding:
    record = run("regan/interlocking")
    return Finding(
        "not-modelled",
        "Our home signals have no routes, levers or opposing signals. Their ramps do follow them: "
        f"at stop, the intermediate ramp is {''.join(details(record, 'ramp')[:1])}.",
    )


def _spare(run: Runner, consist: str, mph: int, grade: str = "0.4 %") -> tuple[float, float]:
    """The room (ft) left in the shortest overlap, and the distance that the stop took of it."""
    train = at_the_ramp(consist, f"{mph} mph")
    record = run("regan/stop-ramp", train=train, line={"grade": grade}, duration="2 min")
    past = (place_of(record, "stopped") - record.signals[1].position) / FOOT
    return 1375 - past, past


@claims.about("recommendation 5", "Some overlaps are too short for the medium speed.")
def overlaps_too_short(run: Runner) -> Finding:
    (article, _), (card, past) = (_spare(run, "freight-1925", mph) for mph in (25, 30))
    level, _ = _spare(run, "freight-1925", 30, "0 %")
    return holds_if(
        card < 0.2 * past,
        f"For a freight at the card's 30 mph. In 1,375 ft on a 0.4% rise it has {card:+.0f} ft to "
        f"spare, less than a 20% margin; on the level, {level:+.0f}. From 25 mph, {article:+.0f}.",
    )


@claims.about("recommendation 6", "37 mph is too high a medium speed for passenger trains.")
def thirty_seven_too_high(run: Runner) -> Finding:
    (rise, _), (fall, past) = (_spare(run, "passenger-1925", 37, g) for g in ("0.4 %", "-0.62 %"))
    return holds(
        fall < 0.2 * past,
        f"Judged by our assumed train, which has {rise:+.0f} ft to spare in the shortest overlap, "
        f"and {fall:+.0f} were that on the ruling fall. The order gives no reason, and no measured "
        "service stop checks ours.",
    )


@claims.about(
    "recommendation 7", "A train must not follow from a siding with no limit on its speed."
)
def leaving_a_siding(run: Runner) -> Finding:
    before, after = run("regan/leaving-a-siding"), run("regan/siding-ramp")
    return holds(
        (before.outcome, after.outcome) == ("collision", "safe"),
        f"As found: {ending(before)}. With a dead ramp on the siding: {ending(after)}.",
    )


@claims.about("recommendation 8", "Signs should mark both ends of the territory.")
def sign_boards(run: Runner) -> Finding:
    return Finding(
        "not-modelled", "Our enginemen know the road, so a sign would tell them nothing."
    )

"""Claims about the conductor's key, and the railway's own tests."""

from grs import experiments, source
from railway import Claims, Finding, Runner, holds, holds_if, show
from railway.core.units import MPH
from railway.evidence import applied, details, first, story, when

claims = Claims("grs", source.cite)
APPLICATION = "automatic-application"


@claims.about(source.CONDUCTOR, "The key comes out only with the valve in the train stop position.")
def key_proves_cut_in(run: Runner) -> Finding:
    pulls = details(run("grs/conductors-key"), "key")
    return holds(pulls == ["trapped", "withdrawn"], "Cut out: {}. Cut in: {}.".format(*pulls))


@claims.about(source.CONDUCTOR, "The cut-in valve feeds the air that the EPV lets out.")
def cut_in_valve_feeds_epv(run: Runner) -> Finding:
    record = run("grs/conductors-key")
    opened, vented = when(record, "relay", "EPV drops"), when(record, APPLICATION)
    return holds(
        opened < when(record, "cut-in") == vented,
        f"Cut out, the EPV opens at {opened:.1f} s. No air escapes "
        f"until it is cut in, at {vented:.1f} s.",
    )


@claims.about(source.ENTRANCE, "The unwound entrance inductor always needs an acknowledgment.")
def entrance_inductor(run: Runner) -> Finding:
    alert = run("grs/entrance-test")
    asleep = run("grs/entrance-test", train={1: {"engineman": "asleep"}})
    return holds(
        alert.of_kind("acknowledged") and not applied(alert) and applied(asleep),
        f"With every signal green. Acknowledged: {story(alert)}. Not: {story(asleep)}.",
    )


@claims.about(source.ENTRANCE, "It lies braking distance before the first home signal.")
def entrance_braking_distance(run: Runner) -> Finding:
    record = run("grs/entrance-test", train={1: {"engineman": "asleep"}})
    stop = first(record, "stopped")
    short = record.spec.line.signals[0] - stop.position if stop else -1.0
    return holds_if(
        short > 0,
        f"For our half mile and 50 mph, as the article gives neither: "
        f"it stops {show(short, 'ft', 0)} short.",
    )


@claims.about(source.DEPARTURE, "First test: holding the lever beyond 15 s applies the brakes.")
def departure_timing(run: Runner) -> Finding:
    record = run("grs/departure-test-timing")
    took = when(record, APPLICATION) - when(record, "lever", "acknowledger moved")
    return holds(15 <= took < 15.2, f"The brakes apply after {show(took, 's', 2)}.")


@claims.about(source.DEPARTURE, "At slow speed, a plain iron plate acts as an open inductor does.")
def plate_acts_as_open(run: Runner) -> Finding:
    s = experiments.settings(run.defaults)
    trips = {speed: experiments.trips(s, speed * MPH, "plate") for speed in (3, 5, 10, 100)}
    return holds(
        trips[3] and trips[5] and trips[10],
        f"Of {list(trips)} mph it trips at {[v for v, tripped in trips.items() if tripped]}, and "
        f"down to {show(experiments.least_speed(s, 'plate'), 'mph', 1)}.",
    )


@claims.about(source.DEPARTURE, "Second test: acknowledging the first plate blows the whistle.")
def departure_whistle(run: Runner) -> Finding:
    record = run("grs/departure-test-whistle")
    blasts = len(record.of_kind("acknowledged"))
    return holds(blasts == 1 and not applied(record), f"Blasts: {blasts}; {story(record)}.")


@claims.about(
    source.DEPARTURE, "Third test: the second plate, 50 ft on, stops the engine until reset."
)
def departure_stop(run: Runner) -> Finding:
    record = run("grs/departure-test-stop")
    plates = record.of_kind("inductor")
    wait = when(record, "release-permitted") - when(record, "lever", "reset moved")
    return holds(
        plates[1].time < when(record, APPLICATION) < when(record, "stopped")
        and abs(wait - 60) < 0.5,
        f"{show(plates[1].position - plates[0].position, 'ft', 0)} on, {story(record)}. Release "
        f"is permitted {show(wait, 's', 0)} after the reset.",
    )


@claims.about(source.DEPARTURE, "These tests show whether the locomotive's equipment is in order.")
def departure_tests_reveal(run: Runner) -> Finding:
    def shown(*faults: dict[str, str]) -> list[list[str]]:
        kinds = ("acknowledged", APPLICATION, "release-permitted")
        records = (
            run(name, event=[*faults, *events], duration="100 s") for name, events in _TESTS.items()
        )
        return [[e.kind for e in record.events if e.kind in kinds] for record in records]

    sound = shown()
    contacts = ("1", "2", "3", "4", "5", "6", "8", "9", "10", "X", "Y", "Z")
    weld = {"when": "0 s", "do": "fault", "fault": "welded"}
    unseen = [name for name in contacts if shown(weld | {"part": name}) == sound]
    if not unseen:
        return holds(True, f"They reveal each of {len(contacts)} contacts welded.")
    return holds_if(
        len(unseen) < len(contacts),
        f"For most faults. Of {len(contacts)} contacts welded in turn, "
        f"they miss {', '.join(unseen)}.",
    )


_TESTS = {
    "grs/departure-test-timing": [{"when": "2 s", "do": "acknowledge", "hold": "20 s"}],
    "grs/departure-test-stop": [
        {"when": "3 s", "do": "acknowledge"},
        {"when": "25 s", "do": "reset"},
    ],
}


@claims.about(source.INDUCTOR_TESTS, "A gauge checks each inductor's position every 30 days.")
def position_matters(run: Runner) -> Finding:
    def trips(inches: float) -> bool:
        s = experiments.settings(run.defaults, lateral_offset=f"{inches} in")
        return experiments.trips(s, 60 * MPH)

    inches = experiments.limit(trips, 0.1, 12)
    return Finding(
        "not-modelled",
        f"The gauge is not described. It matters: {inches:.1f} in out of line, an inductor no "
        "longer trips a train at 60 mph, and nothing shows it.",
    )


@claims.about(source.INDUCTOR_TESTS, "A 110 V AC test checks the coil, its cable and the contacts.")
def electrical_test(run: Runner) -> Finding:
    found = details(run("grs/inductor-test"), "inductor-test")
    for part, fault in (("inductor", "open"), ("inductor", "shorted"), ("inductor polar", "open")):
        damage = {"when": "0 s", "where": "1 mi", "do": "fault", "part": part, "fault": fault}
        test = {"when": "5 s", "where": "1 mi", "do": "test-inductor"}
        found += details(run("grs/inductor-test", event=[damage, test]), "inductor-test")
    verdicts = [each.split(":")[0] for each in found]
    return holds(
        verdicts == ["correct"] * 2 + ["defective"] * 4,
        "Sound at green and at red; then a crossed cable, an open coil, a shorted coil and an "
        f"open contact: {', '.join(verdicts)}.",
    )

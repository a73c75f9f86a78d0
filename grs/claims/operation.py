"""Claims about what the engineman sees: the stop, the acknowledgment and the reset."""

from grs import source
from grs.onboard.reset import reset_time
from railway import Claims, Finding, Runner, holds, holds_if, show
from railway.core.units import PSI
from railway.evidence import applied, details, story, when

claims = Claims("grs", source.cite)
MISSED, PROPER = "grs/missed-acknowledgment", "grs/proper-acknowledgment"
APPLICATION = "automatic-application"


@claims.about(source.OPENING, "Unacknowledged, any signal but a green applies the brakes.")
def restrictive_signal_applies(run: Runner) -> Finding:
    yellow, red = run(MISSED), run(MISSED, train={"freight": {"at": "2.9 mi"}})
    aspects = [details(each, "signal-passed")[0] for each in (yellow, red)]
    return holds(
        aspects == ["caution", "stop"] and applied(yellow) and applied(red),
        f"At {aspects[0]}: {story(yellow)}. At {aspects[1]}: {story(red)}.",
    )


@claims.about(source.LOCOMOTIVES, "Once the device has applied the brakes, the train stops.")
def application_stops_train(run: Runner) -> Finding:
    fighting = [{"when": f"{t} s", "train": "400", "do": "release"} for t in (25, 40)]
    record = run(MISSED, event=fighting)
    took = when(record, "stopped") - when(record, APPLICATION)
    return holds(
        took > 0 and not record.of_kind("released"),
        f"With the valve kept in release, it stopped {show(took, 's', 0)} after the application.",
    )


@claims.about(source.OPENING, "The system stops a train whose engineman fails to observe a signal.")
def stops_the_unobservant(run: Runner) -> Finding:
    asleep, reflex = run(MISSED), run("grs/reflex-collision")
    return holds_if(
        asleep.outcome == "safe" and asleep.of_kind("stopped"),
        f"Only if he also fails to acknowledge. Asleep: {asleep.outcome}. Acknowledging by "
        f"reflex: {reflex.outcome}, with {story(reflex)}.",
    )


@claims.about(source.OPERATION, "An open inductor's surge of flux drives a negative current in R1.")
def negative_current(run: Runner) -> Finding:
    stuck = [{"when": "0 s", "train": "400", "do": "fault", "part": "R1", "fault": "stuck"}]
    amps = run(MISSED, event=stuck, duration="21 s").traces["400/R1/current"]
    return holds(
        amps.min < 0,
        f"With R1's armature held up, its current at 90 mph goes from {show(amps.first, 'mA', 0)} "
        f"to {show(amps.min, 'mA', 0)}.",
    )


@claims.about(source.OPERATION, "R1 releases, then R2, then R3, and then the valve opens.")
def order_of_release(run: Runner) -> Finding:
    record = run(MISSED)
    met = when(record, "inductor")
    drops = record.of_kind("relay")
    return holds(
        [e.detail for e in drops] == ["R1 drops", "R2 drops", "R3 drops", "EPV drops"],
        ", ".join(f"{e.detail} at {show(e.time - met, 'ms', 0)}" for e in drops) + ".",
    )


@claims.about(source.CIRCUITS, "The application is a full service one.")
def full_service(run: Runner) -> Finding:
    record = run(MISSED)
    train = record.trains["400"]
    cylinder = min(each.si.last for each in train.traces.select("*/cylinder").values())
    fall = train.reduction
    return holds(
        abs(cylinder - train.spec.consist.service_cylinder) < 0.1 * PSI and fall < 40 * PSI,
        f"The pipe falls {show(fall, 'psi', 0)}; each cylinder gets {show(cylinder, 'psi', 0)}.",
    )


@claims.about(source.OPERATION, "After an application, only the reset lets the brakes be released.")
def only_reset_releases(run: Runner) -> Finding:
    tries = [{"when": "90 s", "train": "400", "do": do} for do in ("acknowledge", "lap", "release")]
    without, reset = run(MISSED, event=tries, duration="10 min"), run("grs/reset")
    counts = len(without.of_kind("released")), len(reset.of_kind("released"))
    return holds(counts == (0, 1), "Releases without the reset: {}; with it: {}.".format(*counts))


@claims.about(
    source.LOCOMOTIVES, "The reset's clockwork takes 1 min on passenger trains, 2 on freight."
)
def reset_delay(run: Runner) -> Finding:
    waits = []
    for consist, speed in (("streamliner-1950", "90 mph"), ("freight-1950", "50 mph")):
        record = run(
            "grs/reset", train={"400": {"consist": consist, "speed": speed}}, duration="4 min"
        )
        waits.append(when(record, "release-permitted") - when(record, "lever", "reset moved"))
    return holds(
        abs(waits[0] - 60) < 0.5 and abs(waits[1] - 120) < 0.5,
        "From the lever to release: passenger {:.1f} s, freight {:.1f} s.".format(*waits),
    )


@claims.about(source.LOCOMOTIVES, "That delay is long enough for the train to stop.")
def delay_stops_train(run: Runner) -> Finding:
    stops = {}
    for consist, speed in (("freight-1950", 50), *(("streamliner-1950", v) for v in (80, 90, 100))):
        train = {"400": {"consist": consist, "speed": f"{speed} mph"}}
        record = run(MISSED, train=train, duration="4 min")
        delay = reset_time(record.trains["400"].spec.consist.freight, record.spec.settings)
        stops[consist, speed] = when(record, "stopped") - when(record, APPLICATION), delay
    told = "; ".join(f"{c} from {v} mph, {t:.0f} s" for (c, v), (t, _) in stops.items())
    enough = [took <= delay for took, delay in stops.values()]
    if all(enough):
        return holds(True, f"Stops on the level: {told}.")
    return holds_if(
        any(enough),
        f"Not from the highest speeds, if the lever is moved at once. Stops on the level: {told}. "
        "No measured service stop was found to check these against.",
    )


@claims.about(source.LOCOMOTIVES, "When the delay ends the brakes are released.")
def released_after_delay(run: Runner) -> Finding:
    events = [
        {"when": "85 s", "train": "400", "do": "lap"},
        {"when": "90 s", "train": "400", "do": "reset"},
    ]
    running, lapped = run("grs/reset"), run("grs/reset", event=events)
    return holds_if(
        running.of_kind("released") and not lapped.of_kind("released"),
        f"Only with the brake valve in running: releases {len(running.of_kind('released'))}; on "
        f'lap {len(lapped.of_kind("released"))}. "Departure Tests" says only that they can be.',
    )


@claims.about(source.OPENING, "With the lever held as the inductor is passed, the brakes stay off.")
def acknowledgment_prevents(run: Runner) -> Finding:
    record = run(PROPER)
    return holds(
        details(record, "inductor") == ["open"] and not applied(record),
        f"Lever moved 3.5 s before an open inductor: {story(record)}.",
    )


@claims.about(source.OPERATION, "Acknowledged, R1 and R2 open for a moment, but R3 is untouched.")
def two_relays_blink(run: Runner) -> Finding:
    moves = details(run(PROPER), "relay")
    wanted = ["R1 drops", "R2 drops", "R1 picks up", "R2 picks up"]
    return holds(moves == wanted, f"{', '.join(moves)}.")


@claims.about(source.OPERATION, "A very short blast of the whistle shows a proper acknowledgment.")
def whistle_confirms(run: Runner) -> Finding:
    record = run(PROPER)
    blast = when(record, "whistle") - when(record, "acknowledged")
    lever = [{"when": "16 s", "do": "acknowledge", "hold": "5 s"}]
    others = (run("grs/late-acknowledgment"), run("grs/clear-signal", event=lever))
    stray = sum(len(other.of_kind("acknowledged")) for other in others)
    return holds(
        0 < blast < 1 and not stray,
        f"It blows for {show(blast, 's', 2)}. Blasts at a green, or with a late lever: {stray}.",
    )


@claims.about(source.OPERATION, "The lever should go back once the whistle has stopped.")
def lever_back_after_whistle(run: Runner) -> Finding:
    blown = when(run(PROPER), "acknowledged")
    holds_for = (blown + 0.02 - 16, blown + 0.5 - 16)
    early, after = (run(PROPER, event={1: {"hold": f"{hold:.4f} s"}}) for hold in holds_for)
    return holds(
        applied(early) and not applied(after),
        f"Let go as it starts to blow: {story(early)}. Let go after it: {story(after)}.",
    )


@claims.about(
    source.OPERATION, "A lever moved more than 15 s before the inductor applies the brakes."
)
def fifteen_seconds(run: Runner) -> Finding:
    inside = run(PROPER, event={1: {"when": "5.2 s", "hold": "14.8 s"}})
    beyond = run(PROPER, event={1: {"when": "3 s", "hold": "18 s"}})
    took = when(beyond, APPLICATION) - 3
    return holds(
        not applied(inside) and abs(took - 15) < 0.2,
        f"Held 14.8 s: {story(inside)}. Held on: brakes after {show(took, 's', 2)}.",
    )


@claims.about(source.OPERATION, "Tying the lever down cannot defeat the device.")
def tied_lever(run: Runner) -> Finding:
    record = run("grs/lever-tied-down")
    freed = when(record, "release-permitted") - when(record, "lever", "acknowledger returned")
    return holds(
        when(record, "stopped") > when(record, APPLICATION),
        f"The train is stopped. But Z opens only the valve, so no reset is needed: release is "
        f"permitted {show(freed, 's', 1)} after the lever goes back, even on a moving train.",
    )


@claims.about(source.LOCOMOTIVES, "Steam freight engines carry no equipment.")
def steam_freight_unequipped(run: Runner) -> Finding:
    return Finding(
        "not-modelled", "Every engine is equipped. A `cut-out` event stands for one without."
    )

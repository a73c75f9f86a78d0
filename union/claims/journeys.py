"""The episodes of the bulletin's two journeys, each read from one continuous run."""

import math
from dataclasses import replace

from railway import Claims, Finding, Record, Runner, ScheduledAction, holds, holds_if
from railway.core.units import FOOT, MPH
from railway.evidence import applied, story
from union import source
from union.claims.readings import (
    APPLICATION,
    EXPRESS,
    event,
    express,
    feet,
    happens,
    lights,
    mph,
    seconds,
    shown,
)

claims = Claims("union", source.cite)
TWO, THREE = "union/two-speed-journey", "union/three-speed-journey"
IN_TWO, IN_THREE = source.TWO_SPEED_RUN, source.THREE_SPEED_RUN
_MARKS: dict[str, list[ScheduledAction]] = {}


def _chapters(run: Runner, name: str) -> list[ScheduledAction]:
    """They are the scenario's own, whatever equipment the runner fits, so they are read once."""
    if name not in _MARKS:
        _MARKS[name] = [a for a in run(name, duration="1 s").spec.actions if a.do == "chapter"]
    return _MARKS[name]


def _episode(run: Runner, name: str, title: str, chapters: int = 1) -> Record:
    """The events from the chapter whose title begins so. The journey is run only to their end."""
    marks = _chapters(run, name)
    first = next(i for i, mark in enumerate(marks) if mark.title.startswith(title))
    ends = [f"{mark.position} m" for mark in marks[first + chapters :]]
    record = run(name, train=express(until=ends[0] if ends else None))
    start, end = event(record, "chapter", marks[first].title).time, record.trains[EXPRESS].ended
    return replace(record, events=tuple(e for e in record.events if start <= e.time <= end))


def _enters(record: Record) -> Finding:
    return holds(
        happens(record, "cut-in") and lights(record) == ["H"] and not happens(record, "lever"),
        f"Untouched, the dark indicator lights: {shown(record)}.",
    )


def _obeys(record: Record, wanted: list[str]) -> Finding:
    slowest = min((e.speed for e in record.of_kind("released", EXPRESS)), default=math.nan)
    return holds(
        lights(record) == wanted
        and slowest < (20 if "L" in wanted else 45) * MPH
        and not applied(record),
        f"{shown(record)}. He slows to {mph(slowest)}, with {story(record)}.",
    )


def _restricted(record: Record, light: str, limit: int) -> Finding:
    """The marker is only a braking point, so he is still too fast for some way past it."""
    train, marker = record.trains[EXPRESS], event(record, "indication", light)
    released, free = event(record, "released"), event(record, "indication", "H")
    if not (lights(record) == [light, "H"] and marker.time < released.time < free.time):
        return holds(False, f"{shown(record)}; {story(record)}.")
    times = range(math.ceil(marker.time), math.ceil(free.time))
    over = [time for time in times if train.speed(time) > limit * MPH]
    past = train.position(max(over, default=marker.time)) - marker.position
    return holds(
        all(time < released.time for time in over)
        and (light != "L" or happens(record, "acknowledged"))
        and not applied(record),
        f"{shown(record)}, with {story(record)}. From {mph(marker.speed)} at the marker it takes "
        f"about {feet(round(past / (50 * FOOT)) * 50 * FOOT)} to get under {limit} mph, and he "
        "stays under it.",
    )


def _slowed_to(record: Record, limit: int) -> Finding:
    braked, released = event(record, APPLICATION), event(record, "released")
    return holds(
        braked.detail == f"over {limit} mph"
        and 0 < released.speed < limit * MPH
        and not happens(record, "stopped"),
        f"The brakes apply at {mph(braked.speed)}. He laps, and releases at {mph(released.speed)}.",
    )


def _passes_red(record: Record) -> Finding:
    passing = event(record, "signal-passed", "stop")
    return holds(
        0 < passing.speed < 20 * MPH and not applied(record),
        f"He passes it at {mph(passing.speed)}, with {story(record)}.",
    )


def _improves(record: Record, aspect: str) -> Finding:
    change = event(record, "indication", "H")
    signal = next((s for s in record.signals if s.position > change.position), None)
    if signal is None:
        return holds(False, f"H never shows before a signal: {story(record)}.")
    was, now = (signal.aspect.state(change.time + after) for after in (-5, 5))
    away, sight = signal.position - change.position, record.spec.settings["sighting_distance"]
    return holds(
        lights(record) == ["H"] and away > sight and (was, now) == ("stop", aspect),
        f"As the next signal goes from {was} to {now}, H shows {feet(away)} before it. He can see "
        f"it from {feet(sight)}.",
    )


def _held(record: Record) -> Finding:
    braked = event(record, APPLICATION)
    hold = event(record, "release-permitted").time - braked.time
    rest = event(record, "stopped").time - braked.time
    return holds(
        "not acknowledged" in braked.detail and rest < hold and abs(hold - 40) < 2,
        f"It is at rest {seconds(rest)} after the application, but held for {seconds(hold)}.",
    )


def _against_traffic(record: Record) -> Finding:
    dark = event(record, "cut-in").position - event(record, "cut-out").position
    return holds(
        lights(record) == ["dark", "H"] and dark > 0 and not applied(record),
        f"He runs {feet(dark)} cut out, with {story(record)}, and is cut in again untouched.",
    )


def _ends(record: Record) -> Finding:
    return holds(
        lights(record) == ["dark"] and happens(record, "left-line") and not applied(record),
        f"The indicator goes {shown(record)}, and he leaves with {story(record)}.",
    )


def _prompt(record: Record) -> tuple[bool, str]:
    change, braked = event(record, "indication", "L"), event(record, APPLICATION)
    late, run = braked.time - change.time, braked.position - change.position
    return late < 5 and lights(record)[:1] == ["L"], (
        f"If {seconds(late)} counts as prompt: at {mph(change.speed)} the delay takes that long, "
        f"and {feet(run)}."
    )


@claims.about(IN_TWO, "Past the marker the control cuts in, and on clear track shows H.")
def two_enters(run: Runner) -> Finding:
    return _enters(_episode(run, TWO, "Entering"))


@claims.about(IN_TWO, "At a caution signal H gives way to L; he acknowledges, brakes and is free.")
def two_closes_in(run: Runner) -> Finding:
    return _obeys(_episode(run, TWO, "Closing in", 2), ["L"])


@claims.about(IN_TWO, "He enters the occupied block without stopping at its signal.")
def two_passes_stop(run: Runner) -> Finding:
    return _passes_red(_episode(run, TWO, "Into the occupied"))


@claims.about(IN_TWO, "A grade takes him over 20 mph; he is braked, and releases without a stop.")
def two_exceeds_minimum(run: Runner) -> Finding:
    return _slowed_to(_episode(run, TWO, "Exceeding"), 20)


@claims.about(IN_TWO, "As a signal out of sight goes from stop to caution, L gives way to H.")
def two_improves(run: Runner) -> Finding:
    return _improves(_episode(run, TWO, "A change to a less"), "caution")


@claims.about(IN_TWO, "He forgets to acknowledge, and is held for about 40 s.")
def two_forgets(run: Runner) -> Finding:
    return _held(_episode(run, TWO, "Failure to acknowledge"))


@claims.about(IN_TWO, "Cars foul a spur: L shows unheralded, and an application follows.")
def two_sudden_change(run: Runner) -> Finding:
    return holds_if(*_prompt(_episode(run, TWO, "A sudden")))


@claims.about(IN_TWO, "By adding an emergency application, he stops just short of the cars.")
def two_stops_short(run: Runner) -> Finding:
    record = _episode(run, TWO, "A sudden")
    cars = record.trains["cars"].spec
    spare = cars.at - cars.consist.length - event(record, "stopped").position
    his = next(n for n, action in enumerate(record.spec.actions, 1) if action.do == "emergency")
    without = run(TWO, event={his: None}, duration="24 min").outcome
    return holds(
        spare > 0 and without == "collision",
        f"He stops with {feet(spare)} to spare. Left to the device, the outcome is {without}.",
    )


@claims.about(IN_TWO, "He acknowledges a town's marker as he would a braking point, and slows.")
def two_town(run: Runner) -> Finding:
    return _restricted(_episode(run, TWO, "A permanent"), "L", 20)


@claims.about(IN_TWO, "He cuts out at a crossover to run against traffic, and is cut in on return.")
def two_against_traffic(run: Runner) -> Finding:
    return _against_traffic(_episode(run, TWO, "Against traffic", 2))


@claims.about(IN_TWO, "At the end of the run he cuts out, as the engine leaves the main track.")
def two_ends(run: Runner) -> Finding:
    return _ends(_episode(run, TWO, "The end"))


@claims.about(IN_THREE, "Past the marker the control cuts in, and on clear track shows H.")
def three_enters(run: Runner) -> Finding:
    return _enters(_episode(run, THREE, "Entering"))


@claims.about(IN_THREE, "Over 70 mph down a grade he is braked, laps, and releases under it.")
def three_exceeds_maximum(run: Runner) -> Finding:
    return _slowed_to(_episode(run, THREE, "Over the maximum"), 70)


@claims.about(IN_THREE, "He meets M and then L, forestalls both, and keeps control throughout.")
def three_closes_in(run: Runner) -> Finding:
    return _obeys(_episode(run, THREE, "Closing in", 2), ["M", "L"])


@claims.about(IN_THREE, "He passes the stop signal at the low speed.")
def three_passes_stop(run: Runner) -> Finding:
    return _passes_red(_episode(run, THREE, "Passing the stop"))


@claims.about(IN_THREE, "A moment over 20 mph in the occupied block brings the brakes.")
def three_exceeds_minimum(run: Runner) -> Finding:
    return _slowed_to(_episode(run, THREE, "Exceeding"), 20)


@claims.about(IN_THREE, "The leader takes a siding, and L gives way to H with no signal in sight.")
def three_improves(run: Runner) -> Finding:
    return _improves(_episode(run, THREE, "A change to a less"), "clear")


@claims.about(IN_THREE, "Slow to brake at a caution signal, he is brought under medium speed.")
def three_brakes_late(run: Runner) -> Finding:
    return _slowed_to(_episode(run, THREE, "Failure to reduce"), 45)


@claims.about(IN_THREE, "He brakes for the B point but does not acknowledge, and so is stopped.")
def three_forgets(run: Runner) -> Finding:
    return _held(_episode(run, THREE, "Failure to acknowledge"))


@claims.about(IN_THREE, "A rail breaks ahead: H drops straight to L, and an application follows.")
def three_sudden_change(run: Runner) -> Finding:
    return holds_if(*_prompt(_episode(run, THREE, "A sudden")))


@claims.about(IN_THREE, "He stops short of the break, and H returns as the engine passes it.")
def three_passes_the_break(run: Runner) -> Finding:
    record = _episode(run, THREE, "A sudden")
    place = next((e.position for e in record.of_kind("break-rail")), 0.0)
    short = place - event(record, "stopped").position
    past = event(record, "indication", "H").position - place
    return holds(
        short > 0 and 0 < past < record.trains[EXPRESS].spec.consist.engine_length,
        f"He stops {feet(short)} short. H shows when the pilot is {feet(past)} beyond it.",
    )


@claims.about(IN_THREE, "He acknowledges a town's marker, slows to 20 mph, and is not braked.")
def three_town(run: Runner) -> Finding:
    return _restricted(_episode(run, THREE, "A permanent"), "L", 20)


@claims.about(IN_THREE, "A bridge under repair is wired for M, and he slows from its marker.")
def three_bridge(run: Runner) -> Finding:
    return _restricted(_episode(run, THREE, "A temporary"), "M", 45)


@claims.about(IN_THREE, "He cuts out to run against traffic, and is cut in on his return.")
def three_against_traffic(run: Runner) -> Finding:
    return _against_traffic(_episode(run, THREE, "Against traffic", 2))


@claims.about(IN_THREE, "At the end of the run he cuts out, as the engine leaves the main track.")
def three_ends(run: Runner) -> Finding:
    return _ends(_episode(run, THREE, "The end"))

"""Claims about the speed control: circuit breaker 41, and its patch of a battery."""

from railway import Claims, Finding, Record, Runner, holds, holds_if, show
from railway.evidence import applied, details, story
from rowell import source
from rowell.machines.engine import setback
from rowell.onboard.traces import encounters
from rowell.single_track.claims.reading import (
    WEST_1,
    amps,
    enters,
    fault,
    first,
    followed,
    is_up,
    plate,
    position,
    shown,
)
from rowell.single_track.crew import race
from rowell.single_track.names import FACES

claims = Claims("rowell", source.cite)


def _at(run: Runner, speed: str, name: str = "speed-control", **equipment: str) -> Record:
    train = {1: {"at": "1.15 mi", "speed": speed}}
    return plate(run, name, train=train, equipment=equipment, duration="45 s")


@claims.about(source.SPEED, "A train that ignores the distant is stopped by the second instrument.")
def caution_at_full_speed(run: Runner) -> Finding:
    fast, slow = _at(run, "50 mph"), _at(run, "20 mph")
    express, s = fast.trains["express"], fast.spec.settings
    met = [each.name for each in encounters(express.traces) if each.height]
    limit = race(s, setback(s, express.spec.consist), "caution")
    return holds(
        details(fast, "signal-passed") == ["caution"]
        and applied(fast)
        and met == ["L'"]
        and not applied(slow),
        f"At 50 mph: {story(fast)}, by {met}. At 20 mph: {story(slow)}. Our dimensions put the "
        f"limit at {show(limit, 'mph', 0)}.",
    )


@claims.about(
    source.SPEED,
    "With the distant at danger, 41 feeds d's battery past 1a, so nothing moves till d.",
)
def breaker_41_patches(run: Runner) -> Finding:
    record = _at(run, "10 mph")
    in_c = enters(record, "d") - 1
    patched = "41" in followed(record, "d battery", "unit d", in_c)
    late = first(position(record, "unit d").when("down")) - enters(record, "d")
    return holds(
        patched and not is_up(record, "1a", in_c) and late > 0,
        f"With 1a down, {show(amps(record, '41', in_c), 'mA', 0)} flows through 41. The unit of d "
        f"drops {show(late, 's', 1)} after a wheel is in d.",
    )


@claims.about(source.SPEED, "Breaker 41, closed whenever the distant is at danger, is the patch.")
def breaker_41_alone(run: Runner) -> Finding:
    alone, ours = (
        shown(_at(run, "5 mph", "one-train", speed_patch=patch), WEST_1)[1:].count("caution")
        for patch in ("as-described", "through-M")
    )
    return holds_if(
        alone > ours,
        "The patch must also pass a contact of the home relay, which he does not mention. Without "
        "it, 41 closes as a clear signal returns, and clears it again: one train at 5 mph makes "
        f"the signal show caution {alone} times.",
    )


@claims.about(source.SPEED, "The end of section c is a very short way from instrument L'.")
def c_ends_near_instrument(run: Runner) -> Finding:
    usual = _at(run, "5 mph", "one-train")
    near = _at(run, "5 mph", "one-train", joint_to_instrument="10 ft")
    gap = usual.spec.settings["joint_to_instrument"]
    return holds_if(
        applied(near) and not applied(usual),
        "Not if one section serves both ways, as ours does: its other end is then as near to L, "
        f"which rises under the tender. Past a clear signal with 10 ft: {story(near)}. With "
        f"{show(gap, 'ft', 0)}: {story(usual)}.",
    )


@claims.about(source.SPEED, "Every signal has this speed control.")
def speed_control_everywhere(run: Runner) -> Finding:
    stopped = []
    for face in FACES:
        place = (1.2, 2.7, 4.2, 5.7, 7.1)[face.number - 1] - 0.08 * face.heading
        train = {1: {"at": f"{place} mi", "toward": "end" if face.heading > 0 else "start"}}
        cut = fault(face.distant, "open")
        record = plate(run, "one-train", train=train, event=[cut], duration="12 s")
        stopped += [face] * (applied(record) and details(record, "signal-passed") == ["caution"])
    return holds(
        len(stopped) == len(FACES),
        f"With its distant held at danger, {len(stopped)} of the 10 trip a train at 50 mph.",
    )

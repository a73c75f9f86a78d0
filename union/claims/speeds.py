"""Claims about the speeds that are enforced, and where along the line they begin."""

from railway import Claims, Finding, Record, Runner, holds, holds_if
from railway.core.units import MILE, MPH
from railway.evidence import applied, details, story
from union import source
from union.claims.readings import (
    A_POINT,
    APPLICATION,
    B_POINT,
    EXPRESS,
    MISSED,
    POINTS,
    alone,
    does,
    event,
    express,
    feet,
    happens,
    lights,
    mph,
    road,
    seconds,
    shown,
)

claims = Claims("union", source.cite)
STOP_SIGNAL = 3 * MILE
LIKE = {"freight": {"consist": "passenger-1925"}}  # so that the line is laid out for one kind
ORDERS, OCCUPIED = "union/slow-orders", "union/occupied-block"


def _enforces(run: Runner, limit: int, place: str, freight: bool = False, **more: object) -> bool:
    """Whether a mile an hour under `limit` (mph) is let alone at `place`, and one over is not."""
    consist = {"base": "freight-1950", "cars": 10} if freight else "passenger-1925"

    def braked(speed: int) -> bool:
        train = express(at=place, speed=f"{speed} mph", consist=consist, **more)
        return applied(run(A_POINT, train=train, duration="21 s"))

    return braked(limit + 1) and not braked(limit - 1)


def _three_limits(run: Runner, limits: tuple[int, ...], freight: bool, **more: object) -> Finding:
    places = ("0.3 mi", "1.55 mi", "2.8 mi")
    found = [
        f"{limit} mph is {'' if _enforces(run, limit, place, freight, **more) else 'not '}enforced"
        for limit, place in zip(limits, places, strict=True)
    ]
    told = ", ".join(f"under {light} {each}" for light, each in zip("HML", found, strict=True))
    return holds("not" not in told, f"Tried 1 mph either side: {told}.")


@claims.about(source.TWO_SPEED, "With two speeds, H sets no limit.")
def unlimited_under_h(run: Runner) -> Finding:
    fast = alone(consist="streamliner-1950", speed="100 mph")
    record = run(MISSED, train=fast, duration="60 s")
    return holds(lights(record) == ["H"] and not applied(record), f"At 100 mph: {story(record)}.")


@claims.about(source.TWO_SPEED, "With two speeds, more than 20 mph under L applies the brakes.")
def low_speed(run: Runner) -> Finding:
    under, over = (
        run(OCCUPIED, train=express(speed=speed), duration="40 s") for speed in ("19 mph", "21 mph")
    )
    return holds(
        applied(over) and not applied(under), f"At 19 mph: {story(under)}. At 21: {story(over)}."
    )


@claims.about(source.THREE_SPEED, "A passenger train is held to 70, 45 and 20 mph.")
def passenger_speeds(run: Runner) -> Finding:
    return _three_limits(run, (70, 45, 20), False)


@claims.about(source.THREE_SPEED, "A freight train is held to 50, 30 and 20 mph.")
def freight_speeds(run: Runner) -> Finding:
    return _three_limits(run, (50, 30, 20), True)


@claims.about(source.THREE_SPEED, "A passenger engine's governor can be reset for freight service.")
def governor_reset(run: Runner) -> Finding:
    return _three_limits(run, (50, 30, 20), False, equipment={"governor_setting": "freight"})


@claims.about(source.OUTLINE, "At low speed, a train may follow another into a block unstopped.")
def occupied_block(run: Runner) -> Finding:
    record, unwatched = run(OCCUPIED), run(OCCUPIED, event=[])
    return holds(
        details(record, "signal-passed")[0] == "stop"
        and not (applied(record) or happens(record, "stopped")),
        f"It passes the stop signal at 18 mph with {story(record)}. Only the man's lookout then "
        f"protects it: if the leader stays put and he sleeps, the outcome is {unwatched.outcome}.",
    )


@claims.about(source.OUTLINE, "When the train ahead clears the block, the light improves at once.")
def improves_at_once(run: Runner) -> Finding:
    record = run(OCCUPIED)
    gone = record.trains["local"].ended
    took = event(record, "indication", "H").time - gone
    return holds(0 <= took < 1, f"H shows {seconds(took)} after the leader takes the siding.")


def _short_of_signal(record: Record) -> float:
    return STOP_SIGNAL - event(record, "stopped").position


@claims.about(source.TWO_SPEED, "From the braking point, the fastest train stops short of the red.")
def braking_point(run: Runner) -> Finding:
    trains = LIKE | express(speed="80 mph")
    at_caution, computed = (
        _short_of_signal(
            run(MISSED, train=trains, equipment={"braking_point": p}, duration="3 min")
        )
        for p in ("caution-signal", "computed")
    )
    return holds(
        at_caution > computed > 0,
        f"Asleep at 80 mph, it stops {feet(at_caution)} short with the point at the caution "
        f"signal, and {feet(computed)} short with the point that the formulas give.",
    )


@claims.about(source.THREE_SPEED, "Each block has an A point, giving M, and a B point, giving L.")
def a_and_b_points(run: Runner) -> Finding:
    record = run(POINTS)
    a, b = (event(record, "indication", light).position for light in "ML")
    past = a - event(record, "signal-passed", "caution").position
    return holds(
        0 <= past < 30 and a < b < STOP_SIGNAL,
        f"M shows {feet(past)} past the caution signal, and L {feet(STOP_SIGNAL - b)} before the "
        "stop signal.",
    )


@claims.about(source.THREE_SPEED, "Braked from the caution signal, a train is at medium by B.")
def medium_by_the_b_point(run: Runner) -> Finding:
    def speed_at_b(record: Record) -> float:
        train = record.trains[EXPRESS]
        blocks = road(record, three_speed=True).blocks
        point = next(block.braking_point for block in blocks if block.guard == 0)
        return next((train.speed(t) for t in range(91) if train.position(t) >= point), 0.0)

    def spaced(signal: str) -> Record:
        line = {"signals": ["1.5 mi", signal, "4.5 mi"]}
        return run(A_POINT, line=line, train=LIKE | express(speed="70 mph"))

    enough, short = spaced("2.5 mi"), spaced("2.1 mi")
    return holds_if(
        speed_at_b(enough) < 45 * MPH < speed_at_b(short)
        and short.of_kind("short-block")
        and not enough.of_kind("short-block"),
        f"If the block is long enough. From 70 mph it reaches B at {mph(speed_at_b(enough))} in a "
        f"block of 1 mi, but at {mph(speed_at_b(short))} in one of 0.6 mi, which is reported.",
    )


@claims.about(source.THREE_SPEED, "From the B point, a train at medium speed stops in time.")
def stops_from_the_b_point(run: Runner) -> Finding:
    spare = _short_of_signal(run(B_POINT, train=LIKE | express(speed="45 mph"), duration="2 min"))
    return holds(spare > 0, f"Asleep at 45 mph, it stops {feet(spare)} short of the signal.")


@claims.about(source.THREE_SPEED, "Three speeds let the braking point lie much nearer the signal.")
def nearer_braking_point(run: Runner) -> Finding:
    two = run(MISSED, train=LIKE, equipment={"braking_point": "computed"}, duration="1 s")
    three = run(A_POINT, train=LIKE, duration="1 s")
    roads = road(two, three_speed=False), road(three, three_speed=True)
    far, near = (STOP_SIGNAL - each.blocks[1].braking_point for each in roads)
    return holds(
        near < 0.7 * far,
        f"For passenger trains on an 80 mph line: {feet(near)}, against {feet(far)} for two.",
    )


@claims.about(source.OUTLINE, "Track can be wired for good to enforce a slow order.")
def permanent_restriction(run: Runner) -> Finding:
    asleep = express(engineman="asleep")
    three = run(ORDERS, train=asleep, duration="45 s")
    two = run(
        ORDERS,
        system="union-two-speed",
        equipment={"medium_speed_zones": None},
        train=asleep,
        duration="45 s",
    )
    return holds(
        all(lights(each) == ["H", "L"] and applied(each) for each in (two, three)),
        f"Into a town with every signal clear. Two speeds: {story(two)}. Three: {story(three)}.",
    )


@claims.about(source.THREE_SPEED_RUN, "Braked for a bridge, he is freed only under medium speed.")
def freed_on_the_bridge(run: Runner) -> Finding:
    def freed(speed: str, consist: object) -> float:
        train = express(at="4.59 mi", speed=speed, consist=consist, engineman="asleep")
        record = run(ORDERS, train=train, event=[does("1 s", "lap")], duration="60 s")
        return event(record, "release-permitted").speed

    passenger = freed("60 mph", "passenger-1925")
    freight = freed("45 mph", {"base": "freight-1950", "cars": 10})
    return holds(
        44 * MPH < passenger < 45.01 * MPH and 29 * MPH < freight < 30.01 * MPH,
        f"On lap throughout, a passenger train is freed at {mph(passenger)}, and a freight at "
        f"{mph(freight)}.",
    )


@claims.about(source.THREE_SPEED_RUN, "Track rewired for a time enforces the medium speed.")
def temporary_restriction(run: Runner) -> Finding:
    name = "union/temporary-order"
    alert, asleep = run(name), run(name, train=express(engineman="asleep"), duration="30 s")
    cause = event(asleep, APPLICATION).detail
    return holds(
        lights(alert) == ["H", "M", "H"] and not applied(alert) and cause == "over 45 mph",
        f"As it is rewired and put back: {shown(alert)}. Unheeded, the brakes apply: {cause}.",
    )

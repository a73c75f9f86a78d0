"""Claims about the currents in the rails: the axle circuit, the loop, and who may use them."""

import cmath

from railway import Claims, Finding, Runner, holds, holds_if, show
from railway.core.units import MILE
from railway.evidence import applied, details, story, when
from union import source
from union.claims.readings import (
    A_POINT,
    AXLE,
    EXPRESS,
    LOOP,
    MISSED,
    POINTS,
    alone,
    amps,
    event,
    express,
    feet,
    happens,
    lights,
    read,
    road,
    seconds,
    shown,
)
from union.experiments import superimposed
from union.names import section_name

claims = Claims("union", source.cite)
AC, STRAY, LEVERS = "union/ac-track-circuits", "union/foreign-current", "union/traffic-levers"
NO_CURRENT = 1e-3  # A: less than this counts as none


@claims.about(source.TWO_SPEED, "The axle current is fed from the exit end, toward the train.")
def fed_from_the_exit(run: Runner) -> Finding:
    record = run(MISSED, train=alone(at="1.52 mi"), duration="45 s")
    far, near = (read(record, AXLE, time) for time in (0, 42))
    away = [feet(read(record, "axle circuit/distance to feed", time)) for time in (0, 42)]
    return holds(
        near > far > NO_CURRENT and lights(record) == ["H"],
        f"It grows from {amps(far)}, {away[0]} short of the feed, to {amps(near)} at {away[1]}.",
    )


@claims.about(source.TWO_SPEED, "The wheels of a train ahead shunt the axle circuit, and give L.")
def train_ahead_shunts(run: Runner) -> Finding:
    near = {"consist": "passenger-1925", "at": "2.2 mi"}
    trains = {EXPRESS: {"at": "1.6 mi", "speed": "0 mph"}, "freight": near}
    record = run(MISSED, train=trains, duration="5 s")
    section = section_name(int(read(record, "axle receiver/section", 5)))
    fed = record.traces[f"{section}/axle feed/voltage"].last
    return holds(
        fed and lights(record) == ["L"] and lights(record, "freight") == ["H"],
        f"Both are in one section, fed at {fed:.1f} V. The leader has "
        f"{shown(record, 'freight')}; the follower gets {amps(read(record, AXLE, 1))}, and "
        f"{shown(record)}.",
    )


@claims.about(source.TWO_SPEED, "A contact on the signal cuts off the axle current in its rear.")
def signal_controls_the_feed(run: Runner) -> Finding:
    stop, clear = (run(MISSED, duration="20 s", train=each) for each in ({}, alone()))
    dead, alive = read(stop, AXLE, 18), read(clear, AXLE, 18)
    return holds(
        dead < NO_CURRENT < alive,
        f"With the next signal at stop, {amps(dead)}. At the same place with it off, "
        f"{amps(alive)}.",
    )


@claims.about(source.TWO_SPEED, "A broken wire in the feed gives L, and the brakes apply.")
def broken_wire(run: Runner) -> Finding:
    cut = {"when": "2 s", "where": "1.5 mi", "do": "fault", "part": "AX3", "fault": "open"}
    record = run(MISSED, train=alone(at="1.6 mi"), event=[cut], duration="15 s")
    return holds(
        lights(record) == ["H", "L"] and applied(record), f"{shown(record)}; {story(record)}."
    )


@claims.about(source.TWO_SPEED, "A broken rail ahead gives L, and the brakes apply.")
def broken_rail(run: Runner) -> Finding:
    record = run("union/broken-rail", system="union-two-speed", duration="15 s")
    return holds(
        lights(record) == ["H", "L"] and applied(record), f"{shown(record)}; {story(record)}."
    )


@claims.about(source.OUTLINE, "A switch opened just ahead shows on the indicator at once.")
def open_switch(run: Runner) -> Finding:
    record = run("union/open-switch")
    took = event(record, "indication", "L").time - when(record, "open-switch")
    return holds(
        0 <= took < 1 and lights(record) == ["H", "L", "H"],
        f"L shows {seconds(took)} later, which is the relay's own time. H returns when it is shut.",
    )


@claims.about(source.TWO_SPEED, "The axle current does not disturb a DC track circuit.")
def dc_circuits_undisturbed(run: Runner) -> Finding:
    s = run(MISSED, duration="1 s").spec.settings
    empty, occupied = (superimposed(s, s["longest_section"], each) for each in (False, True))
    worst = occupied.direct + 2**0.5 * occupied.alternating
    least = empty.direct - 2**0.5 * empty.alternating
    return holds(
        least > s["track_relay_pick_up"] and worst < s["track_relay_drop_away"],
        f"In the longest section, and counting the AC at its peak, the track relay gets at least "
        f"{show(least, 'mA', 0)} when empty and at most {show(worst, 'mA', 0)} when occupied. It "
        f"picks up at {show(s['track_relay_pick_up'], 'mA', 0)}, and drops at "
        f"{show(s['track_relay_drop_away'], 'mA', 0)}.",
    )


@claims.about(source.OUTLINE, "It works with either DC or AC track circuits.")
def dc_or_ac(run: Runner) -> Finding:
    found = [
        lights(run(name, equipment={"track_circuits": kind}, duration="20 s"))
        for name in (MISSED, A_POINT)
        for kind in ("dc", "ac")
    ]
    return holds(
        found == [["H", "L"]] * 2 + [["H", "M"]] * 2,
        f"At a caution signal, two speeds give {found[0][-1]} on DC and {found[1][-1]} on AC. "
        f"Three give {found[2][-1]} and {found[3][-1]}.",
    )


@claims.about(source.TWO_SPEED_RUN, "On AC track circuits, one element cannot give the caution.")
def ac_needs_the_loop(run: Runner) -> Finding:
    one = run(AC, equipment={"relay": "single-element"}, duration="30 s")
    two = run(AC, duration="30 s")
    return holds(
        lights(one) == ["H"] and lights(two) == ["H", "L"],
        f"Past the caution signal the track circuit still gives {amps(read(one, AXLE, 20))}. One "
        f"element shows {shown(one)} throughout. With the loop: {shown(two)}.",
    )


@claims.about(source.TWO_SPEED_RUN, "Opening the loop alone drops a two-element relay.")
def loop_alone_drops_relay(run: Runner) -> Finding:
    record = run(AC, duration="30 s")
    axle, loop = read(record, AXLE, 20), read(record, LOOP, 20)
    return holds(
        loop < NO_CURRENT < axle and lights(record)[-1] == "L",
        f"Axle current {amps(axle)}, loop current {amps(loop)}: {shown(record)}.",
    )


@claims.about(source.THREE_SPEED, "The loop runs in both rails together, and back by a line wire.")
def loop_in_both_rails(run: Runner) -> Finding:
    record = run(POINTS, duration="1 s")
    # Nothing is on the line's last section, or ahead of it.
    last = section_name(len(road(record, three_speed=True).sections) - 2)
    one, other, line = (
        cmath.rect(*(record.traces[f"{last}/{name}/{x}"].si.last for x in ("current", "phase")))
        for name in ("rail 1", "rail 2", "pole line")
    )
    return holds(
        abs(line) > NO_CURRENT
        and abs(one - other) < NO_CURRENT
        and abs(one + other - line) < NO_CURRENT,
        f"{amps(one)} and {amps(other)} go the same way in the rails, and {amps(line)} returns.",
    )


@claims.about(source.TWO_SPEED_RUN, "The loop is a further guard against foreign current.")
def foreign_current(run: Runner) -> Finding:
    two = {"relay": "two-element"}
    single, guarded = run(STRAY), run(STRAY, equipment=two)
    near = {EXPRESS: {"at": "1.55 mi", "speed": "0 mph"}, "freight": {"at": "2.2 mi"}}
    behind = run(STRAY, equipment=two, train=near, duration="2 s")
    return holds_if(
        (single.outcome, guarded.outcome) == ("collision", "safe"),
        f"Where the loop is open. With 2 A straying past a caution signal, one element ends in a "
        f"{single.outcome}, and two are {guarded.outcome}. But behind a train in the same section "
        f"our loop is still alive, and the stray current gives {shown(behind)}.",
    )


@claims.about(source.OUTLINE, "It serves single track as well as double.")
def single_track(run: Runner) -> Finding:
    record = run("union/single-track")
    short = event(record, "stopped").position - record.trains["local"].spec.at
    return holds(
        lights(record) == ["H", "L"] and lights(record, "local") == ["L"] and short > 0,
        f"The first train has {shown(record)}, and is stopped {show(short, 'mi', 1)} short of an "
        f"opposing one, which has {shown(record, 'local')}.",
    )


@claims.about(source.TWO_SPEED_RUN, "A traffic lever moves only while the track is empty.")
def levers_locked(run: Runner) -> Finding:
    record = run(LEVERS)
    tries = details(record, "traffic-lever")
    return holds(
        tries == ["locked", "moved", "moved"],
        f"With a train between the stations it is {tries[0]}. Once that has left, {tries[1]}.",
    )


@claims.about(source.THREE_SPEED_RUN, "It takes both operators to reverse the traffic.")
def both_operators(run: Runner) -> Finding:
    both, one = run(LEVERS, duration="140 s"), run(LEVERS, event={3: None}, duration="140 s")
    return holds(
        lights(both) == ["H"] and lights(one) == ["L"],
        f"The train going the other way gets {shown(both)} after both levers, and {shown(one)} "
        "after one.",
    )


@claims.about(source.TWO_SPEED_RUN, "A train on reversed track has the full protection.")
def reversed_protection(run: Runner) -> Finding:
    levers = [{"when": "1 s", "do": "traffic-lever", "where": at} for at in ("0 mi", "4 mi")]
    rail = {"when": "3 s", "do": "break-rail", "where": "0.4 mi"}
    trains = {"local": None, **express(depart="2 s", engineman="asleep")}
    record = run(LEVERS, train=trains, event=[*levers, rail])
    slowed = event(record, "indication", "M").position
    return holds(
        lights(record)[:2] == ["H", "M"] and happens(record, "stopped") and slowed > MILE,
        f"Running back toward a broken rail: {shown(record)}; {story(record)}.",
    )


@claims.about(source.OUTLINE, "It can be installed on electric railroads.")
def electric_railroads(run: Runner) -> Finding:
    return Finding("not-modelled", "Our rails carry no traction current, and have no bonds for it.")


@claims.about(source.OUTLINE, "Nothing but the rails lies within the clearance limits.")
def no_trackway_elements(run: Runner) -> Finding:
    return Finding("not-modelled", "Our wayside apparatus has no size, so no check could fail.")


@claims.about(source.CONCLUSION, "Running both ways on several tracks would add to capacity.")
def capacity_from_reverse_running(run: Runner) -> Finding:
    return Finding("not-modelled", "Our line has one main track, so no train can pass by another.")


@claims.about(source.CONCLUSION, "Flagging, derails, smashboards and torpedoes might be given up.")
def flagging_given_up(run: Runner) -> Finding:
    return Finding("not-modelled", "A forecast about rules and devices that the model lacks.")

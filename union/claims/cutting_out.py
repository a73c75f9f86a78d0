"""Claims about cutting the equipment out, and in again."""

from railway import Claims, Finding, Runner, holds, holds_if
from railway.core.units import MILE, MPH
from railway.evidence import applied, details, story
from union import source
from union.claims.readings import (
    A_POINT,
    APPLICATION,
    EXPRESS,
    MISSED,
    does,
    event,
    express,
    feet,
    happens,
    lights,
    shown,
)
from union.names import HELPER

claims = Claims("union", source.cite)
GAP, COCK = "union/cut-out-and-in", "union/pneumatic-cut-out"


@claims.about(source.TWO_SPEED, "The cut-out switch, worked at the exit, cuts the control out.")
def cut_out_at_exit(run: Runner) -> Finding:
    record = run(GAP)
    return holds(
        happens(record, "cut-out") and not applied(record),
        f"It runs a mile of dead track at 50 mph with {story(record)}.",
    )


@claims.about(source.TWO_SPEED, "The switch needs the specially energised section, too.")
def cut_out_nowhere_else(run: Runner) -> Finding:
    held = [does("1 s", "cut-out-switch", hold="90 s")]
    cheat, early = run(MISSED, event=held), run(GAP, event={1: {"when": "0 s", "hold": "5 s"}})
    return holds(
        all(applied(each) and not happens(each, "cut-out") for each in (cheat, early)),
        f"Held over past a caution signal: {story(cheat)}. Worked too soon for the exit: "
        f"{story(early)}.",
    )


@claims.about(source.TWO_SPEED, "If he neglects the switch at the exit, the brakes apply.")
def neglected_cut_out(run: Runner) -> Finding:
    record = run(GAP, event=[])
    beyond = event(record, APPLICATION).position - MILE
    return holds(beyond > 0, f"{shown(record)}. They apply {feet(beyond)} beyond the exit.")


@claims.about(source.TWO_SPEED, "On entering the territory, the control cuts itself in.")
def automatic_cut_in(run: Runner) -> Finding:
    beyond = event(run(GAP), "cut-in").position - 2 * MILE
    town = run(GAP, equipment={"low_speed_zones": ["2.02 mi", "3 mi"]})
    return holds(
        0 < beyond < 30 and applied(town),
        f"It does so {feet(beyond)} past the marker. With a slow order just inside: {story(town)}.",
    )


@claims.about(
    source.TWO_SPEED_RUN, "On cutting in, the light is the one that the track ahead asks."
)
def light_on_cutting_in(run: Runner) -> Finding:
    entering = {
        "equipment": {"territory": ["1.6 mi", "6 mi"]},
        "train": express(at="1.59 mi", speed="40 mph"),
        "duration": "9 s",
    }
    two, three = run(MISSED, **entering), run(A_POINT, **entering)
    false = event(two, "indication", "L").position - event(two, "indication", "H").position
    return holds_if(
        lights(two) == ["dark", "H", "L"] and lights(three) == ["dark", "M"],
        f"Once past the cut-in section, which is always alive and so cannot give L. Entering a "
        f"caution block, two speeds show {shown(two)}, with H for {feet(false)}. Three show "
        f"{shown(three)}.",
    )


@claims.about(source.TWO_SPEED, "The indicator is dark outside the territory, and relights within.")
def dark_outside(run: Runner) -> Finding:
    record = run(GAP)
    return holds(lights(record) == ["H", "dark", "H"], f"{shown(record)}.")


@claims.about(source.TWO_SPEED, "Breaking a seal and turning a cock frees him of all control.")
def pneumatic_cut_out(run: Runner) -> Finding:
    record = run(COCK)
    train = record.trains[EXPRESS]
    speed, seal = (
        train.speed(230),
        [now for _, now in train.traces["pneumatic cut-out/seal"].changes],
    )
    return holds(
        len(details(record, APPLICATION)) == 1 and speed > 30 * MPH and seal == ["whole", "broken"],
        f"After a burst pipe he cuts out, and runs on under L at {speed / MPH:.0f} mph. The seal "
        "stays broken.",
    )


@claims.about(source.TWO_SPEED, "The pneumatic cut-out leaves the indicator working.")
def indicator_survives(run: Runner) -> Finding:
    record = run(COCK)
    after = event(record, "indication", "L").time - event(record, "cut-out").time
    return holds(after > 0, f"At a caution signal {after:.0f} s later: {shown(record)}.")


@claims.about(source.THREE_SPEED, "He can turn the cock back at any time, and control returns.")
def cock_turned_back(run: Runner) -> Finding:
    turns = [does("1 s", "cut-out"), does("40 s", "cut-in")]
    record = run(MISSED, system="union-three-speed", event=turns, duration="60 s")
    after = event(record, APPLICATION).time - 40
    return holds(0 <= after < 10, f"At 60 mph under M, the brakes apply {after:.1f} s afterward.")


@claims.about(source.TWO_SPEED, "A second engine's equipment, or a pusher's, is out of service.")
def double_heading(run: Runner) -> Finding:
    name = "union/double-heading"
    records = [
        run(name, train=express(equipment={"helper": h})) for h in ("double-headed", "pusher")
    ]
    seen = [r.trains[EXPRESS].traces[f"{HELPER}indicator/light"].changes[-1][1] for r in records]
    leader = run(MISSED, train=express(equipment={"helper": "pusher"}), duration="25 s")
    return holds(
        seen == ["L", "L"] and not any(map(applied, records)) and applied(leader),
        f"Behind other wheels they show {' and '.join(seen)}, yet at 60 mph there is "
        f"{story(records[0])}. The leader's still works: at a caution signal, {story(leader)}.",
    )

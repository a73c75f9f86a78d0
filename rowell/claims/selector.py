"""The selector, and the upper-quadrant bars."""

from railway.claims import Claims, Finding, Runner, holds
from railway.core.units import INCH, show
from rowell import source
from rowell.claims.reading import began, bench, in_force, place, shown
from rowell.experiments import states
from rowell.experiments.bench import CLEAR, RESTORE, SET, Bench, Move
from rowell.machines import power
from rowell.machines.quadrant import Quadrant
from rowell.machines.selector import DIRECTIONS, SHOE_DOGS

claims = Claims("rowell", source.cite)
HOME, DISTANT = Move("home"), Move("distant")
HOME_OFF, DISTANT_OFF = Move(off="home"), Move(off="distant")


def _shoe_dogs(on: Bench) -> list[str]:
    return sorted(on.works.selector.engaged.intersection(SHOE_DOGS))


@claims.about(
    source.POWER, "A power bar moves its signal bar only while the dogs are in the notch."
)
def dogs_carry_the_bar(run: Runner) -> Finding:
    sound, broken = bench(run), bench(run)
    broken.location.fail("west home dogs")
    bars = [on.do(HOME).works.selector.bar("west home") for on in (sound, broken)]
    return holds(
        bars == [2, 0] and broken.works.unit("home").shaft == 2,
        f"The bar makes {bars[0] / 2:g} stroke with its dogs, and {bars[1] / 2:g} without them.",
    )


@claims.about(source.POWER, "Half a turn of the selector shifts the plates, and changes the dogs.")
def plates_change_dogs(run: Runner) -> Finding:
    on = bench(run)
    before, after = on.works.selector.engaged, on.do(SET["east"]).works.selector.engaged
    return holds(
        {d.split()[0] for d in before} == {"west"} and after == {"east home", "east distant"},
        f"Engaged before: {', '.join(sorted(before))}. After: {', '.join(sorted(after))}.",
    )


@claims.about(source.POWER, "Only one home signal can be worked at a time.")
def opposing_homes(run: Runner) -> Finding:
    found = states.search(power.at_rest(in_force(run)), states.both_homes_off)
    verdict = ", ".join(found.conflict) or "In none are both home boards off danger"
    return holds(not found.conflict, f"{found.states:,} states were reached. {verdict}.")


@claims.about(source.POWER, "One power bar clears whichever distant signal is selected.")
def distants_share_a_bar(run: Runner) -> Finding:
    seen = {}
    for way in DIRECTIONS:
        on = bench(run).do(SET[way], CLEAR)
        seen[way] = [shown(on, each) for each in DIRECTIONS]
    return holds(
        seen == {"west": ["clear", "stop"], "east": ["stop", "clear"]},
        " ".join(f"Set {way}, they show {' and '.join(both)}." for way, both in seen.items()),
    )


@claims.about(source.POWER, "The home bars move oppositely, to give the instruments their motion.")
def bars_move_oppositely(run: Runner) -> Finding:
    up = {}
    for way in DIRECTIONS:
        on = bench(run).do(SET[way], CLEAR, RESTORE)
        up[way] = [*power.raised(on.works), *power.raised(on.do(CLEAR).works)]
    return holds(
        up == {"west": ["L", "L'"], "east": ["L'", "L"]},
        " ".join(f"Clearing {way} changes the raised one: {' to '.join(up[way])}." for way in up),
    )


@claims.about(
    source.POWER, "After a reversal, the shoe's dogs catch only at the end of the stroke."
)
def shoe_catches_late(run: Runner) -> Finding:
    on = bench(run).do(SET["east"], CLEAR, RESTORE, SET["west"])
    waiting, up, since = _shoe_dogs(on), power.raised(on.works), on.clock.now
    moved = [time for time in began(on.do(HOME).location.record(), "shoe") if time > since]
    return holds(
        not waiting and up == {"L'"} and not moved and _shoe_dogs(on) == ["west shoe"],
        f"A west-bound train finds {', '.join(up)} up and the near one already down. The shoe "
        f"makes {len(moved)} moves in the first stroke, and its dogs then catch.",
    )


@claims.about(source.POWER, "The dogs being in, the instruments reverse as the signals return.")
def shoe_stays_engaged(run: Runner) -> Finding:
    on = bench(run).do(SET["east"], CLEAR, RESTORE, SET["west"], CLEAR)
    up = ["".join(power.raised(on.do(move).works)) for move in (RESTORE, CLEAR, RESTORE, CLEAR)]
    return holds(up == ["L", "L'"] * 2, f"The next four strokes raise {', '.join(up)}.")


def _bars(run: Runner, *moves: Move) -> tuple[Bench, Quadrant, float]:
    on = bench(run, boards="upper-quadrant").do(*moves)
    bars = on.works.quadrants[0]
    return on, bars, bars.bar_3 * on.location.settings["quadrant_angle"]


@claims.about(source.QUADRANT, "Bar 1 lifts the board to 45°, and bar 2 then takes it to 90°.")
def quadrant_rises(run: Runner) -> Finding:
    angles = [_bars(run, *moves)[2] for moves in ((HOME,), (HOME, DISTANT))]
    return holds(angles == [45, 90], f"It stands at {angles[0]:g}°, and then at {angles[1]:g}°.")


@claims.about(source.QUADRANT, "Bar 2 engages dog 8 in ¼ in, and carries bar 3 for 2 in more.")
def quarter_inch(run: Runner) -> Finding:
    on, bars, _ = _bars(run, HOME)
    inches, caught = on.location.settings["quadrant_stroke"] / INCH, None
    for step in range(901):
        bars = bars.moved(1, step / 900, frozenset())
        caught = bars.bar_2 * inches if bars.dog_8 and caught is None else caught
    carried = (bars.bar_3 - 1) * inches
    return holds(
        caught and abs(caught - 0.25) < 0.005 and abs(carried - 2) < 1e-6,
        f"The dog enters after {caught or 0:.2f} in, and bar 3 rises {carried:.2f} in.",
    )


@claims.about(
    source.QUADRANT, "If bar 1 falls first, its cams free bar 3 to drop on bar 2's shoulder."
)
def home_falls_first(run: Runner) -> Finding:
    on, bars, angle = _bars(run, CLEAR, HOME_OFF)
    return holds(
        angle == 45 and not bars.dog_8 and shown(on.do(DISTANT_OFF)) == "stop",
        f"The board drops to {angle:g}°, and bar 2 then takes it to {shown(on)}.",
    )


@claims.about(
    source.QUADRANT, "If bar 2 falls first, bar 3 stops on shoulder 15, and dog 8 comes out."
)
def distant_falls_first(run: Runner) -> Finding:
    on, bars, angle = _bars(run, CLEAR, DISTANT_OFF)
    return holds(
        angle == 45 and not bars.dog_8 and shown(on.do(HOME_OFF)) == "stop",
        f"The board drops to {angle:g}°, and bar 1 then takes it to {shown(on)}.",
    )


@claims.about(
    source.QUADRANT, "A train that backs into the distant zone puts the board to caution."
)
def backing_train(run: Runner) -> Finding:
    record = run("rowell/backing-train")
    seen = [aspect for _, aspect in record.signals[0].aspects]
    freight = record.trains["freight"]
    backed = max((freight.position(0) - freight.position(60)) * freight.spec.heading, 0.0)
    order = [began(place(record), f"{unit} shaft")[1:2] for unit in ("distant", "home")]
    return holds(
        seen == ["stop", "caution", "clear", "caution", "stop"] and order[0] < order[1] and backed,
        f"The freight backs {show(backed, 'ft', 0)}, and the board shows {', '.join(seen)}.",
    )

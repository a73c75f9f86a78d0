"""The power storage machine: its winding, its units and its locks."""

from railway.claims import Claims, Finding, Runner, holds
from rowell import source
from rowell.claims.reading import at_speed, began, bench, place, shown
from rowell.experiments.bench import CLEAR, RESTORE, SET, Move
from rowell.machines.unit import RESERVE, UNITS
from rowell.machines.winding import FOOT_POUND

claims = Claims("rowell", source.cite)
ENERGISE, RELEASE = Move("home"), Move(off="home")


@claims.about(
    source.OUTLINE, "The wheels of a passing train pump the treadle and wind the springs."
)
def wheels_wind(run: Runner) -> Finding:
    record = run("rowell/duplicate-clear", equipment={"wound_at_start": "50 %"})
    location, consist = place(record), record.trains["express"].spec.consist
    axles = consist.engine_axles + consist.cars * consist.car_axles
    gain = location.springs[-1][1].home.turns - location.springs[0][1].home.turns
    return holds(
        len(location.strokes) == axles and gain > 0,
        f"{axles:g} axles make {len(location.strokes)} strokes, and the home spring gains "
        f"{gain:.2f} turns after working the signal.",
    )


@claims.about(source.OUTLINE, "On electric roads a motor winds, under the machine's own control.")
def motor_winds(run: Runner) -> Finding:
    on = bench(run, winding="motor")
    idle = len(on.do(Move(wheels=4)).location.record().strokes)
    for _ in range(8):
        on.do(CLEAR, RESTORE)
    home, strokes = on.location.springs.home, len(on.location.record().strokes)
    spent = (home.full - home.held) / home.per_turn
    return holds(
        idle == 0 and strokes and spent < on.location.settings["motor_cut_in"],
        f"After 8 operations and no wheels, the motor has made {strokes} strokes and stopped, "
        f"{spent:g} turns short of full.",
    )


@claims.about(source.POWER, "The machine can store energy at the same time as it spends it.")
def winds_while_working(run: Runner) -> Finding:
    location = place(at_speed(run, "duplicate-clear", 15.0))
    during = [t for t in location.strokes if location.state(t).unit("home").shaft % 2]
    return holds(during, f"{len(during)} strokes of the rack fall while the home shaft is turning.")


@claims.about(source.POWER, "Energising A frees lug 3, and the wheel turns until lug 4 is caught.")
def wheel_half_turn(run: Runner) -> Finding:
    on = bench(run).do(ENERGISE)
    unit, turns = on.works.unit("home"), len(began(on.location.record(), "home wheel"))
    return holds(
        unit.wheel == 2 and unit.lug_held and turns == 1,
        f"The wheel sets off {turns} time, and rests at {90 * unit.wheel}°.",
    )


@claims.about(source.POWER, "That reverses dogs D1 and D2, and shaft O makes half a revolution.")
def dogs_reverse(run: Runner) -> Finding:
    on = bench(run)
    units = [on.works.unit("home"), on.do(ENERGISE).works.unit("home")]
    dogs = [[dog for dog in ("D1", "D2") if unit.dog_in(dog, frozenset())] for unit in units]
    return holds(
        dogs == [["D1"], ["D2"]] and units[1].shaft == 2,
        f"{dogs[0][0]} gives way to {dogs[1][0]}, and the shaft turns {90 * units[1].shaft}°.",
    )


@claims.about(source.POWER, "De-energising repeats the action, and restores every part.")
def second_half_turn(run: Runner) -> Finding:
    on = bench(run)
    before, full = on.works, on.location.springs.home.turns
    spent = full - on.do(ENERGISE, RELEASE).location.springs.home.turns
    return holds(on.works == before and spent == 1, f"The spring has given up {spent:g} turn.")


@claims.about(source.POWER, "Shaft O gives back to the lock wheel's spring what the wheel spent.")
def lock_spring_rewound(run: Runner) -> Finding:
    sound, parted = bench(run), bench(run)
    parted.location.fail("home sprocket chain")
    for on in (sound, parted):
        on.do(*[ENERGISE, RELEASE] * 5)
    made = [len(began(on.location.record(), "home wheel")) for on in (sound, parted)]
    return holds(
        made[0] == 10 > made[1] and sound.works.unit("home").wind == RESERVE,
        f"Of 10 half turns it makes {made[0]}. With the chain parted it makes {made[1]}.",
    )


@claims.about(source.POWER, "The home cylinder is the largest, and the selector's the smallest.")
def cylinder_sizes(run: Runner) -> Finding:
    home, distant, selector = (each.energy / FOOT_POUND for each in bench(run).location.springs)
    return holds(
        home > distant > selector,
        f"Our assumed springs hold {home:,.0f}, {distant:,.0f} and {selector:,.0f} ft·lb.",
    )


@claims.about(source.POWER, "A ratchet keeps each cylinder from running back.")
def ratchets_hold(run: Runner) -> Finding:
    on = bench(run, wound_at_start="50 %").do(Move(wheels=4))
    held = on.location.springs.home.turns
    on.location.fail("home cylinder ratchet")
    left = on.do(Move(wheels=4)).location.springs.home.turns
    return holds(held > 0 == left, f"It holds {held:.2f} turns, and {left:g} without its ratchet.")


@claims.about(source.POWER, "The other two cylinders are wound before the home cylinder.")
def home_fills_last(run: Runner) -> Finding:
    on = bench(run, wound_at_start="0 %")
    history = on.do(Move(wheels=int(on.location.springs.home.full))).location.record().springs
    strokes = [
        next(n for n, (_, s) in enumerate(history) if s[i].is_full or s.home.is_full)
        for i in range(3)
    ]
    return holds(
        strokes[0] > max(strokes[1:]),
        f"From empty, the selector's takes {strokes[2]} wheels, the distant {strokes[1]} and the "
        f"home {strokes[0]}.",
    )


@claims.about(source.POWER, "A governor declutches each of them when full, and clutches it again.")
def governors_declutch(run: Runner) -> Finding:
    on = bench(run)

    def clutched(*moves: Move) -> list[str]:
        return [each.name for each in on.do(*moves).location.springs.clutched(frozenset())]

    spent, refilled = clutched(SET["east"], CLEAR, RESTORE, ENERGISE), clutched(Move(wheels=60))
    over = [each.name for each in on.location.springs if each.held > each.full]
    return holds(
        spent == list(UNITS) and refilled == ["home"] and not over,
        f"After work, {len(spent)} cylinders are in gear. After 60 wheels, {len(refilled)} is, and "
        f"{len(over)} are overwound.",
    )


@claims.about(source.POWER, "When the home cylinder is full, dog T holds the rack up.")
def dog_t_holds_rack(run: Runner) -> Finding:
    sound, broken = bench(run), bench(run)
    broken.location.fail("dog T")
    strokes = len(sound.do(Move(wheels=60)).location.record().strokes)
    burst = "home power spring" in broken.do(Move(wheels=60)).works.faults
    return holds(
        not strokes and burst,
        f"60 wheels make {strokes} strokes. Without dog T the spring is {'' if burst else 'not '}"
        "overwound.",
    )


@claims.about(source.POWER, "A mechanical lock keeps a train's shaking from freeing an armature.")
def proof_against_shaking(run: Runner) -> Finding:
    sound, broken = bench(run), bench(run)
    broken.location.fail("home mechanical lock")
    moved = [
        len(began(on.do(Move(wheels=4)).location.record(), "home shaft")) for on in (sound, broken)
    ]
    return holds(
        moved[0] == 0 < moved[1],
        f"Four wheels give {moved[0]} false half turns, and {moved[1]} with the lock broken.",
    )


@claims.about(source.POWER, "A bumper takes the wheel's blow, and the machine then draws it away.")
def bumper_takes_blow(run: Runner) -> Finding:
    on = bench(run).do(ENERGISE)
    units = [state.unit("home") for _, state in on.location.record().states]
    caught = [unit.on_bumper(frozenset()) for unit in units if unit.wheel == 2]
    stops = ["bumper" if each else "armature" for each in caught]
    return holds(
        caught[:1] == [True] and not caught[-1] and units[-1].lug_held,
        f"The wheel lands on the {stops[0]}, and is left resting on the {stops[-1]}."
        if stops
        else "The wheel does not turn.",
    )


@claims.about(source.POWER, "A device between the locks makes the distant clear after the home.")
def distant_after_home(run: Runner) -> Finding:
    alone = began(bench(run).do(Move("distant")).location.record(), "distant shaft")
    on = bench(run).do(CLEAR)
    home, distant = (began(on.location.record(), f"{unit} shaft") for unit in UNITS[:2])
    later = min(distant, default=0.0) - min(home, default=0.0)
    return holds(
        not alone and shown(on) == "clear" and later >= on.location.settings["shaft_time"],
        f"Alone it makes {len(alone)} moves. With the home, it starts {later:.2f} s later.",
    )


@claims.about(source.POWER, "There are four types of power machine.")
def four_types(run: Runner) -> Finding:
    return Finding("not-modelled", "Morgan describes only the fullest, which serves for all here.")

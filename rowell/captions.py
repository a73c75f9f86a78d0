"""What the machines do, in words. Each sentence is read from a change in their recorded state."""

from collections.abc import Iterator
from itertools import pairwise

from railway.core.parameters import Settings
from railway.core.units import show
from rowell.machines import engine, power
from rowell.machines.engine import EngineMachineState
from rowell.machines.power import PowerMachineState
from rowell.machines.selector import DIRECTIONS, SHOE_DOGS, SIGNALS
from rowell.machines.unit import Unit
from rowell.machines.winding import Springs

Remark = tuple[float, str]
_ASPECTS = {"stop": "danger", "caution": "caution", "clear": "clear"}


def crossing(s: Settings, offered: float, met: float, machine: EngineMachineState) -> str:
    """What an instrument does to the plates, as the rest of a sentence that names it."""
    high, needed = show(met, "in", 2), engine.tripping_height(s)
    if machine.struck(s, met) != machine:
        return f"stands {high} high. It lifts the locking plate, which throws out the dogs."
    if met >= needed:
        why = (
            "its foot is gone" if "locking plate" in machine.faults else "its springs are too stiff"
        )
        why = why if machine.dogs_in else "the dogs are out already"
        return f"stands {high} high, but the locking plate does nothing: {why}."
    if offered >= needed:
        return f"has sprung back only to {high} behind the scraper: too low to trip."
    return f"is down to {high}, too low to trip." if met else "is down, and the plates clear it."


def _unit(old: Unit, new: Unit, state: PowerMachineState) -> Iterator[str]:
    name, faults = new.name, state.faults
    if old.attracted != new.attracted:
        moves = "is drawn over" if new.attracted else "goes back"
        if new.wheel % 2 == 0 and not new.lug_held:
            moves += f", clear of lug {4 if new.wheel else 3}"
            bolts = () if new.wheel else power.bolts(state, name)
            moves += "".join(f", but the {bolt} holds the wheel" for bolt in bolts[:1])
        yield f"The {name} armature {moves}."
    if old.wheel % 2 and not new.wheel % 2:
        stop = "the bumper" if new.on_bumper(faults) else "the armature, with no bumper"
        yield f"The {name} lock wheel ends its half turn on {stop}."
    if new.shaft % 2 and not old.shaft % 2:
        dog = "D2" if old.shaft else "D1"
        gone = "broken" if f"{name} dog {dog}" in faults else "out"
        yield f"Dog {dog} is {gone}, and the {name} shaft turns."
    if old.shaft % 2 and not new.shaft % 2:
        rewound = ", and has rewound the lock wheel's spring" * (new.wind > old.wind)
        yield f"The {name} shaft has made half a turn{rewound}."


def _units(old: PowerMachineState, new: PowerMachineState) -> Iterator[str]:
    for before, after in zip(old.units, new.units, strict=True):
        yield from _unit(before, after, new)


def _dogs(old: PowerMachineState, new: PowerMachineState) -> Iterator[str]:
    for moved, verb in (
        (old.selector.engaged - new.selector.engaged, "leave"),
        (new.selector.engaged - old.selector.engaged, "spring into"),
    ):
        if names := [name for name in (*SIGNALS, *SHOE_DOGS) if name in moved]:
            yield f"The dogs of the {listed(names)} {verb} their notches."


def _signals(old: PowerMachineState, new: PowerMachineState) -> Iterator[str]:
    for way in DIRECTIONS:
        if (shown := power.aspect(new, way)) != power.aspect(old, way):
            rises = power.aspect(old, way) == "stop" or shown == "clear"
            yield f"The {way}-bound signal {'shows' if rises else 'falls to'} {_ASPECTS[shown]}."


def _quadrants(old: PowerMachineState, new: PowerMachineState) -> Iterator[str]:
    for before, after in zip(old.quadrants, new.quadrants, strict=True):
        if after.dog_8 and not before.dog_8:
            yield "Dog 8 enters notch 9, and bar 2 carries bar 3."
        elif before.dog_8 and not after.dog_8:
            if f"{after.way} dog 8" in new.faults:
                yield "Dog 8 gives way."
            else:
                cause = (
                    "Cam plates 4 throw" if after.bar_2 >= after.lost else "Bell crank 12 throws"
                )
                yield f"{cause} dog 8 out of notch 9."


def _instruments(old: PowerMachineState, new: PowerMachineState) -> Iterator[str]:
    if old.cocking and new.cocking:
        for magnet in sorted(old.latched - new.latched):
            yield f"The lever of magnet {magnet} lets go."
        if old.cocking.collar != new.cocking.collar == 2:
            yield "Arm 3 has driven collar 7 in: the machine is cocked."
        if (old.cocking.shaft, new.cocking.shaft) == (0, 1):
            yield "Spring 9 fires shaft 4."
    before, after = power.cranks(old), power.cranks(new)
    for name in after:
        if after[name] != before[name] and after[name] in (0, 1):
            yield f"The crank of {name} is {'up' if after[name] else 'down'}."
        elif after[name] != before[name]:
            yield f"{name} starts {'down' if before[name] else 'up'}."


TOPICS = {
    "units": _units,
    "dogs": _dogs,
    "quadrants": _quadrants,
    "signals": _signals,
    "instruments": _instruments,
}


def _winding(old: Springs, new: Springs, state: PowerMachineState) -> Iterator[str]:
    for before, after in zip(old[1:], new[1:], strict=True):
        if after.is_full and not before.is_full and after not in new.clutched(state.faults):
            yield f"The {after.name} cylinder is full, and its governor throws out the clutch."
    if new.rack_is_held(state.faults) != old.rack_is_held(state.faults):
        held = new.rack_is_held(state.faults)
        yield (
            "The home cylinder is full: dog T holds the rack." if held else "Dog T frees the rack."
        )


def winding(record: "LocationRecord") -> list[Remark]:
    return [
        (time, words)
        for (_, old), (time, new) in pairwise(record.springs)
        for words in _winding(old, new, record.state(time))
    ]


def remarks(record: "LocationRecord", *topics: str) -> list[Remark]:
    """On these of TOPICS, and on "winding", in order of time."""
    said = [
        (time, words)
        for (_, old), (time, new) in pairwise(record.states)
        for topic in topics
        if topic in TOPICS
        for words in TOPICS[topic](old, new)
    ]
    return sorted(said + (winding(record) if "winding" in topics else []), key=lambda r: r[0])


def listed(names: list[str]) -> str:
    return " and ".join(filter(None, (", ".join(names[:-1]), *names[-1:])))


def standing(state: PowerMachineState) -> str:
    """How the signals and instruments stand."""
    west, east = (_ASPECTS[power.aspect(state, way)] for way in DIRECTIONS)
    up = power.raised(state)
    places = [f"{name} is {'raised' if name in up else 'down'}" for name in state.instruments]
    return f"West-bound shows {west}, and east-bound {east}. {listed(places)}."


def valve(s: Settings, machine: EngineMachineState) -> str:
    if not machine.valve_open:
        return "The valve is shut."
    return f"The valve is open, and would vent a pipe to {show(machine.balance(s), 'psi', 0)}."

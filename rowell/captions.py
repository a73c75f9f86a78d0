"""What the machines do, in words. Each sentence is read from a change in their traces."""

from collections import defaultdict
from collections.abc import Iterator
from itertools import pairwise

from railway import Trace, Traces, show
from railway.circuits.explain import listed
from rowell.machines import engine, readings
from rowell.machines.engine import Linkage
from rowell.machines.readings import has_failed, state_of
from rowell.machines.selector import DIRECTIONS, SHOE_DOGS, SIGNALS
from rowell.machines.unit import UNITS
from rowell.names import LEVERS

Remark = tuple[float, str]
ASPECT_WORDS = {"stop": "danger", "caution": "caution", "clear": "clear"}


def crossing(offered: float, met: float, before: Linkage, after: Linkage) -> str:
    """What an instrument does to the plates, as the rest of a sentence that names it.

    Its crank holds it at `offered` (m), and they find it at `met` (m).
    """
    high, needed = show(met, "in", 2), engine.tripping_height(before.s)
    if before.dogs_in and not after.dogs_in:
        if before.lifts():
            return f"stands {high} high. It lifts the locking plate, which throws out the dogs."
        return f"stands {high} high. It bears on the plunger plate, which wedges out the dogs."
    if met >= needed:
        if before.dogs_in and before.lifts():
            return f"stands {high} high. The dogs drop back, since nothing raises the plunger."
        return f"stands {high} high, but the locking plate does nothing: {_unmoved(before)}."
    if offered >= needed:
        return f"has sprung back only to {high} behind the scraper: too low to trip."
    return f"is down to {high}, too low to trip." if met else "is down, and the plates clear it."


def _unmoved(linkage: Linkage) -> str:
    if not linkage.dogs_in:
        return "the dogs are out already"
    if not linkage.carries("locking plate"):
        return "it is broken"
    if not linkage.carries("locking plate foot"):
        return "its foot is gone"
    if linkage.s["depressing_force"] > linkage.lock_springs:
        return "the dogs drag too hard"
    return "its springs are too stiff"


def _moves(traces: Traces, part: str) -> Iterator[tuple[float, int, int]]:
    """The time (s) of each move, and the numbers of the positions before and after."""
    if (trace := traces.get(f"{part}/position")) is not None:
        for time, (old, new) in zip(trace.times[1:].tolist(), pairwise(trace.values), strict=True):
            yield time, int(old), int(new)


def _before(trace: Trace, time: float) -> float:
    return float(trace.values[max(int(trace.times.searchsorted(time)) - 1, 0)])


def _armature(traces: Traces, name: str) -> Iterator[Remark]:
    bolts = {"run-down device": f"{name} run-down device"}
    bolts |= {"interlock": "interlock"} if name == "distant" else {}
    for time, _, drawn in _moves(traces, f"{name} armature"):
        moves = "is drawn over" if drawn else "goes back"
        if _before(traces[f"{name} lock wheel/position"], time) == (0 if drawn else 2):
            moves += f", clear of lug {3 if drawn else 4}"
            thrown = [b for b in bolts if drawn and _before(traces[f"{bolts[b]}/position"], time)]
            moves += "".join(f", but the {bolt} holds the wheel" for bolt in thrown[:1])
        yield time, f"The {name} armature {moves}."


def _wheel_and_shaft(traces: Traces, name: str) -> Iterator[Remark]:
    for time, _, new in _moves(traces, f"{name} lock wheel"):
        if not new % 2:
            bumped = state_of(traces, f"{name} lock wheel/stop", time) == "bumper"
            stop = "the bumper" if bumped else "the armature, with no bumper"
            yield time, f"The {name} lock wheel ends its half turn on {stop}."
    spring = traces[f"{name} lock wheel spring/turns"]
    rewinds = set(spring.times[1:][spring.values[1:] > spring.values[:-1]].tolist())
    for time, old, new in _moves(traces, f"{name} shaft"):
        if new % 2:
            dog = "D2" if old else "D1"
            gone = "broken" if has_failed(traces, f"{name} dog {dog}", time) else "out"
            yield time, f"Dog {dog} is {gone}, and the {name} shaft turns."
        else:
            rewound = ", and has rewound the lock wheel's spring" * (time in rewinds)
            yield time, f"The {name} shaft has made half a turn{rewound}."


def _units(traces: Traces) -> Iterator[Remark]:
    for name in UNITS:
        yield from _armature(traces, name)
    yield from _wheel_and_shaft(traces, "home")
    yield from _other_units(traces, with_home=False)


def _other_units(traces: Traces, with_home: bool = True) -> Iterator[Remark]:
    """Those that move at the same instant as the home shaft, or else those that do not."""
    home = {time for time, _, _ in _moves(traces, "home shaft")}
    for name in UNITS[1:]:
        yield from (r for r in _wheel_and_shaft(traces, name) if (r[0] in home) == with_home)


def _dogs(traces: Traces) -> Iterator[Remark]:
    together = defaultdict(list)
    for name in (*SIGNALS, *SHOE_DOGS):
        for time, _, engaged in _moves(traces, f"{name} dogs"):
            together[time, engaged].append(name)
    for (time, engaged), names in sorted(together.items()):
        verb = "spring into" if engaged else "leave"
        yield time, f"The dogs of the {listed(names)} {verb} their notches."


def _signals(traces: Traces) -> Iterator[Remark]:
    for way in DIRECTIONS:
        for (_, old), (time, new) in pairwise(traces[f"{way} signal/aspect"].changes):
            verb = "shows" if old == "stop" or new == "clear" else "falls to"
            yield time, f"The {way}-bound signal {verb} {ASPECT_WORDS[new]}."


def _quadrants(traces: Traces) -> Iterator[Remark]:
    for way in DIRECTIONS:
        for time, _, entered in _moves(traces, f"{way} dog 8"):
            if entered:
                yield time, "Dog 8 enters notch 9, and bar 2 carries bar 3."
            elif has_failed(traces, f"{way} dog 8", time):
                yield time, "Dog 8 gives way."
            else:
                fallen = state_of(traces, f"{way} distant board/position", time) == "danger"
                cause = "Bell crank 12 throws" if fallen else "Cam plates 4 throw"
                yield time, f"{cause} dog 8 out of notch 9."


def _instruments(traces: Traces) -> Iterator[Remark]:
    if "shaft 4/position" in traces:
        for magnet, lever in LEVERS.items():
            for time in traces[f"{lever}/position"].when("let go"):
                yield time, f"The lever of magnet {magnet} lets go."
        for time in traces["collar 7/position"].when("in"):
            yield time, "Arm 3 has driven collar 7 in: the machine is cocked."
        for time in traces["shaft 4/position"].when("firing"):
            yield time, "Spring 9 fires shaft 4."
    for name in readings.instruments(traces):
        for time, old, new in _moves(traces, f"{name} crank"):
            if new % 2:
                yield time, f"{name} starts {'down' if old else 'up'}."
            else:
                yield time, f"The crank of {name} is {'up' if new else 'down'}."


def _winding(traces: Traces) -> Iterator[Remark]:
    for name in UNITS[1:]:
        for time in traces[f"{name} governor/position"].when("full"):
            if state_of(traces, f"{name} clutch/position", time) == "out":
                yield time, f"The {name} cylinder is full, and its governor throws out the clutch."
    for time, _, held in _moves(traces, "dog T"):
        if held:
            yield time, "The home cylinder is full: dog T holds the rack."
        elif not has_failed(traces, "dog T", time):
            yield time, "Dog T frees the rack."


# The order in which they are told, when several fall at one instant: each effect after its cause.
_TELLERS = (
    ("units", _units),
    ("dogs", _dogs),
    ("quadrants", _quadrants),
    ("signals", _signals),
    ("instruments", _instruments),
    ("units", _other_units),
    ("winding", _winding),
)


def remarks(traces: Traces, *topics: str) -> list[Remark]:
    """The time (s) and words of each move of a power machine, on these `topics`.

    They are "units", "dogs", "quadrants", "signals", "instruments" and "winding".
    """
    said = (each for topic, tell in _TELLERS if topic in topics for each in tell(traces))
    return sorted(said, key=lambda remark: remark[0])


def standing(traces: Traces) -> str:
    """How a power machine's signals and instruments stand at the end."""
    west, east = (ASPECT_WORDS[state_of(traces, f"{way} signal/aspect")] for way in DIRECTIONS)
    up, names = readings.raised(traces), readings.instruments(traces)
    places = [f"{name} is {'raised' if name in up else 'down'}" for name in names]
    return f"West-bound shows {west}, and east-bound {east}. {listed(places)}."


def valve(traces: Traces) -> str:
    """How an engine machine's valve stands at the end."""
    if state_of(traces, "poppet valve/position") == "shut":
        return "The valve is shut."
    balance = show(traces["poppet valve/balance"].si.last, "psi", 0)
    return f"The valve is open, and would vent a pipe to {balance}."

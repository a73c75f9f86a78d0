"""The engine machine's traces, and the instruments that it has met, as those traces tell them."""

from collections.abc import Callable, Sequence
from functools import lru_cache, partial
from typing import NamedTuple

from railway import Trace, Traces
from railway.core.faults import fault_traces
from railway.core.trace import INSTANT, Named, Points
from railway.core.units import Vector
from rowell.machines import engine
from rowell.machines.engine import Linkage, Loads, Pose
from rowell.machines.instrument import SIDES
from rowell.names import OUT_IN

CREEP = 0.5  # m/s: a slower passage is drawn as if at this speed
_MET = ("none", *SIDES)
_MEASURES = {"place": "ft", "offered": "in", "height": "in", "speed": "mph"}
_POSE = {
    "locking plate/lift": ("lift", "in"),
    "locking plate/force": ("lifting", "lb"),
    "locking dogs/travel": ("dogs", "in"),
    "locking dogs/thrust": ("thrust", "lb"),
    "lugs/force": ("lugs", "lb"),
    "plunger plate/rise": ("rise", "in"),
    "valve lever/fall": ("fall", "in"),
    "valve lever/force": ("lever", "lb"),
    "heavy spring/expansion": ("expansion", "in"),
    "heavy spring/force": ("spring", "lb"),
    "collar/force": ("collar", "lb"),
    "poppet valve/lift": ("poppet", "in"),
    "poppet valve/air force": ("air", "lb"),
    "poppet valve/seat force": ("seat", "lb"),
}


class Encounter(NamedTuple):
    """At `time` (s) the plates cross a crest at `place` (m), at `speed` (m/s).

    Its crank holds it at `offered` (m), and they find it at `height` (m).
    """

    time: float
    name: str
    place: float
    offered: float
    height: float
    speed: float


class Push(NamedTuple):
    """A force (N) or a lift (m) that grows evenly from `start`, and is gone at `end` (s)."""

    start: float
    peak: float
    end: float
    size: float


class EngineHistory(NamedTuple):
    """What has been done to an engine machine, and the `states` that it has taken."""

    states: list[tuple[float, Linkage]]
    met: list[Encounter]
    in_hand: list[tuple[float, bool]]
    pulls: list[Push]
    blows: list[Push]
    lifts: list[Push]


def engine_traces(history: EngineHistory, pipe: Trace, charged: float) -> Named:
    """Each "part/quantity" and its trace, on a `pipe` that is fed to `charged` (Pa).

    Those of "instrument" tell of the last one met.
    """
    states = history.states

    def position(names: Sequence[str], read: Callable[[Linkage], bool]) -> Trace:
        return Trace.of_states(states, names, read)

    def balance(now: Linkage) -> float:
        return now.holds() if now.holds() < charged else now.balance()

    yield from _last_met(history.met)
    yield "locking dogs/position", position(OUT_IN, lambda now: now.dogs_in)
    yield "plunger plate/position", position(("risen", "held"), lambda now: now.plunger_held)
    yield "poppet valve/position", position(("shut", "open"), lambda now: now.holds() < charged)
    yield "hand lever/position", Trace.of_states(history.in_hand, ("idle", "in hand"))
    yield "poppet valve/balance", Trace.steps(states, "psi", balance)
    yield "lock plate springs/force", Trace.steps(states, "lb", lambda now: now.lock_springs)
    yield from _solved(history, pipe)
    if states[-1][1].faults:
        how = engine.PARTS
        yield from fault_traces(
            [(time, frozenset((p, how[p]) for p in now.faults)) for time, now in states]
        )


def _solved(history: EngineHistory, pipe: Trace) -> Named:
    """Every travel and force, from the loads at each instant."""
    states = history.states
    number = Trace.steps([(time, n) for n, (time, _) in enumerate(states)], "count", float)
    pull, blow = (Trace.through(partial(_points, x), "lb") for x in (history.pulls, history.blows))
    lift = Trace.through(partial(_points, history.lifts), "in")

    @lru_cache(maxsize=4096)
    def pose(state: float, *loads: float) -> Pose:
        return states[int(state)][1].solve(Loads(*loads))

    def read(field: str, *columns: Vector) -> list[float]:
        rows = zip(*(column.tolist() for column in columns), strict=True)
        return [getattr(pose(*row), field) for row in rows]

    yield from (("hand lever/force", pull), ("plunger plate/blow", blow))
    for name, (field, unit) in _POSE.items():
        yield name, Trace.combine(partial(read, field), [number, pipe, pull, blow, lift], unit)


def _points(pushes: Sequence[Push]) -> Points:
    """Each rise is in many steps, since what it moves does not follow it in a straight line."""
    points = [(0.0, 0.0)]
    for start, peak, end, size in pushes:
        start = max(start, 0.0)
        # One that ends at its peak is read an instant before, since a jump shows its later side.
        peak = max(min(peak, end - INSTANT), start)
        points += [(start + (peak - start) * k / 32, size * k / 32) for k in range(33)]
        points.append((end, 0.0))
    times, sizes = zip(*sorted(points, key=lambda point: point[0]), strict=True)
    return times, sizes


def _last_met(met: Sequence[Encounter]) -> Named:
    def history() -> list[tuple[float, Encounter]]:
        return [(each.time, each) for each in (Encounter(0.0, "none", 0.0, 0.0, 0.0, 0.0), *met)]

    def counted() -> list[tuple[float, int]]:
        return [(time, number) for number, (time, _) in enumerate(history())]

    def measure(field: str) -> Trace:
        return Trace.steps(history, _MEASURES[field], lambda each: getattr(each, field))

    yield "instrument/count", Trace.steps(counted, "count", float)
    yield "instrument/name", Trace.of_states(history, _MET, lambda each: each.name)
    yield from ((f"instrument/{field}", measure(field)) for field in _MEASURES)


def encounters(traces: Traces) -> list[Encounter]:
    """Each instrument that a train has met, in SI, from that train's `traces`."""
    times = traces["instrument/count"].times[1:]
    names = (_MET[int(number)] for number in traces["instrument/name"].sample(times))
    measures = (traces[f"instrument/{field}"].si.sample(times).tolist() for field in _MEASURES)
    return [Encounter(*row) for row in zip(times.tolist(), names, *measures, strict=True)]

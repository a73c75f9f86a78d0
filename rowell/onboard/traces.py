"""The engine machine's traces, and the instruments that it has met, as those traces tell them."""

from collections.abc import Callable, Sequence
from typing import NamedTuple

from railway import Settings, Trace, Traces
from railway.core.events import at
from railway.core.faults import fault_traces
from railway.core.trace import Named, Points
from rowell.machines import engine
from rowell.machines.engine import EngineMachineState
from rowell.machines.instrument import SIDES
from rowell.names import OUT_IN

CREEP = 0.5  # m/s: a slower passage is drawn as if at this speed
States = Sequence[tuple[float, EngineMachineState]]
_MET = ("none", *SIDES)
_MEASURES = {"place": "ft", "offered": "in", "height": "in", "speed": "mph"}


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


def engine_traces(s: Settings, states: States, met: Sequence[Encounter]) -> Named:
    """Each "part/quantity" and its trace. Those of "instrument" tell of the last one met."""

    def position(names: Sequence[str], read: Callable[[EngineMachineState], bool]) -> Trace:
        return Trace.of_states(states, names, read)

    yield "locking plate/lift", Trace.through(lambda: _lift(s, states, met), "in")
    yield "locking dogs/position", position(OUT_IN, lambda now: now.dogs_in)
    yield "plunger plate/position", position(("risen", "held"), lambda now: now.plunger_held)
    yield "poppet valve/position", position(("shut", "open"), lambda now: now.valve_open)
    yield "poppet valve/balance", Trace.steps(states, "psi", lambda now: now.balance(s))
    yield "lock plate springs/force", Trace.steps(states, "lb", lambda now: now.lock_springs(s))
    yield from _last_met(met)
    if states[-1][1].faults:
        how = engine.PARTS
        yield from fault_traces(
            [(time, frozenset((p, how[p]) for p in now.faults)) for time, now in states]
        )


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


def _lift(s: Settings, states: States, met: Sequence[Encounter]) -> Points:
    """The locking plate rides up one bar and down the other, as far as frees the dogs."""
    low, points = s["locking_plate_height"], [(0.0, 0.0)]
    for each in met:
        if each.height > low and at(states, each.time).lifts(s):
            lift = min(each.height, engine.tripping_height(s)) - low
            reach = s["instrument_bar_length"] * (1 - low / each.height)
            lasts = reach / max(abs(each.speed), CREEP)
            points += [(max(each.time - lasts, 0), 0), (each.time, lift), (each.time + lasts, 0)]
    times, lifts = zip(*sorted(points), strict=True)
    return times, lifts


def encounters(traces: Traces) -> list[Encounter]:
    """Each instrument that a train has met, in SI, from that train's `traces`."""
    times = traces["instrument/count"].times[1:]
    names = (_MET[int(number)] for number in traces["instrument/name"].sample(times))
    measures = (traces[f"instrument/{field}"].si.sample(times).tolist() for field in _MEASURES)
    return [Encounter(*row) for row in zip(times.tolist(), names, *measures, strict=True)]

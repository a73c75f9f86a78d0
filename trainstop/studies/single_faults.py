"""Every part of a system broken in turn, in each way that its model offers."""

import math
from collections.abc import Sequence
from functools import cache
from typing import Any

from railway.circuits.live import Solver, keeping
from railway.core.units import FOOT, MILE, show
from railway.simulation.record import Record, at
from railway.simulation.simulation import Simulation
from trainstop import registry
from trainstop.scenario.scenario import Scenario, load
from trainstop.studies import approaches
from trainstop.studies import proving_ground as g
from trainstop.studies.approaches import Fault, Seen

NEAR = 200 * FOOT  # places closer than this count as the same
_RANK = {"stop": 0, "dark": 0, "L": 0, "caution": 1, "M": 1, "clear": 2, "H": 2}
_VISIBLE = ("acknowledged", "automatic-application", "release-permitted")
_READ = ("light", "inductor-test", "ramp-test")
_SOLVERS: dict[str, Solver] = {}


def parts_of(scenario: Scenario, train: str, signal: int = 0) -> dict[Fault, bool]:
    """Each fault of one engine and one signal, and whether its part is one that we inferred."""
    made = Simulation(scenario._spec, scenario._system)
    boards = {"engine": made.trains[train].faults}
    if signal < len(made.signals):
        boards["signal"] = made.signals[signal].faults
    return {
        Fault(place, part, fault): part in inferred
        for place, board in boards.items()
        for inferred in [board.inferred()]
        for part, faults in board.parts().items()
        for fault in faults
    }


@cache
def catalogue(system: str) -> dict[Fault, bool]:
    scenario = Scenario(approaches.scenario(system, "caution", "engine"))
    return parts_of(scenario, g.NAME, approaches.signal_number("caution"))


def _cab_shows(seen: Seen, place: float) -> int:
    """With two lights lit, a man goes by the lower."""
    shown = at([(-math.inf, "clear"), *seen.indications], place)
    return _RANK.get(shown, _RANK.get(shown[-1:], 0))


def _cab_differs(sound: Seen, faulty: Seen, way: int) -> bool:
    """Whether the cab anywhere shows more (+1) or less (-1) than it should, for some distance."""
    places = [place + NEAR for place, _ in (*sound.indications, *faulty.indications)]
    reached = min(sound.reached, faulty.reached)
    return any(
        all(way * (_cab_shows(faulty, x) - _cab_shows(sound, x)) > 0 for x in (end - NEAR / 2, end))
        for end in places
        if end < reached
    )


def _signal_differs(sound: Seen, faulty: Seen, number: int, way: int) -> str:
    was, now = sound.aspects[number], faulty.aspects[number]
    return f"the signal shows {now}, not {was}" if way * (_RANK[now] - _RANK[was]) > 0 else ""


def _lost(sound: Seen, faulty: Seen, signal: int) -> str:
    """How protection is lost on a restrictive approach, if it is."""
    if faulty.impact > sound.impact + 0.5:
        return f"the train collides at {show(faulty.impact, 'mph', 0)}"
    if faulty.applied_at > sound.applied_at + NEAR and faulty.reached > sound.applied_at + NEAR:
        late = faulty.applied_at - sound.applied_at
        return (
            f"the brakes apply {show(late, 'ft', 0)} late" if late < math.inf else "no brakes apply"
        )
    if faulty.reached > sound.stopped_at + NEAR:
        return f"the train runs {show(faulty.reached - sound.stopped_at, 'ft', 0)} farther"
    if _cab_differs(sound, faulty, +1):
        return "the cab shows a less restrictive indication"
    # A signal that the train never came to may be at danger only for want of an approach.
    near = faulty.reached > g.SIGNALS[signal] * MILE <= sound.reached
    return _signal_differs(sound, faulty, signal, +1) if near else ""


def _needless(sound: Seen, faulty: Seen, signal: int) -> str:
    """How a train is needlessly stopped or restricted, if it is."""
    if faulty.applications > sound.applications:
        return "the brakes apply needlessly"
    if faulty.reached < sound.reached - NEAR:
        return "the train is stopped" if faulty.stopped_at < math.inf else "the train is slowed"
    if _cab_differs(sound, faulty, -1):
        return "the cab shows a more restrictive indication"
    return _signal_differs(sound, faulty, signal, -1) or _signal_differs(
        sound, faulty, signal - 1, -1
    )


def _try(system: str, fault: Fault, approach: str) -> str:
    faulty = approaches.seen(g.tried(approaches.scenario(system, approach, fault.place, fault)))
    judge = _lost if approach in approaches.RESTRICTIVE else _needless
    sound = approaches.sound(system, approach, fault.place)
    return judge(sound, faulty, approaches.signal_number(approach))


def protection_lost(
    system: str, fault: Fault, tried: Sequence[str] = approaches.RESTRICTIVE
) -> tuple[str, str] | None:
    """The first restrictive approach on which it is lost, and how."""
    with keeping(_SOLVERS):
        return next(((a, how) for a in tried if (how := _try(system, fault, a))), None)


def _effect(system: str, fault: Fault) -> tuple[str, str, str]:
    if lost := protection_lost(system, fault):
        return "wrong-side", *lost
    for approach in ("clear", "alert"):
        if how := _try(system, fault, approach):
            return "right-side", approach, how
    return "latent", "caution", "nothing shows"


def _noticed(record: Record) -> list[tuple[float, str]]:
    """What a man making a test could see or hear."""
    return [
        (e.time, e.kind if e.kind in _VISIBLE else e.detail.partition(":")[0])
        for e in record.events
        if e.kind in (*_VISIBLE, *_READ) or approaches.is_lamp(e)
    ]


@cache
def _test(name: str) -> tuple[Scenario, list[tuple[float, str]]]:
    """With any fault that it was written to show left out."""
    written = load(name)
    test = written.with_changes(
        event=[each for each in written._table.get("event", ()) if each["do"] != "fault"]
    )
    return test, _noticed(test._simulate())


def _reveals(name: str, fault: Fault) -> bool:
    test, usual = _test(name)
    spec = test._spec
    # A test of the engine may pass a signal, but is not made at every one.
    if fault.place == "signal" and not any(o.do in test._system.line_actions for o in spec.actions):
        return False
    where = f"{spec.line.signals[0]} m" if spec.line.signals else ""
    events = [fault.event("0 s", spec.trains[0].name, where), *test._table["event"]]
    if fault not in parts_of(test, spec.trains[0].name):
        return False
    found = _noticed(test.with_changes(event=events)._simulate())
    return len(found) != len(usual) or any(
        what != same or abs(time - then) > 3
        for (time, what), (then, same) in zip(found, usual, strict=True)
    )


def _revealed_by(system: str, fault: Fault) -> str:
    known = registry.SYSTEMS[system]
    tests = [f"{known.package}/{name}" for name in known.routine_tests]
    none = "none of its tests" if tests else "its source gives no test"
    return next((name for name in tests if _reveals(name, fault)), none)


def row(system: str, fault: Fault) -> dict[str, Any]:
    with keeping(_SOLVERS):
        effect, approach, how = _effect(system, fault)
        revealed_by = None if effect == "right-side" else _revealed_by(system, fault)
    return {
        "part": fault.part,
        "fault": fault.fault,
        "effect": effect,
        "scenario": f"fault/{system}/{approach}/{'/'.join(fault)}",
        "place": fault.place,
        "detail": how,
        "revealed_by": revealed_by,
        "inferred": catalogue(system)[fault],
    }

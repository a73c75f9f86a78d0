"""Every part of a system broken in turn, in each way that its model offers."""

import math
from collections.abc import Sequence
from functools import cache
from typing import Any

from railway.core.aspects import ASPECTS
from railway.core.events import at
from railway.core.units import FOOT, MILE, show
from trainstop import registry
from trainstop.scenario.checking import Checked, check
from trainstop.studies import approaches
from trainstop.studies import proving_ground as g
from trainstop.studies.approaches import SOLVERS, Fault, Seen
from trainstop.studies.claims import bundled

NEAR = 200 * FOOT  # places closer than this count as the same
_VISIBLE = ("acknowledged", "automatic-application", "release-permitted")


def parts_of(scenario: Checked, train: str, signal: int = 0) -> dict[Fault, bool]:
    """Each fault of one engine and one signal, and whether its part is one that we inferred."""
    made = scenario.simulation(SOLVERS)
    boards = {"engine": made.trains[train].train.faults}
    if signal < len(made.wayside.signals):
        boards["signal"] = made.wayside.signals[signal].faults
    return {
        Fault(place, part, fault): part in inferred
        for place, board in boards.items()
        for inferred in [board.inferred()]
        for part, faults in board.parts().items()
        for fault in faults
    }


@cache
def catalogue(system: str) -> dict[Fault, bool]:
    """Each fault of a system, and whether its part is one that we inferred."""
    scenario = check(approaches.scenario(system, "caution", "engine"))
    return parts_of(scenario, g.NAME, approaches.signal_number("caution"))


def _cab_differs(sound: Seen, faulty: Seen, way: int) -> bool:
    """Whether the cab anywhere shows more (+1) or less (-1) than it should, for some distance."""
    places = [place + NEAR for place, _ in (*sound.indications[1:], *faulty.indications[1:])]
    reached = min(sound.reached, faulty.reached)
    return any(
        all(
            way * (at(faulty.indications, x) - at(sound.indications, x)) > 0
            for x in (end - NEAR / 2, end)
        )
        for end in places
        if end < reached
    )


def _signal_differs(sound: Seen, faulty: Seen, number: int, way: int) -> str:
    was, now = sound.aspects[number], faulty.aspects[number]
    ranks = {str(aspect): rank for rank, aspect in enumerate(ASPECTS)}
    return f"the signal shows {now}, not {was}" if way * (ranks[now] - ranks[was]) > 0 else ""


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
    faulty = approaches.seen(approaches.scenario(system, approach, fault.place, fault))
    judge = _lost if approach in approaches.RESTRICTIVE else _needless
    sound = approaches.sound(system, approach, fault.place)
    return judge(sound, faulty, approaches.signal_number(approach))


def protection_lost(
    system: str, fault: Fault, tried: Sequence[str] = approaches.RESTRICTIVE
) -> tuple[str, str] | None:
    """The first restrictive approach on which it is lost, and how."""
    return next(((a, how) for a in tried if (how := _try(system, fault, a))), None)


def _effect(system: str, fault: Fault) -> tuple[str, str, str]:
    if lost := protection_lost(system, fault):
        return "wrong-side", *lost
    for approach in ("clear", "alert"):
        if how := _try(system, fault, approach):
            return "right-side", approach, how
    return "latent", "caution", "nothing shows"


def _noticed(test: Checked) -> list[tuple[float, str]]:
    """What a man making a test could see or hear."""
    return [
        (e.time, e.kind if e.kind in _VISIBLE else e.detail.partition(":")[0])
        for e in test.simulate(SOLVERS).events
        if e.kind in (*_VISIBLE, *test.system.test_readings) or approaches.is_lamp(e, test.system)
    ]


@cache
def _test(name: str) -> tuple[Checked, list[tuple[float, str]]]:
    """With any fault that it was written to show left out."""
    events = bundled(name).table.get("event", ())
    test = bundled(name, event=[each for each in events if each["do"] != "fault"])
    return test, _noticed(test)


def _reveals(name: str, fault: Fault) -> bool:
    test, usual = _test(name)
    spec = test.spec
    # A test of the engine may pass a signal, but is not made at every one.
    if fault.place == "signal" and not any(o.do in test.system.line_actions for o in spec.actions):
        return False
    where = f"{spec.line.signals[0]} m" if spec.line.signals else ""
    events = [fault.event("0 s", spec.trains[0].name, where), *test.table["event"]]
    if fault not in parts_of(test, spec.trains[0].name):
        return False
    found = _noticed(check({**test.table, "event": events}))
    return len(found) != len(usual) or any(
        what != same or abs(time - then) > 3
        for (time, what), (then, same) in zip(found, usual, strict=True)
    )


def _revealed_by(system: str, fault: Fault) -> str:
    known = registry.system_named(system)
    tests = [f"{registry.package_of(system)}/{name}" for name in known.routine_tests]
    none = "none of its tests" if tests else "its source gives no test"
    return next((name for name in tests if _reveals(name, fault)), none)


def row(system: str, fault: Fault) -> dict[str, Any]:
    """One fault's effect, and the test that reveals it."""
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

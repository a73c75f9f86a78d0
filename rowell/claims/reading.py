"""What the claims about the machines have in common."""

from typing import Any

from railway import Record, Runner, Settings, Traces, show
from railway.core.units import MPH
from rowell.experiments.bench import MachineBench
from rowell.machines import engine
from rowell.machines.readings import state_of
from rowell.onboard.traces import Encounter, encounters

PLANS = ("duplicate", "single")


def in_force(run: Runner, **equipment: object) -> Settings:
    """The settings of a plain line, with more `equipment`."""
    return run("rowell/duplicate-clear", duration="1 s", equipment=equipment).spec.settings


def bench(run: Runner, **equipment: object) -> MachineBench:
    """A power machine with those settings."""
    return MachineBench(in_force(run, **equipment))


def first_signal(record: Record) -> Traces:
    """The traces of its circuit and its machines."""
    return record.signals[0].traces


def setback(record: Record) -> float:
    """From the express's pilot back to its plates (m)."""
    return engine.setback(record.spec.settings, record.trains["express"].spec.consist)


def met(record: Record) -> list[Encounter]:
    """The instruments that the express met."""
    return encounters(record.trains["express"].traces)


def heights(record: Record) -> str:
    """How high it found each, in words."""
    return ", ".join(f"{e.name} at {show(e.height, 'in', 2)}" for e in met(record)) or "none met"


def tripped_at(record: Record) -> str | None:
    """The instrument that applied the brakes."""
    times = [event.time for event in record.of_kind("automatic-application", "express")]
    return next((each.name for each in met(record) if each.time in times), None)


def at_speed(run: Runner, name: str, speed: float, **changes: Any) -> Record:
    """With the express at `speed` (m/s), for long enough to pass the first signal."""
    train = {"express": {"speed": f"{speed / MPH:.4f} mph"}}
    return run(f"rowell/{name}", train=train, duration=f"{1100 / speed:.1f} s", **changes)


def fault(part: str, how: str = "broken", when: str = "0 s") -> dict[str, str]:
    """An event that breaks a part of the first signal."""
    return {"when": when, "do": "fault", "part": part, "fault": how, "where": "1 mi"}


def shown(on: MachineBench, way: str = "west") -> str:
    """A signal's aspect, as the bench now stands."""
    return state_of(on.traces, f"{way} signal/aspect")


def position(on: MachineBench, part: str) -> str:
    """A part's position, as the bench now stands."""
    return state_of(on.traces, f"{part}/position")

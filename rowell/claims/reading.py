"""What the claims about the machines have in common."""

from typing import Any

from railway.claims import Runner
from railway.core.parameters import Settings
from railway.core.units import MPH, show
from railway.simulation.record import Record
from rowell.experiments.bench import Bench
from rowell.machines import power
from rowell.onboard.equipment import Passage
from rowell.wayside.power_machine import LocationRecord

PLANS = ("duplicate", "single")


def in_force(run: Runner, **equipment: object) -> Settings:
    return run("rowell/duplicate-clear", duration="1 s", equipment=equipment).spec.settings


def bench(run: Runner, **equipment: object) -> Bench:
    return Bench(in_force(run, **equipment))


def place(record: Record) -> LocationRecord:
    """The first signal's machines."""
    location: LocationRecord = getattr(record.wayside, "locations", record.wayside)[0]
    return location


def passages(record: Record) -> tuple[Passage, ...]:
    return tuple(record.trains["express"].onboard.passages)


def heights(record: Record) -> str:
    return ", ".join(f"{p.name} at {show(p.met, 'in', 2)}" for p in passages(record)) or "none met"


def tripped_at(record: Record) -> str | None:
    """The instrument that applied the brakes."""
    times = [event.time for event in record.of_kind("automatic-application", "express")]
    return next((each.name for each in passages(record) if each.time in times), None)


def at_speed(run: Runner, name: str, speed: float, **changes: Any) -> Record:
    """With the express at `speed` (m/s), for long enough to pass the first signal."""
    train = {"express": {"speed": f"{speed / MPH:.4f} mph"}}
    return run(f"rowell/{name}", train=train, duration=f"{1100 / speed:.1f} s", **changes)


def fault(part: str, how: str = "broken", when: str = "0 s") -> dict[str, str]:
    """An event that breaks a part of the first signal."""
    return {"when": when, "do": "fault", "part": part, "fault": how, "where": "1 mi"}


def shown(on: Bench, way: str = "west") -> str:
    return power.aspect(on.works, way)


def began(location: LocationRecord, part: str) -> list[float]:
    """The times (s) at which a part set off."""
    return [time for time, _ in location.travels[part][1:]]

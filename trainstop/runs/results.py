"""A record in period units: result format 1, and a summary in words."""

from collections.abc import Iterable, Iterator
from typing import Any

import numpy as np

from railway.core.events import Event
from railway.core.units import FOOT, MPH, PSI, Vector, show
from railway.simulation.record import Record, TrainRecord

FORMAT = 1
EVENT_COLUMNS = ["time_s", "train", "position_ft", "speed_mph", "kind", "detail"]


def _rounded(value: float, digits: int) -> float:
    return round(float(value), digits) + 0.0


def event_row(e: Event) -> dict[str, Any]:
    """In seconds, feet and mph."""
    place, speed = _rounded(e.position / FOOT, 1), _rounded(e.speed / MPH, 2)
    values = _rounded(e.time, 4), e.train, place, speed, e.kind, e.detail
    return dict(zip(EVENT_COLUMNS, values, strict=True))


def event_rows(record: Record) -> list[dict[str, Any]]:
    """Each event, likewise."""
    return [event_row(event) for event in record.events]


def running_times(train: TrainRecord) -> Vector:
    """The instants (s) that draw a train's motion and air, for as long as it is on the line."""
    times = np.union1d(train.traces["train/position"].times, train.traces["engine/pipe"].times)
    return times.compress((times >= train.appeared) & (times <= train.ended))


def _train(train: TrainRecord) -> dict[str, float]:
    charged = train.spec.consist.pipe_pressure
    return {
        "position_ft": _rounded(train.position(train.ended) / FOOT, 1),
        "speed_mph": _rounded(train.speed(train.ended) / MPH, 2),
        "brake_pipe_psi": _rounded(charged / PSI, 2),
        "max_reduction_psi": _rounded(train.reduction / PSI, 2),
    }


def result(record: Record, system: str) -> dict[str, Any]:
    """Result format 1, in the units that its keys name."""
    return {
        "format": FORMAT,
        "system": system,
        "outcome": record.outcome,
        "events": event_rows(record),
        "trains": {name: _train(train) for name, train in record.trains.items()},
    }


def _sentences(record: Record, name: str) -> Iterator[str]:
    if whistles := len(record.of_kind("acknowledged", name)):
        yield f"acknowledged {'once' if whistles == 1 else f'{whistles} times'}"
    if applications := record.of_kind("automatic-application", name):
        first = applications[0]
        yield f"automatic application at {show(first.speed, 'mph', 0)} ({first.detail})"
        stops = [e for e in record.of_kind("stopped", name) if e.time > first.time]
        if stops and first.speed:
            run, took = abs(stops[0].position - first.position), stops[0].time - first.time
            yield f"stopped {show(run, 'ft', 0)} and {show(took, 's', 0)} later"
        freed = (e for e in record.of_kind("released", name) if e.time > first.time)
        if (release := next(freed, None)) and release.speed:
            yield f"brakes released at {show(abs(release.speed), 'mph', 0)}"
    train = record.trains[name]
    if collisions := record.of_kind("collision", name):
        yield collisions[0].detail
    elif train.left_at is not None:
        yield f"left the line at {show(abs(train.left_at), 'mph', 0)}"
    elif train.appeared > record.spec.duration:
        yield "never departed"
    else:
        speed, place = train.speed(train.ended), show(train.position(train.ended), "mi", 2)
        moving = f"{'rolling back ' * (speed < 0)}at {show(abs(speed), 'mph', 0)}"
        yield f"ends at {place}, {moving if speed else 'standing'}"


def summary(record: Record, trains: Iterable[str]) -> str:
    """What became of each of `trains`, a line to each."""
    return "\n".join(f"{name}: {'; '.join(_sentences(record, name))}." for name in trains)

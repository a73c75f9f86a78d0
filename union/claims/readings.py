"""Short ways to change a scenario, and to read what befell the train named "express"."""

import math
from typing import Any

from railway.core.events import Event
from railway.core.units import show
from railway.simulation.record import Record
from union.record import Reading, reading

EXPRESS, APPLICATION = "express", "automatic-application"
# In each of these a freight stands beyond the signal at 3 mi, so that at 1.5 mi is at caution.
MISSED, ALERT = "union/missed-acknowledgment", "union/alert-engineman"
REFLEX, POINTS = "union/reflex-acknowledgment", "union/a-and-b-points"
A_POINT, B_POINT = "union/asleep-at-the-a-point", "union/asleep-at-the-b-point"
NOTHING = Event(math.nan, None, math.nan, math.nan, "", "nothing", "")

Table = dict[str, Any]


def does(when: str, do: str, **more: str) -> Table:
    return {"when": when, "train": EXPRESS, "do": do, **more}


def breaks(when: str, part: str, fault: str) -> Table:
    return does(when, "fault", part=part, fault=fault)


def express(**changes: object) -> Table:
    return {EXPRESS: changes}


def alone(**changes: object) -> Table:
    """With the freight taken away, so that every signal is clear."""
    return {EXPRESS: changes, "freight": None}


def event(record: Record, kind: str, detail: str | None = None, after: float = -1.0) -> Event:
    """The first such. If there is none its figures are NaN, so every comparison fails."""
    found = (e for e in record.of_kind(kind, EXPRESS) if e.time >= after)
    return next((e for e in found if detail in (None, e.detail)), NOTHING)


def happens(record: Record, kind: str) -> bool:
    return event(record, kind) is not NOTHING


def lights(record: Record, train: str = EXPRESS) -> list[str]:
    return [each.detail for each in record.of_kind("indication", train)]


def shown(record: Record, train: str = EXPRESS) -> str:
    return ", then ".join(lights(record, train))


def meters(record: Record, time: float) -> Reading:
    return reading(record.trains[EXPRESS], time)


def amps(current: complex) -> str:
    return f"{abs(current):.2f} A"


def mph(speed: float) -> str:
    return show(speed, "mph", 1)


def feet(distance: float) -> str:
    return show(distance, "ft", 0)


def seconds(time: float) -> str:
    return show(time, "s", 1)

"""Readings that claims take from a record."""

import math

from railway.core.events import Event
from railway.core.units import show
from railway.simulation.record import Record


def first(record: Record, kind: str, detail: str | None = None) -> Event | None:
    """The first event of a kind, with this `detail` if one is given."""
    return next((e for e in record.of_kind(kind) if detail in (None, e.detail)), None)


def when(record: Record, kind: str, detail: str | None = None) -> float:
    """The time (s) of the first such event. NaN if there is none, so every comparison fails."""
    event = first(record, kind, detail)
    return event.time if event else math.nan


def applied(record: Record) -> bool:
    """Whether a device applied the brakes."""
    return bool(record.of_kind("automatic-application"))


def details(record: Record, kind: str) -> list[str]:
    """The detail of each event of a kind, in order."""
    return [event.detail for event in record.of_kind(kind)]


def story(record: Record) -> str:
    """What the device did, in a clause."""
    event = first(record, "automatic-application")
    return f"brakes applied at {show(event.speed, 'mph', 0)}" if event else "no application"

"""How closely one train can follow another at line speed, and never be checked."""

from typing import Any

from railway.core.roots import bisect
from railway.core.units import MILE, MPH
from trainstop.studies import proving_ground as g
from trainstop.studies.proving_ground import TomlTable

LONGEST = 1024  # s


def _following(system: str, seconds: int) -> TomlTable:
    trains = [g.train("alert", 0, name="leader"), g.train("alert", 0, depart=f"{seconds} s")]
    title = f"Two trains at {g.SPEED:g} mph, {seconds} s apart: {system}"
    return g.table(system, title, trains, minutes=seconds / 60 + 12)


def _unchecked(system: str, seconds: int) -> bool:
    record = g.tried(_following(system, seconds))
    train = record.trains[g.NAME]
    departed = g.first(record, "departed")
    if departed is None or departed.time != seconds:
        return False
    slowest = train.traces["train/speed"].between(seconds, train.ended).min
    return not g.first(record, "brake-valve", "automatic-application") and slowest > g.SPEED - 0.1


def shortest(system: str) -> int | None:
    """In whole seconds, from head end to head end. None if even a lone train is checked."""
    if not _unchecked(system, LONGEST):
        return None
    return round(bisect(lambda seconds: _unchecked(system, round(seconds)), LONGEST, 0, 1))


def scenario(system: str) -> TomlTable:
    """The table of two trains at the shortest headway."""
    return _following(system, shortest(system) or LONGEST)


def row(system: str) -> dict[str, Any]:
    """One system's headway, in seconds, miles and trains an hour."""
    seconds = shortest(system)
    return {
        "system": system,
        "headway_s": seconds,
        "apart_mi": seconds and round(seconds * g.SPEED * MPH / MILE, 2),
        "trains_an_hour": seconds and round(3600 / seconds, 1),
        "scenario": f"headway/{system}",
    }

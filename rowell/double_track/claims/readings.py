"""Readings that these claims take from a record."""

import math
from collections.abc import Mapping
from itertools import pairwise
from typing import Any

from railway.circuits.explain import listed
from railway.claims import Runner
from railway.core.parameters import Settings
from railway.simulation.record import Record


def settings(run: Runner, name: str, **equipment: object) -> Settings:
    return run(name, duration="1 s", equipment=equipment).spec.settings


def moved(record: Record, name: str, up: bool, signal: int = 0) -> float:
    """When (s) a relay or contact first went up, or down. NaN if never, so comparisons fail."""
    steps = pairwise(record.signals[signal].conditions)
    times = (t for (_, a), (t, b) in steps if name in a.up ^ b.up and (name in b.up) == up)
    return next(times, math.nan)


def shown(record: Record, signal: int = 0) -> list[str]:
    return [aspect for _, aspect in record.signals[signal].aspects]


def showing(found: Mapping[str, str], aspect: str) -> list[str]:
    return [section for section in found if found[section] == aspect]


def told(names: list[str]) -> str:
    return listed(names) or "none"


def fault(part: str, how: str, where: str = "1 mi") -> list[dict[str, Any]]:
    return [{"when": "0 s", "where": where, "do": "fault", "part": part, "fault": how}]

"""What the claims share: the sections of Morgan's index, and readings of a run of the plan."""

import math
from typing import Any

from railway.claims import Runner
from railway.core.aspects import Aspect
from railway.simulation.record import Record
from rowell.single_track.plan import Face, wheels

DEFINITION = "Automatic train control, Definition of"
TRACK_RELAY = "Relays, Direct current track"
REVERSING_RELAY = "Relays, Direct current reversing"
UNSET_RELAY = "Relays, Direct current unset"
SINGLE_TRACK = "Single track circuits"
WEST_1, EAST_4 = Face(1, "west"), Face(4, "east")


def plate(run: Runner, name: str, **changes: Any) -> Record:
    return run(f"rowell/plate-15-{name}", **changes)


def east_bound(run: Runner) -> Record:
    """The one train, run from the other end: as far from signal 4 as it was from signal 1."""
    return plate(run, "one-train", train={1: {"at": "7.75 mi", "toward": "start"}})


def fault(part: str, how: str, when: str = "0 s") -> dict[str, str]:
    return {"when": when, "do": "fault", "where": "1 mi", "part": part, "fault": how}


def first(times: list[float]) -> float:
    """NaN if there is none, so that every comparison fails."""
    return times[0] if times else math.nan


def enters(record: Record, section: str) -> float:
    return first(record.wayside.moves(wheels(section), True))


def leaves(record: Record, section: str) -> float:
    return first(record.wayside.moves(wheels(section), False))


def shows(record: Record, face: Face, aspect: Aspect) -> float:
    """When a signal first changes to an aspect."""
    return first([time for time, shown in record.wayside.aspects(face)[1:] if shown == aspect])


def shown(record: Record, face: Face) -> list[str]:
    return [aspect for _, aspect in record.wayside.aspects(face)]

"""What an engine's equipment did, for drawings and claims to read."""

import math
from dataclasses import dataclass
from typing import NamedTuple

from railway.circuits.netlist import Condition
from railway.circuits.solver import Solver
from railway.core.events import at
from railway.simulation.record import TrainRecord
from union.application import Valves
from union.design import Limits
from union.receiver import Receiver, Sight
from union.relay import Windings


@dataclass(frozen=True)
class EquipmentRecord:
    limits: Limits
    receiver: Receiver
    windings: Windings
    sights: tuple[tuple[float, tuple[Sight, tuple[float, float]]], ...]  # and amplifier's gains
    solver: Solver
    conditions: tuple[tuple[float, Condition], ...]
    indications: tuple[tuple[float, str], ...]
    valves: tuple[tuple[float, Valves], ...]
    pressures: dict[str, tuple[tuple[float, float], ...]]
    spindles: tuple[tuple[float, tuple[float | None, float | None]], ...]
    helper: "EquipmentRecord | None" = None


class Reading(NamedTuple):
    """The currents (A) in the rails, the relay's pull (A), and the way (m) to the feed."""

    axle: complex = 0j
    loop: complex = 0j
    pull: float = 0.0
    to_feed: float = 0.0


def reading(train: TrainRecord, time: float) -> Reading:
    """What meters at a train's receivers and relay would have read at `time` (s)."""
    engine: EquipmentRecord = train.onboard
    if not engine.sights:
        return Reading()
    sight, gains = at(engine.sights, time)
    place = engine.receiver.place(train.position(time))
    axle, loop = engine.receiver.currents(sight, place)
    pull = engine.windings.pull(axle * gains[0], loop * gains[1])
    return Reading(axle, loop, pull, sight.feed - place if sight.feed < math.inf else 0.0)

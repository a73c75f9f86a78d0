"""What each car's triple valve does as a change of pressure reaches it along the pipe.

Air moves at steady rates between limits, so the state of every car at any time is a closed
form, and needs no integration. Pressures are in Pa.
"""

import math
from bisect import bisect_right
from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any, Literal, NamedTuple

import numpy as np

from railway.core.parameters import Settings
from railway.core.units import ATMOSPHERE, Vector
from railway.train.consist import Consist

Kind = Literal["charge", "lap", "vent", "emergency"]


class Air(NamedTuple):
    """Each vehicle's pipe and auxiliary reservoir (gauge), and its cylinder.

    `filled` is the cylinder's air as an absolute pressure at full stroke: the first atmosphere
    of it only pushes the piston out, which is why a light reduction brakes so little.
    """

    pipe: Vector
    auxiliary: Vector
    filled: Vector
    exhausting: Vector  # 1 where the triple valve is in release

    @property
    def cylinder(self) -> Vector:
        return np.maximum(self.filled - ATMOSPHERE, 0.0)


@dataclass(frozen=True, eq=False)
class Wave:
    """One change at the head of the pipe, and how it finds each vehicle on `arrival` (s)."""

    kind: Kind
    floor: float
    start: float
    arrival: Vector
    found: Air
    arrived: float  # at the last vehicle
    settled: float  # after which nothing changes


class Triples:
    """The pipe and triple valves of one consist. Rates are in Pa/s."""

    def __init__(self, consist: Consist, settings: Settings) -> None:
        self.consist = consist
        self.ratio = settings["volume_ratio"]
        self.vent_rate = min(
            settings["service_rate"], settings["exhaust_capacity"] / consist.length
        )
        self.charge_rate = min(
            settings["charging_rate"], settings["charging_capacity"] / consist.length
        )
        self.dump_rate = settings["emergency_rate"]
        self.differential = settings["release_differential"]
        self.service_top = consist.service_cylinder + ATMOSPHERE
        self.emergency_top = consist.service_cylinder * consist.emergency_gain + ATMOSPHERE
        self.fill_rate = self.service_top / consist.service_fill
        self.emergency_fill_rate = self.emergency_top / consist.emergency_fill
        self.exhaust_rate = consist.service_cylinder / consist.release_time
        self.recharge_rate = consist.full_service / consist.recharge_time

    def charged(self) -> Wave:
        """The state of a train that has been running with its brakes off."""
        ones = np.ones(len(self.consist.pipe_distances))
        full = ones * self.consist.pipe_pressure
        return Wave("lap", 0.0, -1.0, -ones, Air(full, full, 0 * ones, ones), -1.0, -1.0)

    def send(self, waves: Sequence[Wave], kind: Kind, floor: float, time: float) -> Wave:
        """The wave that a change at `time` sends after `waves`. Only an emergency overtakes."""
        speed = self.consist.emergency_wave if kind == "emergency" else self.consist.service_wave
        arrival = time + self.consist.pipe_distances / speed
        if kind != "emergency":
            arrival = np.maximum(arrival, waves[-1].arrival)
        found = self._layered(waves, len(waves), arrival, time)
        settled = float((arrival + self._settling(kind, floor, found)).max())
        return Wave(kind, floor, time, arrival, found, float(arrival[-1]), settled)

    def air(self, waves: Sequence[Wave], time: float) -> Air:
        sent = bisect_right(waves, time, key=lambda wave: wave.start)
        return self._layered(waves, sent, time, time)

    def foresee(self, waves: Sequence[Wave], times: Vector) -> Air:
        """A row for each of some rising `times` (s), none of them before the last wave's start."""
        return self._layered(waves, len(waves), times[:, None], times[0])

    def _layered(self, waves: Sequence[Wave], sent: int, time: Any, earliest: float) -> Air:
        """Each vehicle obeys the latest wave that has reached it."""
        first = sent - 1
        while waves[first].arrived > earliest:
            first -= 1
        air = self._under(waves[first], time)
        for wave in waves[first + 1 : sent]:
            reached = wave.arrival <= time
            layers = zip(self._under(wave, time), air, strict=True)
            air = Air(*(np.where(reached, new, old) for new, old in layers))
        return air

    def _under(self, wave: Wave, time: Any) -> Air:
        elapsed = np.maximum(time - wave.arrival, 0.0)
        if wave.kind == "charge":
            return self._charging(wave.found, elapsed)
        if wave.kind == "emergency":
            return self._dumping(wave.found, elapsed)
        return self._venting(wave.found, elapsed, wave.floor if wave.kind == "vent" else math.inf)

    def _venting(self, was: Air, elapsed: Vector, floor: float) -> Air:
        """The reservoir follows the pipe down, into the cylinder, until the two equalise."""
        pipe = np.maximum(was.pipe - self.vent_rate * elapsed, np.minimum(was.pipe, floor))
        applying = pipe < was.auxiliary
        idle = np.maximum(was.pipe - was.auxiliary, 0.0) / self.vent_rate
        idle = np.where(applying, idle, elapsed)
        filled = np.maximum(was.filled - was.exhausting * self.exhaust_rate * idle, 0.0)
        equalised = (was.auxiliary + ATMOSPHERE - filled) * self.ratio / (self.ratio + 1)
        gain = np.minimum(self.ratio * (was.auxiliary - pipe), self.fill_rate * (elapsed - idle))
        gain = np.maximum(np.minimum(gain, np.minimum(equalised, self.service_top - filled)), 0.0)
        return Air(
            pipe, was.auxiliary - gain / self.ratio, filled + gain, was.exhausting * ~applying
        )

    def _dumping(self, was: Air, elapsed: Vector) -> Air:
        """The pipe empties. The cylinder gets its emergency pressure if fully charged."""
        charge = was.auxiliary + ATMOSPHERE + was.filled / self.ratio
        top = self.emergency_top * np.minimum(charge / (self.consist.pipe_pressure + ATMOSPHERE), 1)
        gain = np.maximum(np.minimum(self.emergency_fill_rate * elapsed, top - was.filled), 0.0)
        pipe = np.maximum(was.pipe - self.dump_rate * elapsed, 0.0)
        auxiliary = np.maximum(was.auxiliary - gain / self.ratio, 0.0)
        return Air(pipe, auxiliary, was.filled + gain, 0 * pipe)

    def _release_delay(self, was: Air) -> Vector:
        needed = np.minimum(was.auxiliary + self.differential, self.consist.pipe_pressure)
        return np.maximum(needed - was.pipe, 0.0) / self.charge_rate * (1 - was.exhausting)

    def _charging(self, was: Air, elapsed: Vector) -> Air:
        """Once the pipe is above the reservoir, the cylinder exhausts and the reservoir fills."""
        pipe = np.minimum(was.pipe + self.charge_rate * elapsed, self.consist.pipe_pressure)
        since = elapsed - self._release_delay(was)
        released = np.maximum(since, 0.0)
        auxiliary = np.minimum(
            was.auxiliary + self.recharge_rate * released, np.maximum(pipe, was.auxiliary)
        )
        filled = np.maximum(was.filled - self.exhaust_rate * released, 0.0)
        return Air(pipe, auxiliary, filled, (since >= 0).astype(float))

    def _settling(self, kind: Kind, floor: float, was: Air) -> Vector:
        """A time (s) by which each vehicle has surely finished answering a wave."""
        consist = self.consist
        emptying = was.filled / self.exhaust_rate
        if kind == "emergency":
            return np.maximum(was.pipe / self.dump_rate, consist.emergency_fill)
        if kind == "charge":
            filling = (consist.pipe_pressure - was.auxiliary) / self.recharge_rate
            return np.maximum(
                self._release_delay(was) + np.maximum(filling, emptying),
                (consist.pipe_pressure - was.pipe) / self.charge_rate,
            )
        falling = np.maximum(was.pipe - floor, 0.0) / self.vent_rate * (kind == "vent")
        return falling + np.maximum(consist.service_fill, emptying * was.exhausting)

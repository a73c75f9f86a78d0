"""The head of the brake pipe: the engineman's valve, and the devices that can overrule it."""

import math
from collections.abc import Callable
from typing import Literal, NamedTuple

import numpy as np

from railway.core.clock import Callback, Clock
from railway.core.units import Vector
from railway.train.brake.triples import Air, Kind, Triples

Position = Literal["running", "lap", "service", "emergency"]


class Stroke(NamedTuple):
    """The independent valve takes the engine's cylinder from `was` to `to` (Pa) by `end` (s)."""

    start: float
    end: float
    was: float
    to: float

    def pressure(self, time: float) -> float:
        if time >= self.end:
            return self.to
        return self.was + (self.to - self.was) * (time - self.start) / (self.end - self.start)


class AirBrake:
    """One train's brake. Whichever valve lets out the most air has its way."""

    def __init__(self, triples: Triples, clock: Clock) -> None:
        self.triples, self.clock = triples, clock
        self.waves = [triples.charged()]
        self.position: Position = "running"
        self.on_change: Callable[[Kind, Kind], None] = lambda old, new: None
        self.on_move: list[Callback] = []  # told whenever the engineman's valve is moved
        self.positions: list[tuple[float, Position]] = [(clock.now, "running")]
        self._working = np.ones(len(triples.consist.pipe_distances))
        self.stuck: list[tuple[float, int]] = []
        self._vents: dict[str, float] = {}
        self.strokes: list[Stroke] = []
        self._burst = False
        self._sent: tuple[Kind, float] = ("charge", 0.0)
        self._charge = triples.consist.pipe_pressure
        self._off = True
        self._air_now: tuple[tuple[int, float], Air] | None = None

    @property
    def feeding(self) -> bool:
        return self._sent[0] == "charge"

    @property
    def settled(self) -> float:
        """The time after which no pressure changes."""
        return max(self.waves[-1].settled, self.strokes[-1].end if self.strokes else -math.inf)

    def air(self, time: float) -> Air:
        return self.triples.air(self.waves, time)

    def air_now(self) -> Air:
        """The same, at the present time. It is not worked out again while nothing changes."""
        key = len(self.waves), min(self.clock.now, self.waves[-1].settled)
        if not self._air_now or self._air_now[0] != key:
            self._air_now = key, self.air(self.clock.now)
        return self._air_now[1]

    def cylinders(self, time: float) -> Vector:
        """Each vehicle's cylinder pressure (Pa)."""
        return self.cylinders_of(self.air(time), time)

    def cylinders_of(self, air: Air, time: float) -> Vector:
        """The same, given the `air` at that time (s)."""
        cylinders = air.cylinder * self._working
        if self.strokes:  # a double check valve gives the engine the higher of its two pressures
            cylinders[0] = max(cylinders[0], self.strokes[-1].pressure(time))
        return cylinders

    def foresee(self, times: Vector) -> Vector:
        """A row of `cylinders` for each of some rising times (s), from now on."""
        cylinders = self.triples.foresee(self.waves, times).cylinder * self._working
        if self.strokes:
            own = [self.strokes[-1].pressure(time) for time in times.tolist()]
            cylinders[:, 0] = np.maximum(cylinders[:, 0], own)
        return cylinders

    def is_off(self) -> bool:
        """Whether every shoe is off its wheel, and will stay off."""
        if not self._off and self.feeding and self.clock.now >= self.waves[-1].arrived:
            applying = bool(self.strokes and self.strokes[-1].to)
            self._off = not (applying or self.cylinders(self.clock.now).any())
        return self._off

    def move_valve(self, position: Position) -> None:
        self.position = position
        self.positions.append((self.clock.now, position))
        self._update()
        for listener in self.on_move:
            listener()

    def move_independent(self, applied: bool) -> None:
        """Straight air to the engine's own cylinder, which does not go by way of the pipe."""
        now, triples = self.clock.now, self.triples
        was = self.strokes[-1].pressure(now) if self.strokes else 0.0
        to = triples.consist.service_cylinder * applied
        takes = abs(to - was) / (triples.fill_rate if applied else triples.exhaust_rate)
        self.strokes.append(Stroke(now, now + takes, was, to))
        self._off = self._off and not applied
        self.on_change(self._sent[0], self._sent[0])

    def open_vent(self, device: str, reduction: float) -> None:
        """Cut off the feed, and vent the pipe at the service rate by `reduction` (Pa)."""
        self._vents[device] = reduction
        self._update()

    def close_vent(self, device: str) -> None:
        self._vents.pop(device, None)
        self._update()

    def burst(self) -> None:
        self._burst = True
        self._update()

    def cut_out(self, vehicle: int) -> None:
        """One vehicle's brake fails. The pipe still runs through it."""
        self._working[vehicle] = 0
        self.stuck.append((self.clock.now, vehicle))
        self.on_change(self._sent[0], self._sent[0])

    def _wanted(self) -> tuple[Kind, float]:
        if self._burst or self.position == "emergency":
            return "emergency", 0.0
        reductions = list(self._vents.values())
        if self.position == "service":
            reductions.append(self.triples.consist.full_service)
        if reductions:
            return "vent", max(self._charge - max(reductions), 0.0)
        return ("lap", math.inf) if self.position == "lap" else ("charge", 0.0)

    def _update(self) -> None:
        now = self.clock.now
        if self.feeding:  # a reduction counts from the charge that the reservoirs have reached
            self._charge = float(self.air(now).auxiliary[0])
        (old, _), wanted = self._sent, self._wanted()
        # Quick action, once begun, runs on until the pipe is fed again.
        if wanted == self._sent or (old == "emergency" and wanted[0] != "charge"):
            return
        self._sent = wanted
        self._off = self._off and wanted[0] in ("charge", "lap")
        self.waves.append(self.triples.send(self.waves, *wanted, now))
        self.on_change(old, wanted[0])

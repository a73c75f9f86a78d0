"""The load on each of the selector's dogs, as traces. It is positive toward clear, or upward."""

from collections.abc import Mapping

import numpy as np

from railway import Settings, Trace
from railway.core.events import at
from railway.core.trace import Named
from railway.core.units import Vector
from rowell.machines import loads
from rowell.machines.power import PowerMachineState
from rowell.machines.selector import SHOE_DOGS, SIGNALS
from rowell.machines.travel import JUST_BEFORE, acceleration, instants, place, speed
from rowell.wayside.history import MachineHistory
from rowell.wayside.quadrant_traces import QuadrantTraces


class DogLoads:
    """`quadrants` has each direction's upper-quadrant bars, if there are any."""

    def __init__(
        self,
        history: MachineHistory,
        s: Settings,
        sizes: loads.Loading,
        quadrants: Mapping[str, QuadrantTraces],
    ) -> None:
        self._history, self._s, self._sizes, self._quadrants = history, s, sizes, quadrants

    def __iter__(self) -> Named:
        has_shoe = not self._history.states[0][1].cocking
        for dogs in (*SIGNALS, *SHOE_DOGS * has_shoe):
            yield f"{dogs} dogs/load", self._trace(dogs)

    def _trace(self, dogs: str) -> Trace:
        def values(times: Vector) -> list[float]:
            return [self._load(dogs, time) for time in times.tolist()]

        return Trace.of(values, lambda: self._times(dogs), "lb")

    def _times(self, dogs: str) -> Vector:
        history, bars = self._history, self._quadrants.get(dogs.split()[0])
        jumps = np.union1d(history.states.times, history.springs.times)
        near = np.maximum(np.add.outer(jumps, [-JUST_BEFORE, 0.0, JUST_BEFORE]).ravel(), 0.0)
        moved = history.travels["shoe" if dogs in SHOE_DOGS else f"{dogs} bar"]
        return np.union1d(near, bars.times if bars and dogs in SIGNALS else instants(moved))

    def _load(self, dogs: str, time: float) -> float:
        state = at(self._history.states, time)
        if dogs not in state.selector.engaged:
            return 0.0
        if (jammed := self._jammed(state, dogs, time)) is not None:
            return jammed
        if dogs in SHOE_DOGS:
            sharing = len(state.selector.engaged.intersection(SHOE_DOGS))
            rate = speed(self._history.travels["shoe"], time)
            return self._sizes.shoe(rate, state.faults) / sharing
        bears_nothing = state.faults & {f"{dogs} rod", f"{dogs} board"}
        return 0.0 if bears_nothing else self._board(dogs, time)

    def _jammed(self, state: PowerMachineState, dogs: str, time: float) -> float | None:
        """Its share of the whole spring, if it is among those that stop a shaft that is let go."""
        name = "distant" if "distant" in dogs else "home"
        unit, jammed = state.unit(name), state.selector.jammed(name, state.faults)
        if dogs not in jammed or unit.shaft % 2 or not unit.shaft_is_free(state.faults):
            return None
        cylinder = getattr(at(self._history.springs, time), name)
        sense = (-1 if unit.shaft else 1) * (-1 if dogs == "east shoe" else 1)
        return sense * self._sizes.jammed(cylinder.torque * (cylinder.held > 0)) / len(jammed)

    def _board(self, signal: str, time: float) -> float:
        way, board = signal.split()
        if bars := self._quadrants.get(way):
            # The lazy lever gives the bar a longer stroke than the selector's, at less force.
            rise = self._s["quadrant_stroke"] + self._s["quadrant_lost_motion"] * (board != "home")
            foot = bars.loads(time)["bar 1" if board == "home" else "bar 2"]
            return foot * rise / self._sizes.stroke
        travels = self._history.travels[f"{signal} bar"]
        if not place(travels, time) and acceleration(travels, time) <= 0:
            return 0.0  # the board is on its stop
        return self._sizes.board(acceleration(travels, time) * self._sizes.stroke)

"""A simulation that is advanced a little at a time, and remembers what was done to it."""

from collections.abc import Mapping
from dataclasses import replace
from typing import Any

from railway.circuits.solver import SolverCache
from railway.core.errors import InputError, place
from railway.core.units import MPH, show
from railway.simulation.imposed import TICKS, ImposedSpeeds, speed_of, time_of
from trainstop.files import limits
from trainstop.scenario import imposed, schema, specs
from trainstop.scenario.scenario import Scenario


class LiveRun:
    """It takes no heed of the scenario's duration. Its clock is kept to the microsecond.

    Each thing is done just where a whole run would do it, after the scenario's own events of that
    instant and before all else. So `scenario` replays in the same order.
    """

    def __init__(self, setting: Scenario, solvers: SolverCache | None = None) -> None:
        self.setting, checked = setting, setting._checked
        endless = checked._replace(spec=replace(checked.spec, duration=limits.DURATION))
        with place(setting.name):
            self.simulation = endless.simulation(solvers)
            self.simulation.clock.stepped = True
            self.simulation.start()
        self.names = list(self.simulation.trains)
        self.numbers = {name: number for number, name in enumerate(self.names)}
        self._schedule, self._clock = self.simulation.schedule, self.simulation.clock
        self._events: list[Mapping[str, Any]] = list(setting._table.get("event", ()))
        self._speeds = ImposedSpeeds()
        self._room = limits.IMPOSED_SPEEDS - len(checked.spec.imposed)
        self.time, self._ticks = 0.0, 0  # s, as the sum of the steps; and as the clock has it
        self.advance(0.0)

    def advance(self, seconds: float) -> None:
        """Run on."""
        if (time := self.time + seconds) > limits.DURATION:
            raise InputError(f"a run lasts {show(limits.DURATION, 'day')} at most. Finish it.")
        self.time, self._ticks = time, round(time * TICKS)
        self._clock.run_before(time_of(self._ticks), self._schedule.turn)

    def impose(self, name: str, speed: float) -> None:
        """From now on a train moves at `speed` (m/s), to a millionth of a mph."""
        ticks, cab = round(speed / MPH * TICKS), self.simulation.trains[name]
        speed, motion = speed_of(ticks), cab.train.motion
        if motion.halted or motion.imposed == speed * cab.train.spec.heading:
            return
        if len(self._speeds) >= self._room:
            raise InputError(
                f"a run holds {limits.IMPOSED_SPEEDS:,} changes of speed. Finish this one."
            )
        self._speeds.add(self._ticks, self.numbers[name], ticks)
        cab.engineman.gives_way(speed)

    def do(self, event: Mapping[str, Any]) -> None:
        """Check an [[event]] that has no `when`, and do it now."""
        when = {"when": f"{self._clock.now:.12g} s"}
        # Packed speeds follow the events of their instant, so those that came first become events.
        before = [
            when | {"do": "impose", "train": self.names[train], "speed": f"{speed / TICKS} mph"}
            for train, speed in self._speeds.since(self._ticks)
        ]
        if (number := len(self._events) + len(before) + 1) > limits.EVENTS:
            raise InputError(f"a run holds {limits.EVENTS:,} events. Save it, and start again.")
        written, spec = {**when, **event}, self.simulation.spec
        table, system = schema.check_event(written), self.setting._system
        action = specs.make_action(f"event {number}", table, system, spec.line, self.names)
        callback = self._schedule.prepare(action)
        self._speeds.drop(self._ticks)
        self._events += [*before, written]
        self._schedule.do_now(action, callback)

    def scenario(self, undone: bool = True, **changes: Any) -> Scenario:
        """All so far, as a scenario. It keeps the events that are still `undone`, unless told."""
        waiting = set() if undone else {action.label for action in self._schedule.undone}
        events = [e for n, e in enumerate(self._events, start=1) if f"event {n}" not in waiting]
        if len(self._speeds):
            parts = (self._speeds, self.simulation.spec.imposed)
            changes["imposed"] = imposed.pack(parts, self.names)
        return self.setting.with_changes(
            duration=f"{self._clock.now:.12g} s", event=events, **changes
        )

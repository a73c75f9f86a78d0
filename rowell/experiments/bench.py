"""The machines on a bench, with a hand in place of the circuits and the train."""

from collections.abc import Mapping
from typing import NamedTuple

from railway import Settings, Traces, parameters
from railway.core.clock import Clock
from railway.core.overrides import bench_settings
from rowell.machines import power
from rowell.parameters import PARAMETERS
from rowell.wayside.power_machine import SignalMachine

MOST_AXLES = 2000
WHEEL_TIME = 0.5  # s between wheels
LONGEST = 120.0  # s: a motor can keep a runaway shaft turning for ever


def settings(equipment: Mapping[str, object]) -> Settings:
    """Those of the machines, with `equipment` as in a scenario."""
    return bench_settings((*parameters.PARAMETERS, *PARAMETERS), equipment)


class BenchMove(NamedTuple):
    """The magnets that it energises and de-energises, and the wheels that it sends past."""

    on: str = ""
    off: str = ""
    wheels: int = 0


CLEAR, RESTORE = BenchMove("home distant"), BenchMove(off="home distant")
SET = {"west": BenchMove("west", "east"), "east": BenchMove("east", "west")}


class MachineBench:
    """One power `machine`, wound and at danger, and set for the west."""

    def __init__(self, s: Settings) -> None:
        self.clock = Clock()
        self.machine = SignalMachine(0.0, s, self.clock, power.at_rest(s))
        self._magnets: frozenset[str] = frozenset()
        self._pause = max(s["counterweight_time"], s["motor_stroke_time"], s["lock_time"])

    @property
    def traces(self) -> Traces:
        """Of all that has been done so far."""
        return Traces(self.machine.traces, self.clock.now)

    def do(self, *moves: BenchMove) -> "MachineBench":
        """Make each move, and wait until everything is still."""
        for move in moves:
            self._magnets = self._magnets.union(move.on.split()).difference(move.off.split())
            self.machine.energise(self._magnets)
            for _ in range(move.wheels):
                self.wait(WHEEL_TIME)
                self.machine.wheel()
            self._settle()
        return self

    def wait(self, time: float) -> None:
        """Let `time` (s) pass."""
        self.clock.run(self.clock.now + time)

    def _settle(self) -> None:
        before, end = None, self.clock.now + LONGEST
        while self.clock.now < end:
            now = (self.machine.state, self.machine.springs)
            if now == before and not power.under_way(self.machine.state):
                return
            before = now
            self.wait(self._pause)

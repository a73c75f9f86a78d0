"""The machines on a bench, with a hand in place of the circuits and the train."""

from collections.abc import Mapping
from functools import partial
from typing import NamedTuple

from railway import Settings, Traces, parameters
from railway.core.clock import Clock
from railway.core.errors import unknown
from rowell import captions
from rowell.machines import engine, instrument, power
from rowell.machines.engine import EngineMachineState
from rowell.onboard.traces import Encounter, engine_traces
from rowell.parameters import PARAMETERS
from rowell.wayside.power_machine import PowerMachine

WHEEL_TIME = 0.5  # s between wheels
LONGEST = 120.0  # s: a motor can keep a runaway shaft turning for ever


def settings(equipment: Mapping[str, object]) -> Settings:
    """Those of the machines, with `equipment` as in a scenario."""
    return Settings((*parameters.PARAMETERS, *PARAMETERS), equipment)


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
        self.machine = PowerMachine(0.0, s, self.clock, power.at_rest(s))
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


class EngineBench:
    """The engine machine, with instruments drawn under it at `speed` (m/s)."""

    MOVES = ("Lowered instrument", "Raised instrument", "Strike the plunger", "Relock")

    def __init__(self, s: Settings, speed: float, pause: float) -> None:
        self.settings, self.speed, self.now, self._pause = s, speed, 0.0, pause
        self.remarks: list[captions.Remark] = []
        self._states = [(0.0, EngineMachineState())]
        self._met: list[Encounter] = []

    @property
    def machine(self) -> EngineMachineState:
        return self._states[-1][1]

    def fail(self, part: str) -> None:
        if part not in engine.PARTS:
            raise unknown("part", part, engine.PARTS)
        self._become(self.machine.broken(part), f"A fault: {part} {engine.PARTS[part]}.")

    def do(self, move: str) -> None:
        s, rise = self.settings, self.settings["instrument_rise"]
        self.now += self._pause
        if move == "Relock":
            self._become(self.machine.relocked(), "The engineman bears on the hand lever.")
        elif move == "Strike the plunger":
            struck = self.machine.struck(s, rise, both_plates=False)
            self._become(struck, "Something strikes the plunger plate, but not the locking plate.")
        else:
            offered = rise * (move == "Raised instrument")
            met = instrument.ridden(s, offered, s["scraper_lead"], self.speed, self.machine.faults)
            self._met.append(Encounter(self.now, "L", 0.0, offered, met, self.speed))
            told = captions.crossing(s, offered, met, self.machine)
            self._become(self.machine.struck(s, met), f"The instrument {told}")
        self.now += self._pause

    def _become(self, machine: EngineMachineState, words: str) -> None:
        self._states.append((self.now, machine))
        self.remarks.append((self.now, f"{words} {captions.valve(self.traces)}"))

    @property
    def traces(self) -> Traces:
        """Of all that has been done so far."""
        return Traces(partial(engine_traces, self.settings, self._states, self._met), self.now)

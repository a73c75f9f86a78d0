"""The engine machine on a train. It knows only the height of what passes beneath it."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import NamedTuple

from railway.core.actions import ScheduledAction
from railway.core.clock import Timer
from railway.core.units import show
from railway.simulation.apparatus import Onboard
from railway.train.motion.crossings import Crossing
from railway.train.train import Train
from rowell import captions
from rowell.machines import engine, instrument
from rowell.machines.engine import EngineMachine
from rowell.wayside.power_machine import PowerMachine

DEVICE = "engine machine"


class Crest(NamedTuple):
    """The middle of one track instrument, at `position` (m)."""

    position: float
    location: PowerMachine
    name: str


class Passage(NamedTuple):
    """The plates cross a crest, which its crank has at `offered` and they find at `met` (m)."""

    time: float
    position: float
    name: str
    offered: float
    met: float
    speed: float  # m/s


@dataclass(frozen=True)
class EngineRecord:
    setback: float
    states: tuple[tuple[float, EngineMachine], ...]
    passages: tuple[Passage, ...]


def crests(locations: Sequence[PowerMachine]) -> list[Crest]:
    found = (
        Crest(
            each.position + instrument.SIDES[name] * each.settings["instrument_distance"],
            each,
            name,
        )
        for each in locations
        for name in each.works.instruments
    )
    return sorted(found, key=lambda crest: crest.position)


class Engine(Onboard):
    """`crests` are those that lie in its plates' path, in order along the line."""

    def __init__(self, train: Train, crests: Sequence[Crest]) -> None:
        self.train, self._crests = train, crests
        self.setback = engine.setback(train.settings, train.consist)
        self.machine = EngineMachine()
        self._states = [(0.0, self.machine)]
        self._passages: list[Passage] = []
        self._relocking = Timer(train.clock)
        self._took_lever: tuple[float, float] | None = None  # the time, and the train's place
        train.faults.add({part: (how,) for part, how in engine.PARTS.items()}, self._fail)

    def start(self) -> None:
        train = self.train
        places = [crest.position for crest in self._crests]
        Crossing(train.motion, places, -self.setback * train.spec.heading, self.crosses)

    def crosses(self, number: int, sense: int) -> None:
        train, s, crest = self.train, self.train.settings, self._crests[number]
        offered, now = crest.location.height(crest.name), train.clock.now
        lead = s["scraper_lead"] * sense * train.spec.heading  # it trails when the train backs
        met = instrument.ridden(s, offered, lead, abs(train.speed), self.machine.faults)
        self._passages.append(Passage(now, crest.position, crest.name, offered, met, train.speed))
        struck = self.machine.struck(s, met)
        told = captions.crossing(s, offered, met, self.machine)
        train.note("instrument", f"{crest.name} at {show(met, 'in', 2)}", f"{crest.name} {told}")
        self._become(struck, "raised track instrument")

    def obey(self, action: ScheduledAction) -> None:
        if action.do == "reset":
            self._take_lever(action.hold or 0.0)
        elif action.do == "strike-plunger":
            s = self.train.settings
            self.train.note("struck", "plunger plate", "Something strikes the plunger plate alone.")
            self._become(self.machine.struck(s, s["instrument_rise"], both_plates=False), "a blow")
        else:
            caption = "There is nothing to acknowledge with: this cab has no lever."
            self.train.note("lever", "none to acknowledge with", caption)

    def recover(self) -> None:
        self._take_lever(0.0)

    def _take_lever(self, hold: float) -> None:
        train = self.train
        if train.motion.segment.sense:
            train.note("lever", "out of reach", "No one can reach the hand lever on the move.")
        elif self._took_lever is None:
            train.note("lever", "relocking", "The engineman climbs down to the hand lever.")
            self._took_lever = (train.clock.now, train.motion.position)
            self._relocking.after(max(train.settings["relock_time"], hold), self._lock)

    def let_go(self, lever: str) -> None:
        if lever == "reset" and self._took_lever:
            self._relocking.at(self._took_lever[0] + self.train.settings["relock_time"], self._lock)

    def _lock(self) -> None:
        took, self._took_lever = self._took_lever, None
        if took and self.train.motion.position != took[1]:
            self.train.note("lever", "out of reach", "The train has moved off from the engineman.")
            return
        self._become(self.machine.relocked(), "")
        if self.machine.valve_open:
            self.train.note("lever", "will not lock", "The valve will not lock shut.")

    def _fail(self, part: str, how: str) -> None:
        self._become(self.machine.broken(part), f"{part} {how}")

    def _become(self, machine: EngineMachine, cause: str) -> None:
        if machine == self.machine:
            return
        train, self.machine = self.train, machine
        self._states.append((train.clock.now, machine))
        balance = machine.balance(train.settings)
        reduction = train.consist.pipe_pressure - balance
        if machine.valve_open and DEVICE in train.held_by:
            train.brake.open_vent(DEVICE, reduction)
        elif machine.valve_open and reduction > 0:
            caption = f"The poppet valve opens, and vents the pipe to {show(balance, 'psi', 0)}."
            train.apply_brakes(DEVICE, reduction, cause, caption)
        elif DEVICE in train.held_by:
            train.permit_release(DEVICE, "valve locked", "The valve is shut and locked again.")

    def record(self) -> EngineRecord:
        return EngineRecord(self.setback, tuple(self._states), tuple(self._passages))

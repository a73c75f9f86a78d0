"""The system as installed on a plain line, whose trains run west: toward its end."""

import math
from bisect import bisect_left, bisect_right
from collections.abc import Iterable, Sequence
from functools import partial
from itertools import pairwise

from railway.core.actions import ScheduledAction
from railway.core.clock import Callback
from railway.core.errors import InputError
from railway.core.parameters import Settings
from railway.crew.crew import Restriction
from railway.simulation.apparatus import Wayside
from railway.simulation.simulation import Simulation
from railway.simulation.spec import RunSpec
from railway.track.sections import Occupation
from railway.track.signals import Signal
from railway.train.train import Train
from rowell.crew import Drill
from rowell.machines import power
from rowell.onboard.equipment import Crest, Engine, crests
from rowell.wayside import treadle
from rowell.wayside.power_machine import LocationRecord, PowerMachine
from rowell.wayside.signal import WorkedSignal
from rowell.wiring.one_signal import OneSignal
from rowell.wiring.plans import DoubleTrack
from rowell.wiring.plate_16 import Plate16
from rowell.wiring.scheme import Stretch, Wiring

RUN_UP = 10.0  # s: a train that appears in an approach is taken to have been in it this long


def scheme(s: Settings) -> Wiring:
    """The wiring that the `plan` names."""
    return {"one-signal": OneSignal, "plate-16": Plate16}.get(s.choice("plan"), DoubleTrack)(s)


class Installation(Wayside):
    def __init__(self, plan: RunSpec) -> None:
        super().__init__(plan)
        if plan.settings["near_joint_distance"] >= plan.settings["instrument_distance"]:
            raise InputError("near_joint_distance must be less than instrument_distance.")
        self.scheme = scheme(plan.settings)
        self.signals: list[WorkedSignal] = []
        self.crests: list[Crest] = []
        self._stretches = self.scheme.stretches(plan.line)
        # Each block's switch, and what it holds.
        self._open: dict[Signal, set[tuple[int, str]]] = {}

    def erect(self, simulation: Simulation) -> list[Signal]:
        s, clock = self.spec.settings, simulation.clock
        state = power.at_rest(s)
        for position in self.spec.line.signals:
            location = PowerMachine(position, s, clock, state)
            location.on_run_down = partial(runs_down, simulation, position)
            self.signals.append(WorkedSignal(location, self.scheme))
        for rear, signal in pairwise(self.signals):
            signal.in_rear = rear
        for number, sections in self.scheme.callers(self._stretches).items():
            for each in sections:
                calls = self.signals[each.signal].calls
                calls.setdefault(each.name, []).append(self.signals[number])
        self.crests = crests([signal.location for signal in self.signals])
        # Wheels can be on a treadle only while their train is in the section that begins there.
        treadles = [
            each._replace(name="treadle")
            for each in self._stretches
            if each.start == self.signals[each.signal].position
        ]
        self._cut_up([*self._stretches, *treadles])
        return list(self.signals)

    def _cut_up(self, stretches: Sequence[Stretch]) -> None:
        """Stretches may overlap, so cut the track at every joint and list who feels each piece."""
        self.joints = sorted({end for stretch in stretches for end in stretch[2:]})
        self.felt_by: list[list[tuple[WorkedSignal, str]]] = [[] for _ in self.joints]
        for number, name, start, end in stretches:
            for piece in range(bisect_left(self.joints, start), bisect_left(self.joints, end)):
                self.felt_by[piece].append((self.signals[number], name))

    def called_from(self, position: float) -> Sequence[WorkedSignal]:
        """The signals in whose approach a position (m) lies."""
        places, reach = self.spec.line.signals, self.spec.settings["clearing_distance"]
        return self.signals[bisect_left(places, position) : bisect_right(places, position + reach)]

    def start(self, simulation: Simulation) -> None:
        for signal in self.signals:
            for relay, called in signal.calls.items():
                for each in called:
                    each.call((signal, relay), signal.is_shunted(relay))
        if self.spec.settings.choice("plan") == "normal-danger":
            self._expect_departures(simulation)
        told = self.scheme.from_ahead  # the track beyond the line is clear
        for signal in reversed(self.signals):
            signal.start(told)
            told = signal.reading.to_rear

    def _expect_departures(self, simulation: Simulation) -> None:
        """A train that appears near a signal would already have cleared it."""
        for train in self.spec.trains:
            if train.depart is None or train.heading < 0:
                continue
            for signal in self.called_from(train.at):
                if train.depart > RUN_UP:
                    simulation.clock.at(
                        train.depart - RUN_UP, partial(signal.call, train.name, True)
                    )
                else:
                    signal.call(train.name, True)
                simulation.clock.at(train.depart + 1, partial(signal.call, train.name, False))

    def disturb(self, action: ScheduledAction, signal: Signal | None) -> None:
        where = action.where or 0.0
        here = [each for each in self._stretches if each.start <= where < each.end]
        if signal is None:
            return
        if where >= self.spec.line.length:  # the last section takes in its own far end
            here = [each for each in self._stretches if each.start < where <= each.end]
        if action.do == "break-rail":
            for each in here:
                self.signals[each.signal].circuit.fault(self.scheme.rail(each.name), "open")
            return
        before = self._open.pop(signal, set())
        if action.do == "open-switch":
            held = (contact for each in here for contact in self.scheme.switches(each))
            self._open[signal] = before | {contact for contact in held if contact[0] >= 0}
        now = {contact for held in self._open.values() for contact in held}
        for number, lever in sorted(before | now):
            self.signals[number].circuit.set(lever, (number, lever) in now)

    def prepare(self, action: ScheduledAction, simulation: Simulation) -> Callback:
        raise InputError(f'{action.do!r} is for the single track. Set plan = "single-track".')

    def equip(self, train: Train) -> Engine:
        return _Equipped(train, self)

    def record(self) -> tuple[LocationRecord, ...]:
        return tuple(signal.location.record() for signal in self.signals)


def runs_down(simulation: Simulation, position: float, unit: str) -> None:
    caption = f"The {unit} spring has less than a turn left."
    simulation.note(position, "run-down", unit, caption)


class _Equipped(Engine):
    """One that faces east has its machine on the far side from the instruments."""

    def __init__(self, train: Train, line: Installation) -> None:
        self._faced = line.signals if train.spec.heading > 0 else []
        super().__init__(train, line.crests if self._faced else [])
        self._line = line
        self._drill: Drill | None = None
        self._pumping: dict[Signal, treadle.Pumping] = {}
        self._pieces: dict[tuple[WorkedSignal, str], int] = {}

    def place(self) -> None:
        for signal in self._line.called_from(self.train.spec.at) if self._faced else ():
            signal.run_up()
        Occupation(self.train, self._line.joints, self._occupies)

    def _occupies(self, piece: int, change: int) -> None:
        for felt in self._line.felt_by[piece]:
            count = self._pieces[felt] = self._pieces.get(felt, 0) + change
            if count != (change > 0):
                continue
            signal, name = felt
            if name != "treadle":
                signal.shunt(name, change)
            elif change > 0:
                self._pumping[signal] = treadle.Pumping(self.train, signal.location)
            else:
                self._pumping.pop(signal).end()

    def drill(self) -> None:
        if not self._faced or self.train.spec.engineman != "alert":
            return
        self._drill = Drill(self.train, self._faced, self._line.scheme, self.setback)
        # The next signal may stand at danger until he nears it. The last would have told him more.
        following = self._faced[self.train.next_signal :][:1]
        if following and following[0].road != "stop":
            self.train.engineman.passes("clear")

    def ceiling(self) -> float:
        return self._drill.ceiling if self._drill else math.inf

    def restrictions(self) -> Iterable[Restriction]:
        return self._drill.restrictions() if self._drill else ()

"""The system as installed on a plain line, whose trains run west: toward its end."""

import math
from bisect import bisect_left
from collections.abc import Iterable, Iterator
from functools import partial
from itertools import pairwise

from railway.circuits.live import Circuit, Solver
from railway.enginemen.lookout import Restriction
from railway.errors import InputError
from railway.plan import Order, Plan
from railway.sections import Occupation
from railway.signals import Signal
from railway.simulation import Simulation
from railway.system import Wayside
from railway.train import Train
from rowell import circuit, treadle
from rowell.drill import Drill
from rowell.location import Location, LocationRecord
from rowell.machines import works
from rowell.onboard import Crest, Engine, crests
from rowell.worked_signal import WorkedSignal

Stretch = tuple[WorkedSignal, str, float, float]  # a signal, its section's name, and the ends (m)


class Installation(Wayside):
    def __init__(self, plan: Plan) -> None:
        super().__init__(plan)
        if plan.settings["near_joint_distance"] >= plan.settings["instrument_distance"]:
            raise InputError("near_joint_distance must be less than instrument_distance.")
        self.signals: list[WorkedSignal] = []
        self.crests: list[Crest] = []

    def erect(self, simulation: Simulation) -> list[Signal]:
        s, clock = self.plan.settings, simulation.clock
        solver, state = Solver(circuit.netlist(s)), works.at_rest(s)
        for position in self.plan.line.signals:
            location = Location(position, s, clock, state)
            location.on_run_down = partial(_runs_down, simulation, position)
            self.signals.append(WorkedSignal(location, Circuit(solver, clock)))
        for rear, signal in pairwise(self.signals):
            signal.in_rear = rear
        self.crests = crests([signal.location for signal in self.signals])
        self._cut_up(list(self._stretches()))
        return list(self.signals)

    def _stretches(self) -> Iterator[Stretch]:
        s, line = self.plan.settings, self.plan.line
        ends = [position + s["home_overlap"] for position in line.signals[1:]] + [line.length]
        for signal, end in zip(self.signals, ends, strict=False):
            here, crest = signal.position, signal.position + s["instrument_distance"]
            near, beyond = crest - s["near_joint_distance"], crest + s["release_distance"]
            yield signal, "A", here - s["clearing_distance"], near
            yield signal, "C", here, near
            yield signal, "D", near, beyond
            yield signal, "E", beyond, max(end, beyond + 1)
            yield signal, "treadle", here - treadle.REACH, here + treadle.REACH

    def _cut_up(self, stretches: list[Stretch]) -> None:
        """Sections overlap, so cut the track at every joint and list who feels each piece."""
        self.joints = sorted({end for stretch in stretches for end in stretch[2:]})
        self.felt_by: list[list[tuple[WorkedSignal, str]]] = [[] for _ in self.joints]
        for signal, name, start, end in stretches:
            for piece in range(bisect_left(self.joints, start), bisect_left(self.joints, end)):
                self.felt_by[piece].append((signal, name))

    def start(self, simulation: Simulation) -> None:
        ahead = True
        for signal in reversed(self.signals):
            signal.settle(ahead)
            ahead = signal.block_is_clear

    def disturb(self, order: Order, signal: Signal | None) -> None:
        if signal and order.do == "break-rail":
            signal.circuit.fault("E rail", "open")
        else:
            super().disturb(order, signal)

    def equip(self, train: Train) -> Engine:
        return _Equipped(train, self)

    def record(self) -> tuple[LocationRecord, ...]:
        return tuple(signal.location.record() for signal in self.signals)


def _runs_down(simulation: Simulation, position: float, unit: str) -> None:
    caption = f"The {unit} spring has less than a turn left."
    simulation.note(position, "run-down", unit, caption)


class _Equipped(Engine):
    """One that faces east has its machine on the far side from the instruments."""

    def __init__(self, train: Train, line: Installation) -> None:
        self._faced = line.signals if train.plan.heading > 0 else []
        super().__init__(train, line.crests if self._faced else [])
        self._line = line
        self._drill: Drill | None = None
        self._pumping: dict[Signal, treadle.Pumping] = {}
        self._pieces: dict[tuple[WorkedSignal, str], int] = {}

    def place(self) -> None:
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
        if not self._faced or self.train.plan.engineman != "alert":
            return
        self._drill = Drill(self.train, self._faced, self.setback)
        # The next signal stands at danger until he nears it. The last would have told him more.
        following = self._faced[self.train.next_signal :][:1]
        if following and following[0].block_is_clear:
            self.train.engineman.passes("clear")

    def ceiling(self) -> float:
        return self._drill.ceiling if self._drill else math.inf

    def restrictions(self) -> Iterable[Restriction]:
        return self._drill.restrictions() if self._drill else ()

"""The system as installed on one line."""

from collections.abc import Callable
from dataclasses import dataclass
from functools import cache, partial
from typing import NamedTuple

from railway.circuits.solver import Solver
from railway.core.actions import ScheduledAction
from railway.core.clock import Callback
from railway.core.errors import InputError
from railway.core.units import show
from railway.simulation.apparatus import Wayside
from railway.simulation.simulation import Simulation
from railway.simulation.spec import RunSpec
from railway.track.sections import Occupation
from railway.track.signal_circuit import SignalHead
from railway.track.signals import Signal
from railway.train.train import Train
from regan import head, inspector, overlaps, ramps
from regan.circuit import locomotive_netlist
from regan.onboard import Locomotive
from regan.ramps import Ramp, Site

KNOCKED_AWAY = 0.5  # m out of line


class Upset(NamedTuple):
    iced: bool = False
    out_of_line: float = 0.0  # m
    poles: int = 1


@dataclass(frozen=True)
class RoadsideRecord:
    sites: tuple[Site, ...]
    overlaps: tuple[float, ...]  # m, beyond each signal
    upsets: tuple[tuple[float, Site, Upset], ...]


class Installation(Wayside):
    def __init__(self, spec: RunSpec) -> None:
        super().__init__(spec)
        self.sites = ramps.lay(spec.line, spec.settings)
        self.overlaps = overlaps.lengths(spec.line, spec.settings)
        self.solver = Solver(locomotive_netlist(spec.settings))
        spans = zip(spec.line.signals, self.overlaps, strict=True)
        self._overlap_ends = [start + length for start, length in spans]
        self._in_overlap = [0] * len(self.overlaps)
        self._settled = False
        self._upsets: list[tuple[float, Site, Upset]] = []

    def head(self) -> SignalHead:
        return head.head(self.spec.settings)

    def erect(self, simulation: Simulation) -> list[Signal]:
        self._clock = simulation.clock
        self._signals = signals = super().erect(simulation)
        s, offered = self.spec.settings, cache(head.offered)
        self.ramps = [
            Ramp(site, None if site.signal is None else signals[site.signal], s, offered)
            for site in self.sites
        ]
        for ramp in self.ramps:
            if ramp.signal:
                ramp.signal.watchers.append(ramp.stir)
            if signals:
                owner = ramp.signal or min(signals, key=partial(_apart, ramp))
                catalogue: dict[str, tuple[str, ...]] = {ramp.site.kind: ("iced", "knocked away")}
                if not ramp.signal:
                    catalogue["clearing battery"] = ("dead", "reversed")
                owner.faults.add(catalogue, partial(self._damage, ramp))
        return signals

    def start(self, simulation: Simulation) -> None:
        for signal, trains in zip(self._signals, self._in_overlap[1:], strict=False):
            if trains:
                circuit = signal.circuit
                circuit.condition = circuit.condition._replace(up=frozenset({head.IN_OVERLAP}))
        self._settled = True
        super().start(simulation)

    def equip(self, train: Train) -> Locomotive:
        return Locomotive(train, self)

    def shunt_overlaps(self, train: Train) -> None:
        """From now on the train's wheels are felt in each overlap that they stand on."""
        Occupation(train, self.spec.line.signals, self._occupy, self._overlap_ends)

    def _occupy(self, number: int, change: int) -> None:
        if self.overlaps[number]:
            self._in_overlap[number] += change
            if self._settled:
                occupied = self._in_overlap[number] > 0
                self._signals[number - 1].circuit.set(head.IN_OVERLAP, occupied)

    def disturb(self, action: ScheduledAction, signal: Signal | None) -> None:
        super().disturb(action, signal)
        if signal and signal.in_rear and action.do == "break-rail":
            overlap = self.overlaps[self._signals.index(signal)]
            if (action.where or 0.0) - signal.position < overlap:
                signal.in_rear.circuit.fault("overlap rail", "open")

    def prepare(self, action: ScheduledAction, simulation: Simulation) -> Callback:
        if not self.ramps:
            raise InputError("this line has no ramp. Add a signal.")
        ramp = min(self.ramps, key=lambda each: abs(each.site.end - (action.where or 0.0)))
        if action.do == "test-ramp":
            return partial(inspector.inspect, ramp, self._in_rear(ramp), simulation.note)
        return partial(self._knock, ramp, simulation.note)

    def _in_rear(self, ramp: Ramp) -> Signal | None:
        """The signal whose line circuit passes through this ramp's detector."""
        block = self.spec.line.block_at(ramp.site.start)
        return None if block is None else self._signals[block]

    def _knock(self, ramp: Ramp, note: Callable[[float, str, str, str], None]) -> None:
        amount = self.spec.settings["displacement"]
        words = show(amount, "in")
        note(ramp.site.end, "displace-ramp", words, f"A ramp is knocked {words} out of line.")
        self._displace(ramp, amount)
        self._note_state(ramp)

    def _damage(self, ramp: Ramp, part: str, fault: str) -> None:
        if fault == "iced":
            ramp.iced = True
        elif fault == "knocked away":
            self._displace(ramp, KNOCKED_AWAY)
        else:
            ramp.poles = 0 if fault == "dead" else -1
        self._note_state(ramp)
        ramp.stir()

    def _note_state(self, ramp: Ramp) -> None:
        upset = Upset(ramp.iced, ramp.out_of_line, ramp.poles)
        self._upsets.append((self._clock.now, ramp.site, upset))

    def _displace(self, ramp: Ramp, amount: float) -> None:
        ramp.out_of_line = max(ramp.out_of_line, amount)
        rear = self._in_rear(ramp)
        if rear and amount >= self.spec.settings["detector_travel"] - 1e-9:
            rear.circuit.set(head.DISPLACED, True)
        ramp.stir()

    def record(self) -> RoadsideRecord:
        return RoadsideRecord(tuple(self.sites), self.overlaps, tuple(self._upsets))


def _apart(ramp: Ramp, signal: Signal) -> float:
    return abs(signal.position - ramp.site.end)

"""A plan goes in, the clock runs, and a record comes out."""

import gc
from collections.abc import Iterator
from contextlib import contextmanager
from functools import cache, partial
from types import MappingProxyType

from railway.core.clock import Clock
from railway.simulation.actions import Schedule
from railway.simulation.record import Event, Record
from railway.simulation.spec import RunSpec
from railway.system import System
from railway.track.traffic import Traffic
from railway.train.motion.forces import Forces
from railway.train.motion.starts import Starts
from railway.train.train import Train


@contextmanager
def _collecting_seldom() -> Iterator[None]:
    """Nearly all that a run makes is kept for its record, so hunting for garbage finds little."""
    usual = gc.get_threshold()
    gc.set_threshold(200_000, 50, 100)
    try:
        yield
    finally:
        gc.set_threshold(*usual)


class Simulation:
    def __init__(self, spec: RunSpec, system: System) -> None:
        self.spec, self.system, self.clock = spec, system, Clock()
        self.events: list[Event] = []
        self.forces, self.starts = cache(Forces), Starts()  # like trains share them
        self.wayside = system.install(spec)
        self.signals = self.wayside.erect(self)
        for signal in self.signals:
            signal.circuit.on_chatter = partial(self._chatters, signal.position)
        self.traffic = Traffic(self.clock)
        self.trains = {train.name: Train(train, self) for train in spec.trains}

    def note(self, position: float, kind: str, detail: str, caption: str) -> None:
        """Record something that happened to the line, not to a train."""
        self.events.append(Event(self.clock.now, None, position, 0.0, kind, detail, caption))

    def _chatters(self, position: float, relays: list[str]) -> None:
        names = ", ".join(relays)
        self.note(position, "chatter", names, f"The signal's circuit never settles: {names}.")

    def run(self) -> Record:
        with _collecting_seldom():
            self.start()
            self.clock.run(self.spec.duration)
            self.actions.report_undone()
            return self.record()

    def start(self) -> None:
        present = [train for train in self.trains.values() if train.spec.depart is None]
        for train in self.trains.values():
            if train.spec.depart is not None:
                self.clock.at(train.spec.depart, partial(self.traffic.depart, train))
        self.actions = Schedule(self)
        for train in present:
            self.traffic.add(train)
        self.wayside.start(self)
        for train in present:
            train.start()

    def record(self) -> Record:
        return Record(
            self.spec,
            tuple(self.events),
            MappingProxyType({name: train.record() for name, train in self.trains.items()}),
            tuple(signal.record() for signal in self.signals),
            self.wayside.record(),
        )


def simulate(spec: RunSpec, system: System) -> Record:
    return Simulation(spec, system).run()

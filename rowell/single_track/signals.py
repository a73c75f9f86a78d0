"""One signal location of the plan: a power machine, wired to the network, with a face each way."""

from collections.abc import Callable

from railway.core.aspects import Aspect
from railway.core.clock import Callback
from railway.core.faults import Parts
from railway.simulation.record import SignalRecord
from railway.track.signals import Signal
from rowell.machines import power
from rowell.machines.power import PowerMachineState
from rowell.single_track.geometry import Geometry
from rowell.single_track.live import LiveNetwork
from rowell.single_track.network import BREAKERS, MECHANISM
from rowell.single_track.plan import HEADINGS, Face, at_signal
from rowell.wayside.power_machine import PowerMachine


class Boards:
    """What a man sees from one side."""

    def __init__(self, face: Face, position: float) -> None:
        self.face, self.position = face, position
        self.aspect: Aspect = "stop"
        self.watchers: list[Callback] = []


class TwoWaySignal(Signal):
    """Its own `aspect` is the west-bound one. Every part of the wiring is on its fault board."""

    def __init__(
        self, number: int, location: PowerMachine, live: LiveNetwork, survey: Geometry
    ) -> None:
        super().__init__(location.position, live, lambda _: power.aspect(location.works, "west"))
        self.number, self.location, self._live = number, location, live
        faces = (Face(number, way) for way in HEADINGS)
        self.boards = {face.way: Boards(face, survey.joint(face)) for face in faces}
        self.on_aspect: Callable[[Boards], None] = lambda boards: None
        self.locks = live.network.locks(number)
        self._breakers = live.network.bits(at_signal(number, name) for name in BREAKERS)
        self.faults.add(Parts(MECHANISM, MECHANISM), live.fault)
        location.offer_faults(self.faults)

    def occupy(self, change: int) -> None:
        """The plan has its own sections."""

    def _magnets(self) -> frozenset[str]:
        return frozenset(name for name, bit in self.locks.items() if self._live.state & bit)

    def begin(self, machine: PowerMachineState) -> None:
        self.location.begin(machine, self._magnets())
        self.location.on_change = self._machine_moved
        for boards in self.boards.values():
            boards.aspect = power.aspect(self.location.works, boards.face.way)
        self._machine_moved()

    def energise(self) -> None:
        self.location.energise(self._magnets())

    def _machine_moved(self) -> None:
        live, machine = self._live, self.location.works
        live.set_breakers(self._breakers, live.network.breakers(self.number, machine))
        for way, boards in self.boards.items():
            if (aspect := power.aspect(machine, way)) != boards.aspect:
                boards.aspect = aspect
                self.on_aspect(boards)
                for watcher in tuple(boards.watchers):
                    watcher()
        self.aspect = self.boards["west"].aspect
        if not self._aspects or self._aspects[-1][1] != self.aspect:
            self._aspects.append((live.clock.now, self.aspect))

    def record(self) -> SignalRecord:
        live = self._live
        return SignalRecord(self.position, tuple(self._aspects), tuple(live.history), live.solver)

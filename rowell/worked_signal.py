"""A signal whose aspect is read from its boards, with the circuit that works its machine."""

from collections import Counter
from functools import cache

from railway.circuits.live import Circuit
from railway.circuits.netlist import Condition
from railway.signals import Signal
from rowell.circuit import BREAKERS, MAGNETS
from rowell.location import Location
from rowell.machines import works
from rowell.machines.cocking import Cocking


@cache
def _magnets(condition: Condition) -> frozenset[str]:
    return frozenset(magnet for coil, magnet in MAGNETS.items() if coil in condition.up)


class WorkedSignal(Signal):
    """It faces west, which on a plain line is toward the end."""

    def __init__(self, location: Location, circuit: Circuit) -> None:
        super().__init__(location.position, circuit, lambda _: works.aspect(location.works, "west"))
        self.location = location
        self._wheels: Counter[str] = Counter()
        self._closed: frozenset[str] = frozenset()
        location.offer_faults(self.faults)

    @property
    def block_is_clear(self) -> bool:
        """What this signal's relays tell the distant circuit of the one in the rear."""
        up = self.circuit.condition.up
        return "C" in up and "D" in up and "E" in up and "switch" not in up

    def occupy(self, change: int) -> None:
        """Its sections are its own: see `shunt`."""

    def shunt(self, section: str, change: int) -> None:
        self._wheels[section] += change
        if self._aspects:
            self.circuit.set(f"train in {section}", self._wheels[section] > 0)

    def settle(self, ahead_off: bool) -> None:
        circuit, location = self.circuit, self.location
        levers = [f"train in {name}" for name in +self._wheels] + ["ahead"] * ahead_off
        state = location.works
        if state.cocking and (self._wheels["C"] or self._wheels["D"]):
            state = state._replace(cocking=Cocking(collar=2))  # its approach would have cocked it
        for _ in range(3):  # the home clears, then its breaker lets the distant, then 41 opens
            self._closed = works.breakers(state).intersection(BREAKERS)
            circuit.condition = circuit.condition._replace(
                up=circuit.condition.up.difference(BREAKERS)
            )
            circuit.settle([*levers, *self._closed])
            state = works.settled(state, _magnets(circuit.condition))
        location.begin(state, _magnets(circuit.condition))
        self.aspect = self._read(circuit.condition)
        self._aspects.append((circuit.clock.now, self.aspect))
        circuit.on_change, location.on_change = self._circuit_changed, self._machine_moved

    def _circuit_changed(self) -> None:
        self.location.energise(_magnets(self.circuit.condition))
        if self.in_rear:
            self.in_rear.circuit.set("ahead", self.block_is_clear)

    def _machine_moved(self) -> None:
        closed = works.breakers(self.location.works)
        if closed != self._closed:
            self._closed = closed
            for name in BREAKERS:
                self.circuit.set(name, name in self._closed)
        if (aspect := self._read(self.circuit.condition)) != self.aspect:
            self.aspect = aspect
            self._aspects.append((self.circuit.clock.now, aspect))
            for watcher in tuple(self.watchers):
                watcher()

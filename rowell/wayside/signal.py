"""A signal whose aspect is read from its boards, with the circuit that works its machine."""

from collections import Counter

from railway import Circuit, Signal, Trace
from railway.circuits.solver import Solver
from railway.core.aspects import ASPECTS, Aspect
from railway.core.trace import Named
from rowell.machines import power
from rowell.machines.cocking import Cocking
from rowell.wayside.power_machine import SignalMachine
from rowell.wiring.alternating import Alternating
from rowell.wiring.base import Names, Wiring

_UNDER_INSTRUMENT = ("C", "D", "3")


class WorkedSignal(Signal):
    """It faces west, which on a plain line is toward the end."""

    def __init__(self, machine: SignalMachine, wiring: Wiring, solver: Solver) -> None:
        circuit = Circuit(solver, machine.clock)
        super().__init__(machine.position, circuit, lambda _: power.aspect(machine.state, "west"))
        self.machine, self._wiring = machine, wiring
        self.outputs = wiring.read(frozenset())
        self.calls: dict[str, list[WorkedSignal]] = {}  # by relay, the signals that it calls early
        self._callers: set[object] = set()
        self._wheels: Counter[str] = Counter()
        self._latched: Names = frozenset()
        self._closed: Names = frozenset()
        machine.offer_faults(self.faults)

    @property
    def prospect(self) -> Aspect:
        """What its relays would let it show to a train."""
        return self.outputs.road

    def occupy(self, change: int) -> None:
        """Its sections are its own: see `shunt`."""

    def shunt(self, section: str, change: int) -> None:
        count = self._wheels[section] = self._wheels[section] + change
        if self._aspects:
            self.circuit.set(f"train in {section}", count > 0)

    def call(self, caller: object, calling: bool) -> None:
        """Close or open one of the back points that are wired beside the approach relay's."""
        (self._callers.add if calling else self._callers.discard)(caller)
        if self._aspects:
            self.circuit.set("called", bool(self._callers))

    def run_up(self) -> None:
        """A train appears in the approach, as if it had just come through the section behind."""
        if not self._wiring.run_up:
            return
        section, latch = self._wiring.run_up
        if self._aspects:
            self.shunt(section, 1)
            clock = self.circuit.clock
            clock.at(clock.now + 1, lambda: self.shunt(section, -1))
        else:
            self._latched = frozenset({latch})

    def is_shunted(self, section: str) -> bool:
        return self._wheels[section] > 0

    def start(self, from_ahead: Names) -> None:
        """Take up the state that the trains and the next signal would have brought about."""
        circuit, machine, wiring = self.circuit, self.machine, self._wiring
        levers = [f"train in {name}" for name in +self._wheels] + ["called"] * bool(self._callers)
        state, latched = machine.state, self._latched
        if state.cocking and any(self._wheels[name] for name in _UNDER_INSTRUMENT):
            state = state._replace(cocking=Cocking(collar=2))  # its approach would have cocked it
        for _ in range(4):  # xx closes, the home clears, its breaker lets the distant, 41 opens
            self._closed, _ = wiring.sense(state)
            loose = circuit.condition.up - wiring.breakers - wiring.latches
            circuit.condition = circuit.condition._replace(up=loose)
            circuit.settle([*levers, *from_ahead, *self._closed, *latched])
            self.outputs = wiring.read(circuit.condition.up)
            state, latched = power.settled(state, self.outputs.magnets), self.outputs.latched
        machine.begin(state, self.outputs.magnets)
        self.aspect = self._read(circuit.condition)
        self._aspects.append((circuit.clock.now, self.aspect))
        circuit.on_change, machine.on_change = self._circuit_changed, self._machine_moved

    def traces(self) -> Named:
        """Its aspect, its circuit and its machine."""
        yield "signal/aspect", Trace.of_states(self._aspects, ASPECTS)
        solver = self.circuit.solver
        if isinstance(solver, Alternating):
            yield from solver.traces(self.circuit.history)
        else:
            yield from self.circuit.traces()
        for finger in sorted(self._wiring.latches.difference(solver.netlist.movers)):
            yield f"{finger}/position", self._swung(finger)
        yield from self.machine.traces()

    def _swung(self, finger: str) -> Trace:
        """A reversing relay's finger works no contact, so the circuit gives it no trace."""
        return Trace.of_states(self.circuit.history, ("off", "on"), lambda now: finger in now.up)

    def _circuit_changed(self) -> None:
        up = self.circuit.condition.up
        if self.calls:
            self._call_ahead(up)
        was, now = self.outputs, self._wiring.read(up)
        if now is was:
            return
        self.outputs = now
        if self.in_rear and now.to_rear != was.to_rear:
            for lever in sorted(now.to_rear ^ was.to_rear):
                self.in_rear.circuit.set(lever, lever in now.to_rear)
        self.machine.energise(now.magnets)
        if now.latched != was.latched:
            for latch in sorted(now.latched ^ was.latched):
                self.circuit.set(latch, latch in self.outputs.latched)

    def _call_ahead(self, up: Names) -> None:
        for relay, signals in self.calls.items():
            for signal in signals:
                signal.call((self, relay), relay not in up)

    def _machine_moved(self) -> None:
        closed, aspect = self._wiring.sense(self.machine.state)
        if closed != self._closed:
            moved, self._closed = closed ^ self._closed, closed
            for name in sorted(moved):
                self.circuit.set(name, name in closed)
        if aspect != self.aspect:
            self.aspect = aspect
            self._aspects.append((self.circuit.clock.now, aspect))
            for watcher in tuple(self.watchers):
                watcher()

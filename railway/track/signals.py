"""Three-aspect automatic block signals, each worked by its own solved circuit."""

from collections.abc import Callable, Sequence
from functools import cache
from itertools import pairwise

from railway.circuits.live import Circuit
from railway.circuits.netlist import (
    Condition,
)
from railway.circuits.solver import Solver
from railway.core.aspects import ASPECTS, Aspect
from railway.core.clock import Callback, Clock
from railway.core.faults import FaultBoard
from railway.core.trace import Named, Trace
from railway.track.signal_circuit import SignalHead


class Signal:
    """One signal at `position` (m), and the block that it guards.

    It has its `aspect`, `circuit` and `faults`. Its `watchers` are told when a contact has moved.
    """

    def __init__(
        self, position: float, circuit: Circuit, read: Callable[[Condition], Aspect]
    ) -> None:
        self.position, self.circuit, self._read = position, circuit, read
        self.aspect: Aspect = "stop"
        self.in_rear: Signal | None = None
        self.watchers: list[Callback] = []  # told of every change in the circuit
        self.trains = 0
        self._off: bool | None = None  # as the signal in the rear was last told
        self.faults = FaultBoard()
        self.faults.add(circuit.solver.netlist.catalogue, circuit.fault)
        self._aspects: list[tuple[float, Aspect]] = []

    @property
    def prospect(self) -> Aspect:
        """What it will show to a train that nears it. Some stand at stop until then."""
        return self.aspect

    def settle(self, ahead_off: bool) -> None:
        """Start in the state that its block and the next signal would have brought about."""
        self.circuit.settle(["ahead"] * ahead_off + ["train in block"] * bool(self.trains))
        self.aspect = self._read(self.circuit.condition)
        self._aspects.append((self.circuit.clock.now, self.aspect))
        self.circuit.on_change = self._changed

    def occupy(self, change: int) -> None:
        """A train comes into the block (+1), or leaves it (-1)."""
        self.trains += change
        if self._aspects:
            self.circuit.set("train in block", self.trains > 0)

    def _changed(self) -> None:
        condition = self.circuit.condition
        if (aspect := self._read(condition)) != self.aspect:
            self.aspect = aspect
            self._aspects.append((self.circuit.clock.now, aspect))
        if self.in_rear and (off := "HD" in condition.up) != self._off:
            self._off = off
            self.in_rear.circuit.set("ahead", off)
        for watcher in tuple(self.watchers):
            watcher()

    def traces(self) -> Named:
        """Its aspect, and every part of its circuit."""
        yield "signal/aspect", Trace.of_states(self._aspects, ASPECTS)
        yield from self.circuit.traces()


def erect(
    positions: Sequence[float], solver: Solver, head: SignalHead, clock: Clock
) -> list[Signal]:
    """The signals at `positions` (m), which share one pattern of circuit and so its solutions."""

    @cache
    def read(condition: Condition) -> Aspect:
        return head.aspect(solver.steady(condition), condition.up)

    signals = [Signal(position, Circuit(solver, clock), read) for position in positions]
    for rear, signal in pairwise(signals):
        signal.in_rear = rear
    return signals


def settle(signals: Sequence[Signal]) -> None:
    """Give each signal its aspect, from the far end back. The track beyond the line is clear."""
    ahead_off = True
    for signal in reversed(signals):
        signal.settle(ahead_off)
        ahead_off = signal.circuit.is_up("HD")

"""Three-aspect automatic block signals, each worked by its own solved circuit.

The track relay TR feeds the line relay HD, whose current comes from the next signal through a
pole changer: one way while that signal is off, and the other way while it is at stop.
"""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from functools import cache
from itertools import pairwise
from typing import Literal, NamedTuple

from railway.circuits.live import Circuit, Solver
from railway.circuits.netlist import (
    Branch,
    Coil,
    Condition,
    Contact,
    Netlist,
    Relay,
    Resistor,
    Source,
)
from railway.core.clock import Callback, Clock
from railway.core.faults import FaultBoard
from railway.core.parameters import Settings

Aspect = Literal["clear", "caution", "stop"]
LIT = 0.5  # A: the least current at which a signal lamp can be read


class SignalHead(NamedTuple):
    """What HD works. `aspect(amps, up)` reads it from the currents and the armatures."""

    branches: tuple[Branch, ...]
    relays: tuple[Relay, ...]
    aspect: Callable[[Mapping[str, float], frozenset[str]], Aspect]
    outside: frozenset[str] = frozenset()
    stated: frozenset[str] = frozenset()  # the branches that a source describes
    feed: str = "L5"  # HD's wire. A head that puts contacts in the line leads them on from L5


def local_battery(s: Settings) -> Source:
    return Source("local battery", "N", "B", 0.05, volts=s["line_battery"])


def colour_light(s: Settings) -> SignalHead:
    """Three lamps. Their filaments settle long before anyone reads them, so each is a resistor."""
    ohms = s["signal_lamp_resistance"]
    branches = (
        local_battery(s),
        Contact("HD back", "B", "RE", worked_by="HD", front=False),
        Contact("HD front", "B", "HE", worked_by="HD"),
        Contact("HD reverse", "HE", "YE", worked_by="HD polar", front=False),
        Contact("HD normal", "HE", "GE", worked_by="HD polar"),
        Resistor("red lamp", "RE", "N", ohms),
        Resistor("yellow lamp", "YE", "N", ohms),
        Resistor("green lamp", "GE", "N", ohms),
    )
    return SignalHead(branches, (), _lamps_show)


def _lamps_show(amps: Mapping[str, float], up: frozenset[str]) -> Aspect:
    """The most restrictive lamp that is lit. A dark signal means stop."""
    red, yellow, green = (abs(amps[f"{c} lamp"]) > LIT for c in ("red", "yellow", "green"))
    return "stop" if red else "caution" if yellow else "clear" if green else "stop"


def signal_netlist(s: Settings, head: SignalHead) -> Netlist:
    """The track circuit and line circuit of one block, with the head that they work."""
    branches: tuple[Branch, ...] = (
        Source("track battery", "TN", "TB", s["track_feed_resistance"], volts=s["track_battery"]),
        Resistor("rail", "TB", "TR", s["rail_resistance"]),
        Resistor("ballast", "TR", "TN", s["ballast_resistance"]),
        Contact("wheels", "TR", "TN", s["train_shunt"], worked_by="train"),
        Coil("TR", "TR", "TN", s["track_relay_resistance"]),
        Source("line battery", "LN", "LB", 0.05, volts=s["line_battery"]),
        Contact("pole changer 1", "LB", "L1", worked_by="ahead"),
        Contact("pole changer 2", "L2", "LN", worked_by="ahead"),
        Contact("pole changer 3", "LN", "L1", worked_by="ahead", front=False),
        Contact("pole changer 4", "L2", "LB", worked_by="ahead", front=False),
        Resistor("line", "L1", "L3", s["line_resistance"]),
        Contact("switch controller", "L3", "L4", worked_by="switch", front=False),
        Contact("TR front", "L4", "L5", worked_by="TR"),
        Coil("HD", head.feed, "L2", s["line_relay_resistance"]),
    )
    track, line, polar = s["track_relay_time"], s["line_relay_time"], s["polar_time"]
    pick_up, drop_away = s["line_relay_pick_up"], s["line_relay_drop_away"]
    relays = (
        Relay("TR", "TR", s["track_relay_pick_up"], s["track_relay_drop_away"], track, track),
        Relay("HD", "HD", pick_up, drop_away, line, line),
        Relay("HD polar", "HD", drop_away, -drop_away, polar, polar, polar=True),
    )
    branches, outside = branches + head.branches, head.outside | {"wheels", "ballast"}
    inferred = frozenset(branch.name for branch in branches) - head.stated
    return Netlist(branches, relays + head.relays, inferred=inferred, outside=outside)


@dataclass(frozen=True)
class SignalRecord:
    position: float
    aspects: tuple[tuple[float, Aspect], ...]
    conditions: tuple[tuple[float, Condition], ...]
    solver: Solver


class Signal:
    """One signal, and the block that it guards."""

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

    def settle(self, ahead_off: bool) -> None:
        self.circuit.settle(["ahead"] * ahead_off + ["train"] * bool(self.trains))
        self.aspect = self._read(self.circuit.condition)
        self._aspects.append((self.circuit.clock.now, self.aspect))
        self.circuit.on_change = self._changed

    def occupy(self, change: int) -> None:
        self.trains += change
        if self._aspects:
            self.circuit.set("train", self.trains > 0)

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

    def record(self) -> SignalRecord:
        history = tuple(self.circuit.history)
        return SignalRecord(self.position, tuple(self._aspects), history, self.circuit.solver)


def erect(positions: Sequence[float], s: Settings, head: SignalHead, clock: Clock) -> list[Signal]:
    """The signals of a line, which share one pattern of circuit and so its solutions."""
    solver = Solver(signal_netlist(s, head))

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

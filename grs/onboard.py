"""The equipment on a locomotive: receiver, relays, levers, valve and whistle."""

import math
from dataclasses import dataclass
from typing import TYPE_CHECKING

from grs import captions
from grs.circuit import ENERGISED, RESET
from grs.cut_in_valve import CutInValve
from grs.drill import Drill, Hand
from grs.inductors import Inductor
from grs.receiver import Receiver
from railway.circuits import explain
from railway.circuits.live import TransientCircuit
from railway.circuits.netlist import Relay
from railway.circuits.record import CircuitRecord
from railway.core.clock import Timer
from railway.core.units import show
from railway.simulation.spec import ScheduledAction
from railway.system import Onboard
from railway.train.train import Train

if TYPE_CHECKING:
    from grs.wayside import Installation


_TRIPS = {"wound": "open inductor", "unwound": "open inductor", "plate": "dead inductor"}


@dataclass(frozen=True)
class LocomotiveRecord:
    circuit: CircuitRecord
    passages: tuple[tuple[float, Inductor | None], ...]
    valves: tuple[tuple[float, CutInValve], ...]
    setback: float
    reset_time: float


class Locomotive(Onboard):
    def __init__(self, train: Train, installation: "Installation") -> None:
        self._train, self._installation = train, installation
        self._circuit = TransientCircuit(installation.solver, train.clock, ENERGISED)
        self._receiver = Receiver(train, self._circuit, installation.inductors)
        self._hand = Hand(train, self._circuit)
        self._valves = [(0.0, CutInValve())]
        self._clockwork = Timer(train.clock)
        kind = "freight" if train.consist.freight else "passenger"
        self._reset_time = train.settings[f"reset_time_{kind}"]
        self._stuck: set[str] = set()
        self._tripped_by = ""
        self._cause = "valve without current"
        train.faults.add(installation.solver.netlist.catalogue, self._circuit.fault)
        mechanical = dict.fromkeys(("clockwork", "cut-in valve"), ("stuck",))
        train.faults.add(mechanical, lambda part, _: self._stuck.add(part))

    def start(self) -> None:
        self._circuit.on_move, self._circuit.on_chatter = self._armature_moves, self._chatters
        self._circuit.settle()
        self._circuit.on_change = self._work_valve
        self._receiver.start(self._installation.edges)
        self._train.clock.at(self._train.clock.now, self._work_valve)

    def obey(self, action: ScheduledAction) -> None:
        if action.do == "acknowledge":
            self._hand.pull(action.hold)
        elif action.do == "reset":
            self._reset(action.hold or 0.0)
        elif action.do == "withdraw-key":
            self._pull_key()
        else:
            self._turn_valve(action.do == "cut-in")

    def let_go(self, lever: str) -> None:
        if lever == "acknowledge" and self._hand.holding:
            self._hand.pull(0.0)
        elif lever == "reset" and self._clockwork.due < math.inf:
            self._clockwork.at(self._reset_moved + self._reset_time, self._reset_returns)

    def lamps(self) -> dict[str, bool]:
        return {"whistle": self._circuit.is_up("WV"), "reset running": self._circuit.is_up(RESET)}

    def drill(self) -> None:
        Drill(self._train, self._receiver, self._hand)

    def recover(self) -> None:
        if not self._circuit.is_up("R3"):
            self._reset(0.0)

    def _reset(self, hold: float) -> None:
        if self._circuit.is_up(RESET):
            return
        self._reset_moved = self._train.clock.now
        caption = (
            f"The reset lever {self._contacts(RESET)}, until its clockwork has run down in "
            f"{show(self._reset_time, 's')}. {self._follows(RESET)}"
        )
        self._train.note("lever", "reset moved", caption)
        self._circuit.set(RESET, True)
        self._clockwork.after(max(self._reset_time, hold), self._reset_returns)

    def _reset_returns(self) -> None:
        if "clockwork" not in self._stuck:
            caption = f"The clockwork has run down. The reset lever {self._contacts(RESET)}."
            self._train.note("lever", "reset returned", caption)
            self._circuit.set(RESET, False)

    def _contacts(self, lever: str) -> str:
        moved = explain.contacts_moved(self._circuit.solver, self._circuit.condition, lever)
        return moved or "moves"

    def _follows(self, lever: str) -> str:
        circuit = self._circuit
        return explain.consequences(circuit.solver, circuit.condition, lever, captions.NAMES)

    def _turn_valve(self, cut_in: bool) -> None:
        if "cut-in valve" in self._stuck:
            self._train.note("lever", "cut-in valve stuck", "The cut-in valve will not turn.")
            return
        valve = self._valves[-1][1].turned(cut_in)
        self._valves.append((self._train.clock.now, valve))
        if valve.cut_in:
            self._train.note("cut-in", "", "The cut-in valve is at train stop: the EPV has air.")
        else:
            caption = "The valve is turned with the conductor's key. No air now reaches the EPV."
            self._train.note("cut-out", "", caption)
        self._work_valve()

    def _pull_key(self) -> None:
        valve = self._valves[-1][1].key_pulled()
        self._valves.append((self._train.clock.now, valve))
        if valve.key_in:
            self._train.note("key", "trapped", "The key will not come out: the device is cut out.")
        else:
            self._train.note("key", "withdrawn", "The conductor has the key: the device is cut in.")

    def _armature_moves(self, relay: Relay, up: bool) -> None:
        train, circuit = self._train, self._circuit
        if relay.name == "WV":
            if up:
                caption = "The whistle blows: current for R3 is going round by the whistle valve."
                train.note("acknowledged", "whistle", caption)
            else:
                train.note("whistle", "stops", "The whistle stops. The lever can go back.")
                self._hand.hears_whistle()
            return
        if relay.name == "R1":
            met = None if up else self._receiver.met_within(relay.drop_time)
            self._tripped_by = _TRIPS[met.kind] if met else ""
        if relay.name == "EPV" and not up:
            self._cause = captions.valve_cause(circuit, self._tripped_by)
        detail = f"{relay.name} {'picks up' if up else 'drops'}"
        train.note("relay", detail, captions.relay_caption(relay.name, up, circuit))

    def _chatters(self, relays: list[str]) -> None:
        names = ", ".join(relays)
        self._train.note("chatter", names, f"The circuit never settles. These chatter: {names}.")

    def _work_valve(self) -> None:
        """Air escapes while the cut-in valve feeds the EPV and the EPV is without current."""
        train = self._train
        cut_in = self._valves[-1][1].cut_in
        venting = cut_in and not self._circuit.is_up("EPV")
        if venting and "EPV" not in train.held_by:
            reduction = train.consist.full_service
            caption = (
                f"The EPV vents the brake pipe by {show(reduction, 'psi', 0)}, a full service "
                f"application. The cause: {self._cause}."
            )
            train.apply_brakes("EPV", reduction, self._cause, caption)
        elif not venting and "EPV" in train.held_by:
            cause = "valve energised" if cut_in else "device cut out"
            train.permit_release("EPV", cause, "The venting ends: the brakes can now be released.")

    def record(self) -> LocomotiveRecord:
        return LocomotiveRecord(
            self._circuit.record(),
            tuple(self._receiver.passages),
            tuple(self._valves),
            self._receiver.setback,
            self._reset_time,
        )

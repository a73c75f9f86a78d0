"""The equipment on a locomotive: receiver, relays, levers, valve and whistle."""

import numpy as np

from grs import captions
from grs.names import ENERGISED, GAP, INDUCTOR, RESET
from grs.onboard.circuit import locomotive_netlist
from grs.onboard.cut_in_valve import CutInValve
from grs.onboard.receiver import Receiver
from grs.onboard.reset import Reset
from grs.wayside.installation import GrsWayside
from railway import Onboard, Relay, Trace, Train, TransientCircuit, show
from railway.core.clock import Callback
from railway.core.trace import Named
from railway.core.units import Vector

_TRIPS = {"wound": "open inductor", "unwound": "open inductor", "plate": "dead inductor"}
_WOUND = ("primary", "secondary", INDUCTOR)


class GrsOnboard(Onboard):
    """It calls `on_silence` as the whistle stops."""

    def __init__(self, train: Train, wayside: GrsWayside) -> None:
        super().__init__(train, wayside)
        solver = wayside.engine_solver(locomotive_netlist, GAP)
        self.circuit = TransientCircuit(solver, train.clock, ENERGISED)
        self.receiver = Receiver(train, self.circuit, wayside)
        self.reset = Reset(train, self.circuit)
        self.on_silence: Callback = lambda: None
        self._valves = [(0.0, CutInValve())]
        self._valve_stuck = False
        self._tripped_by = ""
        self._cause = "valve without current"
        train.faults.add(solver.netlist.catalogue, self.circuit.fault)
        train.faults.add(dict.fromkeys(("clockwork", "cut-in valve"), ("stuck",)), self._stick)

    def _stick(self, part: str, fault: str) -> None:
        if part == "clockwork":
            self.reset.stuck = True
        else:
            self._valve_stuck = True

    def start(self) -> None:
        self.circuit.on_move, self.circuit.on_chatter = self._armature_moves, self._chatters
        self.circuit.settle()
        self.circuit.on_change = self._work_valve
        self.receiver.start()
        self.train.clock.at(self.train.clock.now, self._work_valve)

    def lamps(self) -> dict[str, bool]:
        return {"whistle": self.circuit.is_up("WV"), "reset running": self.circuit.is_up(RESET)}

    def turn_valve(self, cut_in: bool) -> None:
        """Turn the cut-in valve with the conductor's key."""
        if self._valve_stuck:
            self.train.note("lever", "cut-in valve stuck", "The cut-in valve will not turn.")
            return
        valve = self._valves[-1][1].turned(cut_in)
        self._valves.append((self.train.clock.now, valve))
        if valve.cut_in:
            self.train.note("cut-in", "", "The cut-in valve is at train stop: the EPV has air.")
        else:
            caption = "The valve is turned with the conductor's key. No air now reaches the EPV."
            self.train.note("cut-out", "", caption)
        self._work_valve()

    def pull_key(self) -> None:
        """Try to take the key out."""
        valve = self._valves[-1][1].key_pulled()
        self._valves.append((self.train.clock.now, valve))
        if valve.key_in:
            self.train.note("key", "trapped", "The key will not come out: the device is cut out.")
        else:
            self.train.note("key", "withdrawn", "The conductor has the key: the device is cut in.")

    def _armature_moves(self, relay: Relay, up: bool) -> None:
        train, circuit = self.train, self.circuit
        if relay.name == "WV":
            if up:
                caption = "The whistle blows: current for R3 is going round by the whistle valve."
                train.note("acknowledged", "whistle", caption)
            else:
                train.note("whistle", "stops", "The whistle stops. The lever can go back.")
                self.on_silence()
            return
        if relay.name == "R1":
            met = None if up else self.receiver.met_within(relay.drop_time)
            self._tripped_by = _TRIPS[met.kind] if met else ""
        if relay.name == "EPV" and not up:
            self._cause = captions.valve_cause(circuit, self._tripped_by)
        detail = f"{relay.name} {'picks up' if up else 'drops'}"
        train.note("relay", detail, captions.relay_caption(relay.name, up, circuit))

    def _chatters(self, relays: list[str]) -> None:
        names = ", ".join(relays)
        self.train.note("chatter", names, f"The circuit never settles. These chatter: {names}.")

    def _work_valve(self) -> None:
        """Air escapes while the cut-in valve feeds the EPV and the EPV is without current."""
        train = self.train
        cut_in = self._valves[-1][1].cut_in
        venting = cut_in and not self.circuit.is_up("EPV")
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

    def traces(self) -> Named:
        electrical, valves = dict(self.circuit.traces()), self._valves
        yield from (*electrical.items(), *self.receiver.traces(), *self.reset.traces())
        linked = [electrical[f"{GAP}/permeance"], *(electrical[f"{x}/current"] for x in _WOUND)]
        yield f"{GAP}/flux", Trace.combine(self._flux, linked, "mWb")
        cut_in = Trace.of_states(valves, ("cut out", "cut in"), lambda valve: valve.cut_in)
        yield "cut-in valve/position", cut_in
        key_in = Trace.of_states(valves, ("withdrawn", "in the lock"), lambda valve: valve.key_in)
        yield "key/position", key_in

    def _flux(self, permeance: Vector, *amps: Vector) -> Vector:
        turns = [self.train.settings[f"{name}_turns"] for name in _WOUND]
        return np.asarray(permeance * np.dot(turns, amps))

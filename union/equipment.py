"""One engine's equipment, from its receivers to its application valve."""

from typing import TYPE_CHECKING

from railway.circuits.live import Circuit
from railway.circuits.netlist import Condition
from railway.core.clock import Callback
from railway.core.faults import Parts
from railway.train.train import Train
from union import application, captions, circuit, governor, relay
from union.application import ApplicationGroup, Valves
from union.circuit import CUT_OUT, CUT_OUT_MAGNET, LIT
from union.design import limits
from union.receiver import Mounting, Receiver
from union.record import EquipmentRecord
from union.relay import ControlRelay, Windings

if TYPE_CHECKING:
    from union.wayside import Installation


class Equipment:
    """Only the leading engine's is heard of in the events, or can have a fault."""

    def __init__(
        self, train: Train, installation: "Installation", mount: Mounting, leading: bool = True
    ) -> None:
        self._train, self._leading, s = train, leading, train.settings
        way = train.spec.heading if train.spec.heading in installation.roads else 1
        receiver = Receiver(train, installation.roads[way], way, installation.rails, mount)
        windings = Windings(s, installation.design.two_element)
        self.limits = limits(s, train.consist, installation.design.three_speed)
        self.circuit = Circuit(installation.solver, train.clock)
        self._relay = ControlRelay(train, receiver, windings, self._armature_moves)
        self.group = ApplicationGroup(train, self.limits, self._note, leading)
        self.indications: list[tuple[float, str]] = []
        self.on_indication: Callback = lambda: None
        self._lit = LIT * s["rated_generator_voltage"] / s["cab_lamp_resistance"]
        self._side, self._cut_out, self._moving = relay.VERTICAL, False, False
        if leading:
            parts = {
                k: v for k, v in relay.PARTS.items() if windings.two_element or "loop" not in k
            }
            train.faults.add(installation.solver.netlist.catalogue, self.circuit.fault)
            train.faults.add(Parts(parts, relay.INFERRED), self._relay.fault)
            train.faults.add(governor.PARTS, self.group.governors.fault)
            train.faults.add(Parts(application.PARTS, application.INFERRED), self.group.fault)

    def _note(self, kind: str, detail: str, caption: str) -> None:
        if self._leading:
            self._train.note(kind, detail, caption)

    @property
    def indication(self) -> str:
        return self.indications[-1][1] if self.indications else "dark"

    def start(self) -> None:
        self._relay.start()
        receiver, self._side = self._relay.receiver, self._relay.main.position
        section = receiver.road.section_at(receiver.place(self._train.motion.position))
        if section.built.role == "dead":  # it was cut out as it last left the territory
            stuck_up = frozenset({CUT_OUT, CUT_OUT_MAGNET})
            self.circuit.condition = self.circuit.condition._replace(up=stuck_up)
        self.circuit.settle(lever for lever, up in self._levers().items() if up)
        self._cut_out = self.circuit.is_up(CUT_OUT)
        self.circuit.on_change, self.circuit.on_chatter = self._circuit_changes, self._chatters
        self.group.start(self._magnets())
        self._circuit_changes()

    def _levers(self) -> dict[str, bool]:
        side = self._relay.main.position
        return {
            circuit.RIGHT: side == relay.RIGHT,
            circuit.LEFT: side == relay.LEFT,
            circuit.MARGINAL: bool(self._relay.marginal.position),
        }

    def _armature_moves(self) -> None:
        if (side := self._relay.main.position) != self._side:
            self._side = side
            self._tell_of_relay(side)
        self._moving = True  # its contacts change over together
        for lever, up in self._levers().items():
            self.circuit.set(lever, up)
        self._moving = False
        self._circuit_changes()

    def _tell_of_relay(self, side: int) -> None:
        receiver, windings = self._relay.receiver, self._relay.windings
        sight = self._relay.sights[-1][1][0]
        axle, loop = receiver.currents(sight, receiver.place(self._train.motion.position))
        weak = abs(axle) * windings.gain < windings.pick_up
        told = captions.relay_moves(
            side, axle, loop if windings.two_element else None, sight.why, weak
        )
        names = ("vertical", "right", "left") if windings.two_element else ("down", "up")
        self._note("relay", names[side], told)

    def _magnets(self) -> str:
        up = self.circuit.condition.up
        return (
            "out" if CUT_OUT_MAGNET in up else next((m for m in "HM" if f"{m} magnet" in up), "L")
        )

    def _circuit_changes(self) -> None:
        if self._moving:
            return
        amps = self.circuit.solver.steady(self.circuit.condition)
        self._relay.power(amps["amplifier"] > self._lit)
        if (out := self.circuit.is_up(CUT_OUT)) != self._cut_out:
            self._cut_out = out
            told = "picks up, and sticks: control is cut out" if out else "drops: control is cut in"
            self._note("cut-out" if out else "cut-in", "electric", f"The relay CO {told}.")
        lit = [lamp for lamp in "HML" if abs(amps.get(f"{lamp} lamp", 0.0)) > self._lit]
        shown = " and ".join(lit) or "dark"
        if not self.indications or shown != self.indication:
            self.indications.append((self._train.clock.now, shown))
            self._note("indication", shown, captions.indication(shown))
            self.on_indication()
        self.group.magnets_give(self._magnets())

    def _chatters(self, relays: list[str]) -> None:
        names = ", ".join(relays)
        self._note("chatter", names, f"The circuit never settles. These chatter: {names}.")

    def record(self, helper: EquipmentRecord | None = None) -> EquipmentRecord:
        group = self.group
        return EquipmentRecord(
            self.limits,
            self._relay.receiver,
            self._relay.windings,
            tuple(self._relay.sights),
            self.circuit.solver,
            tuple(self.circuit.history) or ((0.0, Condition()),),
            tuple(self.indications),
            tuple(group.history) or ((0.0, Valves()),),
            {name: reservoir.record() for name, reservoir in group.reservoirs.items()},
            tuple(group.governors.failures),
            helper,
        )

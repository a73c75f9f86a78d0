"""One engine's equipment, from its receivers to its application valve."""

from functools import partial

from railway import Circuit, Trace, Train
from railway.circuits.netlist import Condition
from railway.core.clock import Callback
from railway.core.faults import Parts
from railway.core.trace import Named
from union import captions
from union.names import CUT_OUT, CUT_OUT_MAGNET, LEFT, MARGINAL, RIGHT
from union.onboard import application, governor, relay
from union.onboard.application import ApplicationGroup
from union.onboard.circuit import LIT, pattern
from union.onboard.receiver import Mounting, Receiver
from union.onboard.relay import TrainControlRelay, Windings
from union.onboard.traces import rail_traces
from union.wayside.design import limits_of
from union.wayside.installation import UnionWayside
from union.wayside.sampling import settled

# Only a fault lights more than one lamp.
_INDICATIONS = ("dark", "L", "M", "H", "M and L", "H and L", "H and M", "H and M and L")


class EngineEquipment:
    """Its `circuit`, application `group` and `limits`. It calls `on_indication` at each new light.

    Only the leading engine's is heard of in the events, or can have a fault.
    """

    def __init__(
        self, train: Train, wayside: UnionWayside, mount: Mounting, leading: bool = True
    ) -> None:
        self._train, self._leading, s = train, leading, train.settings
        way = train.spec.heading if train.spec.heading in wayside.roads else 1
        receiver = Receiver(train, wayside.roads[way], way, wayside.feeds.track, mount)
        windings = Windings(s, wayside.design.two_element)
        self.limits = limits_of(s, train.consist, wayside.design.three_speed)
        self.circuit = Circuit(wayside.engine_solver(pattern(wayside.design)), train.clock)
        self._relay = TrainControlRelay(train, receiver, windings, self._armature_moves)
        self.group = ApplicationGroup(train, self.limits, self._note, leading)
        self._indications: list[tuple[float, str]] = []
        self.on_indication: Callback = lambda: None
        self._lit = LIT * s["rated_generator_voltage"] / s["cab_lamp_resistance"]
        self._side, self._cut_out, self._moving = relay.VERTICAL, False, False
        if leading:
            parts = {
                k: v for k, v in relay.PARTS.items() if windings.two_element or "loop" not in k
            }
            train.faults.add(self.circuit.solver.netlist.catalogue, self.circuit.fault)
            train.faults.add(Parts(parts, relay.INFERRED), self._relay.fault)
            train.faults.add(governor.PARTS, self.group.governors.fault)
            train.faults.add(Parts(application.PARTS, application.INFERRED), self.group.fault)

    def _note(self, kind: str, detail: str, caption: str) -> None:
        if self._leading:
            self._train.note(kind, detail, caption)

    @property
    def indication(self) -> str:
        """The lamps that are lit, such as "H", or "dark"."""
        return self._indications[-1][1] if self._indications else "dark"

    def start(self) -> None:
        """Take up the state that the rails under it would have brought about."""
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
            RIGHT: side == relay.RIGHT,
            LEFT: side == relay.LEFT,
            MARGINAL: bool(self._relay.marginal.position),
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
        ahead = self._relay.history[-1][1][0]
        axle, loop = receiver.currents(ahead, receiver.place(self._train.motion.position))
        weak = abs(axle) * windings.gain < windings.pick_up
        told = captions.relay_moves(
            side, axle, loop if windings.two_element else None, ahead.why, weak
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
        if not self._indications or shown != self.indication:
            self._indications.append((self._train.clock.now, shown))
            self._note("indication", shown, captions.indication(shown))
            self.on_indication()
        self.group.magnets_give(self._magnets())

    def _chatters(self, relays: list[str]) -> None:
        names = ", ".join(relays)
        self._note("chatter", names, f"The circuit never settles. These chatter: {names}.")

    def traces(self) -> Named:
        """From the currents in the rails, through the relay and the circuit, to the valves."""
        yield from rail_traces(self._train, self._relay)
        sides = (
            ("left", "vertical", "right") if self._relay.windings.two_element else ("down", "up")
        )
        history = partial(settled, self.circuit.history or [(0.0, self.circuit.condition)])
        yield "train control relay/position", Trace.of_states(history, sides, partial(_side, sides))
        yield from self.circuit.traces()
        yield "indicator/light", Trace.of_states(self._indications or [(0.0, "dark")], _INDICATIONS)
        yield from self.group.traces()


def _side(sides: tuple[str, ...], condition: Condition) -> str:
    return sides[-1 if RIGHT in condition.up else 0 if LEFT in condition.up else -2]

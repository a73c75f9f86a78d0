"""From the receivers' coils, through the reversing lever's controller, to the relay's windings."""

import cmath
from collections.abc import Callable

from railway import Consist, Contact, Netlist, Resistor, Settings, Source
from railway.circuits.netlist import Condition
from railway.circuits.rails import Rails
from railway.circuits.steady import steady_currents
from railway.circuits.traces import position_traces
from railway.core.clock import Clock
from railway.core.faults import Parts
from railway.core.trace import Named
from union import derivations_generated as laws
from union.names import REVERSING_LEVER
from union.wayside.feeds import under_wheels

Gains = tuple[complex, complex]  # amperes in each winding, for each ampere of axle and loop current
TRUCK = 3.0  # m: from the receiver to the nearer end of its engine
CONTACTS = ("forward contact", "reverse contact")


def parts(two_element: bool) -> dict[str, tuple[str, ...]]:
    """The receivers and the amplifier, with their faults."""
    coils = ("axle receiver", "loop receiver")[: 1 + two_element]
    return {**dict.fromkeys(coils, ("open", "reversed")), "amplifier tube": ("dead",)}


def receiver_ohms(s: Settings) -> float:
    """Volts in a receiver for each ampere in the rails."""
    sizes = (s[f"receiver_{each}"] for each in ("turns", "area", "height"))
    return float(laws.receiver_voltage(1.0, s["frequency"], *sizes))


def coupling(s: Settings) -> float:
    """Amperes in the relay for each ampere in the rails."""
    amps = receiver_ohms(s) / s["amplifier_transfer"]
    return amps * s["headlight_voltage"] / s["rated_generator_voltage"]


def past_engine(track: Rails, s: Settings, consist: Consist) -> complex:
    """The share of the axle current that gets by all the wheels of an engine and its tender."""
    length = consist.engine_length - TRUCK
    return cmath.exp(-under_wheels(track, s, consist.engine_axles, length).propagation * length)


def controller_netlist(s: Settings, front: float = 1.0, rear: float = 0.0) -> Netlist:
    """With so many volts induced in the `front` and `rear` receivers."""
    ohms, lever = s["receiver_resistance"], REVERSING_LEVER
    branches = (
        Source("front coils", "RC", "RF", ohms, volts=front),
        Source("rear coils", "RC", "RR", ohms, volts=rear),
        Contact(CONTACTS[0], "RF", "RG", worked_by=lever, front=False),
        Contact(CONTACTS[1], "RR", "RG", worked_by=lever),
        Resistor("grid", "RG", "RC", s["grid_resistance"]),
    )
    return Netlist(branches)


class Controller:
    """The reversing lever's contacts, which put the front or the rear receivers on the amplifier.

    The bulletin gives its purpose. The circuit is ours, and one stands for both the axle receivers'
    and the loop receivers'.
    """

    PARTS = Parts(dict.fromkeys(CONTACTS, ("open", "welded")), CONTACTS)

    def __init__(self, s: Settings, clock: Clock, reverse: bool) -> None:
        self._clock, self._grid = clock, s["grid_resistance"]
        self._driven = controller_netlist(s, 1.0, 0.0), controller_netlist(s, 0.0, 1.0)
        self._history: list[tuple[float, Condition]] = []
        self.on_change: Callable[[], None] = lambda: None
        self._change(Condition(frozenset([REVERSING_LEVER] * reverse)))

    @property
    def reverse(self) -> bool:
        """Whether the lever is in reverse."""
        return bool(self._condition.up)

    def move(self, reverse: bool) -> None:
        """Put the lever in reverse, or forward."""
        self._change(self._condition._replace(up=frozenset([REVERSING_LEVER] * reverse)))

    def fault(self, part: str, fault: str) -> None:
        self._change(self._condition._replace(faults=self._condition.faults | {(part, fault)}))

    def _change(self, condition: Condition) -> None:
        self._condition = condition
        self._history.append((self._clock.now, condition))
        # The circuit is linear, so each receiver's share of the grid's voltage is solved apart.
        front, rear = (steady_currents(each, condition)["grid"] for each in self._driven)
        self.shares = front * self._grid, rear * self._grid
        self.on_change()

    def traces(self) -> Named:
        """The lever, which is on in reverse, and each contact."""
        return position_traces(self._driven[0], self._history)


class Amplifier:
    """Its `gains` follow its supply, its faults and any `controller`, and it calls `changed`.

    `reach` has the shares of the axle current that come to the front and to the rear receivers.
    """

    def __init__(
        self,
        s: Settings,
        changed: Callable[[], None],
        controller: Controller | None = None,
        reach: tuple[complex, complex] = (1, 0),
    ) -> None:
        self.controller, self.reach, self._changed = controller, reach, changed
        self._gain, self._powered = coupling(s), True
        self._faults: set[tuple[str, str]] = set()
        self.gains = self._gains()
        if controller:
            controller.on_change = self._amplify

    def fault(self, part: str, fault: str) -> None:
        self._faults.add((part, fault))
        self._amplify()

    def power(self, powered: bool) -> None:
        """It gains or loses its supply."""
        if powered != self._powered:
            self._powered = powered
            self._amplify()

    def turn(self, reach: tuple[complex, complex]) -> None:
        """The axle current now comes from another end of the engine."""
        self.reach = reach
        self._amplify()

    def _amplify(self) -> None:
        self.gains = self._gains()
        self._changed()

    def _gains(self) -> Gains:
        alive = self._powered and ("amplifier tube", "dead") not in self._faults
        front, rear = self.controller.shares if self.controller else (1.0, 0.0)

        def gain(coil: str) -> float:
            sign = -1 if (coil, "reversed") in self._faults else 1
            return self._gain * sign * alive * ((coil, "open") not in self._faults)

        # No wheels shunt the loop current, so it is the same under both ends.
        axle = front * self.reach[0] + rear * self.reach[1]
        return gain("axle receiver") * axle, gain("loop receiver") * (front + rear)

"""The receivers and their amplifier, over rails whose currents are set by hand."""

from collections.abc import Callable, Iterable, Mapping
from operator import attrgetter
from typing import NamedTuple

import numpy as np

from railway import Plate, Trace, Traces, show
from railway.bench.law import Axis, Law
from railway.core.units import INCH
from union.bench.base import DESIGN_KEYS, MOVE, UnionMachine, amperes, one_of
from union.drawings.bench_engine import receiver_plate
from union.onboard import amplifier
from union.onboard.amplifier import Amplifier, Controller, past_engine, receiver_ohms
from union.rails import rails

ENDS = ("front", "rear")


class _Reading(NamedTuple):
    """The sizes of the currents (A) and voltages (V), and the end that is toward the feed."""

    axle: float = 0.0
    loop: float = 0.0
    end: str = "front"
    front_volts: float = 0.0
    rear_volts: float = 0.0
    loop_volts: float = 0.0
    track: float = 0.0
    local: float = 0.0


class Receiver(UnionMachine):
    """The receiver and its amplifier, which pick the current out of the rails.

    The bulletin gives the six inches, the tubes, and a controller on the reversing lever for an
    engine with `rear_receivers`. The coils' sizes, the gain and the controller's circuit are ours.

    >>> receiver = Receiver(rear_receivers=True)
    >>> receiver.energise("1.5 A", toward="rear")
    >>> round(receiver.output, 1)
    0.0
    >>> receiver.move_lever("reverse")
    >>> round(receiver.output, 1)
    15.0
    """

    _KEYS = (
        *DESIGN_KEYS,
        *("rear_receivers", "receiver_*", "grid_resistance", "amplifier_transfer", "frequency"),
        *("headlight_voltage", "rated_generator_voltage", "axle_resistance", "rail_loop_*"),
        "ballast",
    )
    _SCOPE = ("axle circuit/current", "axle receiver/voltage", "track winding/current")

    def __init__(self, *, speeds: int = 2, **equipment: object) -> None:
        super().__init__(speeds, "passenger-1925", equipment)

    def _set_up(self) -> None:
        super()._set_up()
        s = self._settings
        self._controller = Controller(s, self._clock, False) if s.flag("rear_receivers") else None
        self._behind = past_engine(rails(s, s["ballast"]), s, self._consist)
        self._amplifier = Amplifier(s, self._read, self._controller, (1, self._behind))
        self._given, self._history = _Reading(), [(0.0, _Reading())]
        self._faults.add(amplifier.parts(self._design.two_element), self._amplifier.fault)
        if self._controller:
            self._faults.add(Controller.PARTS, self._controller.fault)

    def _read(self) -> None:
        (axle, loop, end, *_), ohms = self._given, receiver_ohms(self._settings)
        front, rear = (abs(axle * share) * ohms for share in self._amplifier.reach)
        gains = self._amplifier.gains
        windings = abs(axle * gains[0]), abs(loop * gains[1])
        now = _Reading(axle, loop, end, front, rear, loop * ohms, *windings)
        self._history.append((self._clock.now, now))

    def energise(
        self, axle: str | float = "1.5 A", loop: str | float = 0, toward: str = "front"
    ) -> None:
        """Send currents (A) through the rails. Their feed is `toward` the "front" or the "rear"."""
        amps = abs(amperes("axle", axle)), abs(amperes("loop", loop))
        given = _Reading(*amps, one_of("end", toward, ENDS))
        self._run(MOVE)
        self._given = given
        self._amplifier.turn((1, self._behind) if toward == "front" else (self._behind, 1))
        self._say(f"{given.axle:g} A comes to the {toward} of the engine: {self._state()}.")

    def move_lever(self, position: str) -> None:
        """Put the reversing lever "forward" or in "reverse"."""
        reverse = one_of("position", position, ("forward", "reverse")) == "reverse"
        self._run(MOVE)
        if self._controller:
            self._controller.move(reverse)
            self._say(f"The lever goes to {position}, and its controller with it: {self._state()}.")
        else:
            self._say(f"The lever goes to {position}, but this engine has no rear receivers.")

    @property
    def voltage(self) -> float:
        """Volts induced in the front axle receiver."""
        return self._history[-1][1].front_volts

    @property
    def output(self) -> float:
        """Milliamperes that the amplifier sends to the relay's track winding."""
        return 1e3 * self._history[-1][1].track

    def _state(self) -> str:
        return f"{show(self.output / 1e3, 'mA', 1)} to the relay"

    def _traces(self) -> Iterable[tuple[str, Trace]]:
        fields = {
            "axle circuit/current": "axle",
            "loop circuit/current": "loop",
            "axle receiver/voltage": "front_volts",
            "track winding/current": "track",
        }
        if self._design.two_element:
            fields |= {"loop receiver/voltage": "loop_volts", "local winding/current": "local"}
        if self._controller:
            fields["rear receiver/voltage"] = "rear_volts"
            yield from self._controller.traces()
        for name, field in fields.items():
            unit = "V" if name.endswith("voltage") else "A"
            yield name, Trace.steps(self._history, unit, attrgetter(field))
        yield "axle feed/end", Trace.of_states(self._history, ENDS, attrgetter("end"))

    def _draw(self, traces: Traces, duration: float) -> Plate:
        return receiver_plate(self._shown(traces, duration, 760, 396), self._consist)

    def _laws(self) -> Mapping[str, Callable[[], Law]]:
        return {"voltage": self._voltage}

    def _voltage(self) -> Law:
        from union.derivations import derive_receiver

        s, amps = self._settings, self._given.axle or 1.5
        inches, volts = np.arange(2.0, 25.0, 2.0), []
        for height in inches.tolist():
            twin = self._twin(receiver_height=height)
            twin.energise(amps)
            volts.append(twin.voltage)
        values = {"I_r": amps, "f": s["frequency"], "N": s["receiver_turns"]}
        values["A"] = s["receiver_area"]
        axes = Axis("Height over the rail", "in", inches * INCH), Axis("Induced", "V", volts)
        return Law("The receiver must ride low", derive_receiver(), "h", values, *axes)

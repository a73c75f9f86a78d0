"""The acknowledging time element, apart from the rest of the circuit."""

import math
from collections.abc import Callable, Iterable, Mapping

import numpy as np

from grs.drawings.bench import timer_plate
from grs.names import LEVER
from grs.onboard.circuit import timer_netlist
from grs.parameters import PARAMETERS
from railway import (
    Forbidden,
    InputError,
    Machine,
    Plate,
    Relay,
    Trace,
    Traces,
    TransientCircuit,
    show,
)
from railway.bench.law import Axis, Law
from railway.circuits.solver import Solver
from railway.core.units import quantity

RECHARGE = 0.5  # s: the lever's return, in which the capacitor fills


class TimeElement(Machine):
    """The time element, which opens contact Z if the lever is held too long.

    The article gives its 15 s, and not how it was made. Ours is a relay TE that lives on a
    capacitor's charge while the lever is over. More resistance slows the discharge, but leaves the
    relay less current to lose, so twice as much here gives a shorter time.

    >>> timer = TimeElement()
    >>> timer.acknowledge(hold="20 s")
    >>> round(timer.traces["Z/position"].when("open")[0], 1)
    15.0
    >>> other = TimeElement(TE_resistance="40000 ohm")
    >>> other.acknowledge(hold="20 s")
    >>> round(other.traces["Z/position"].when("open")[0], 1)
    12.1
    """

    _PARAMETERS = PARAMETERS
    _KEYS = ("TE_*", "timer_*", "acknowledging_time", "generator_voltage", "rated_voltage")
    _SCOPE = ("timer capacitor/voltage", f"{LEVER}/position", "Z/position")

    def _set_up(self) -> None:
        netlist = timer_netlist(self._settings)
        self._circuit = TransientCircuit(Solver(netlist), self._clock, ["TE"])
        self._circuit.settle()
        self._circuit.on_move = self._moves
        self._faults.add(netlist.catalogue, self._circuit.fault)

    def _moves(self, relay: Relay, up: bool) -> None:
        amps = show(self._circuit.amps("TE"), "mA", 2)
        self._say(f"TE {'picks up' if up else 'drops'}, with {amps} in its coil.")

    def acknowledge(self, hold: str | float | None = None) -> None:
        """Put the lever over. With `hold` (s), keep it there so long, and then let it go."""
        lasts = None if hold is None else quantity("hold", hold, "s", 0, 86400)
        if self._circuit.is_up(LEVER):
            raise Forbidden("acknowledging lever", "it is over already. Let it go first.")
        self._say("The lever goes over, and cuts off the timer's supply.")
        self._circuit.set(LEVER, True)
        if lasts is not None:
            self._run(lasts)
            self.let_go()

    def let_go(self) -> None:
        """Let the lever go back, which takes half a second."""
        if self._circuit.is_up(LEVER):
            self._say("The lever goes back.")
            self._circuit.set(LEVER, False)
            self._run(RECHARGE)
            if not self._circuit.is_up("TE"):
                self._say(f"TE is still down, with {show(self._circuit.amps('TE'), 'mA', 2)}.")

    @property
    def run_out(self) -> bool:
        """Whether contact Z is open, which on an engine cuts off the valve."""
        return not self.traces["Z/position"].last

    def _traces(self) -> Iterable[tuple[str, Trace]]:
        return self._circuit.traces()

    def _state(self) -> str:
        volts = self.traces["timer capacitor/voltage"].last
        return f"{volts:z.1f} V on the capacitor, and Z {'open' if self.run_out else 'closed'}"

    def _draw(self, traces: Traces, duration: float) -> Plate:
        return timer_plate(self._circuit.solver.netlist, self._settings, traces, duration)

    def _laws(self) -> Mapping[str, Callable[[], Law]]:
        return {"time": self._time, "voltage": self._voltage}

    def _values(self) -> dict[str, float]:
        s = self._settings
        coil, feed = s["TE_resistance"], s["timer_resistance"]
        volts = s["generator_voltage"] * coil / (coil + feed)
        return {"V": volts, "R": coil, "C": s["timer_capacitance"], "i_d": s["TE_drop_away"]}

    def _held(self, **changes: object) -> Traces:
        """The traces of a sound twin, whose lever is held for six time constants."""
        twin = TimeElement(**self._settings.overrides | changes)
        twin.acknowledge()
        twin.wait(6 * twin._values()["R"] * twin._values()["C"])
        return twin.traces

    def _voltage(self) -> Law:
        from grs.derivations import derive

        volts = self._held()["timer capacitor/voltage"]
        values = {name: value for name, value in self._values().items() if name != "i_d"}
        axes = Axis("Lever held", "s", volts.times), Axis("Capacitor", "V", volts.values)
        return Law("The capacitor runs down", derive().voltage.rhs, "t", values, *axes)

    def _time(self) -> Law:
        """Against the capacitor, with each twin's time less its armature's own."""
        from grs.derivations import derive

        values = self._values()
        farads = values.pop("C") * np.linspace(0.25, 2, 8)
        if values["V"] <= values["R"] * values["i_d"]:
            raise InputError("TE is below its drop-away even when charged, so there is no time.")
        twins = (self._held(timer_capacitance=f"{1e6 * each} uF") for each in farads)
        drops = [next(iter(each["TE/position"].when("down")), math.nan) for each in twins]
        times = np.array(drops) - self._settings["TE_drop_time"]
        axes = Axis("Capacitor", "uF", farads), Axis("Until TE lets go", "s", times)
        return Law("The time that the lever may be held", derive().time.rhs, "C", values, *axes)

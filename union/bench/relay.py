"""The train control relay, with the indicator and the magnets that its contacts feed."""

import cmath
import math
import re
from collections.abc import Callable, Iterable, Mapping

import numpy as np

from railway import Circuit, InputError, Plate, Trace, Traces, show
from railway.bench.law import Axis, Law
from railway.circuits.solver import Solver
from railway.core.units import quantity
from union.bench.base import DESIGN_KEYS, UnionMachine, one_of
from union.drawings.bench_engine import relay_plate
from union.names import SWITCH_F
from union.onboard import relay
from union.onboard.circuit import locomotive_netlist
from union.onboard.indicator import Indicator
from union.onboard.relay import Armatures, Windings

WINDINGS = ("track", "local")


class TrainControlRelay(UnionMachine):
    """The train control relay, and the lights and magnets that it works.

    The bulletin gives its two windings, its three positions and their lights. Its currents, its
    best angle, its time and the cut-out's circuit are ours. Under two `speeds` it has one element,
    unless `relay="two-element"`. Each move lasts until the relay and the magnets have settled.

    >>> relay = TrainControlRelay()
    >>> relay.energise(track="15 mA", local="10 mA")
    >>> relay.position, relay.light
    ('right', 'H')
    >>> relay.reverse("local")
    >>> relay.position, relay.light
    ('left', 'M')
    """

    _KEYS = (
        *DESIGN_KEYS,
        *("relay_*", "rated_*", "marginal_pick_up", "magnet_*", "cab_lamp_resistance"),
        *("amplifier_load", "headlight_voltage"),
    )
    _SCOPE = ("train control relay/pull", "train control relay/position", "indicator/light")

    def __init__(self, *, speeds: int = 3, **equipment: object) -> None:
        super().__init__(speeds, "passenger-1925", equipment)

    def _set_up(self) -> None:
        super()._set_up()
        s, netlist = self._settings, locomotive_netlist(self._settings, self._design)
        self._windings = Windings(s, self._design.two_element)
        self._armatures = Armatures(self._clock, s, self._windings, self._moves)
        self._circuit = Circuit(Solver(netlist), self._clock)
        self._indicator = Indicator(self._circuit, self._armatures, s, self._hears)
        self._history, self._was = [(0.0, (0j, 0j))], self.position
        self._indicator.settle()
        self._indicator.read()
        self._faults.add(relay.PARTS, self._armatures.fault)
        self._faults.add(netlist.catalogue, self._circuit.fault)

    def _moves(self) -> None:
        if self.position != self._was:
            self._was = self.position
            self._say(f"The relay is {self.position}, under a pull of {self.pull:z.1f} mA.")
        self._indicator.follow()

    def _settling(self) -> float:
        """Seconds: more than the marginal relay and then the magnets take."""
        return 2 * (self._settings["relay_time"] + self._settings["magnet_time"])

    def _feed(self, track: complex, local: complex) -> None:
        self._history.append((self.time, (track, local)))
        told = f"The track winding has {show(abs(track), 'mA', 1)}"
        self._say(told + f", and the local {show(abs(local), 'mA', 1)}" * bool(local) + ".")
        self._armatures.pull(*self._armatures.pulls(track, local))
        self._run(self._settling())

    def _winding(self, name: object) -> int:
        known = WINDINGS[: 1 + self._design.two_element]
        return known.index(one_of("winding", name, known))

    def energise(
        self,
        track: str | float = "15 mA",
        local: str | float | None = None,
        lag: str | float | None = None,
    ) -> None:
        """Give the windings so many mA, with the track current to `lag` the local by some degrees.

        Unless told, the local winding has its rated current, and the lag is the relay's best.
        """
        s, two = self._settings, self._design.two_element
        if not two and (local is not None or lag is not None):
            raise InputError('this relay has one winding. Make it with relay="two-element".')
        amps = quantity("track", track, "mA", -1e4, 1e4)
        other = s["rated_local_current"] * two
        if local is not None:
            other = quantity("local", local, "mA", -1e4, 1e4)
        degrees = s["relay_phase"] if lag is None else _degrees(lag)
        self._feed(cmath.rect(amps, -math.radians(degrees)), complex(other))

    def reverse(self, winding: str = "track") -> None:
        """Reverse the current in the "track" winding, or in the "local"."""
        which, (track, local) = self._winding(winding), self._history[-1][1]
        self._say(f"The {winding} current is reversed.")
        self._feed(*((track, -local) if which else (-track, local)))

    def de_energise(self, winding: str = "track") -> None:
        """Take the current from the "track" winding, or from the "local"."""
        which, (track, local) = self._winding(winding), self._history[-1][1]
        self._feed(*((track, 0j) if which else (0j, local)))

    def cut_out(self) -> None:
        """Work the cut-out switch F. It acts only on a current that lifts the marginal relay."""
        self._say("The cut-out switch F is held over, and let go.")
        for over in (True, False):
            self._circuit.set(SWITCH_F, over)
            self._run(self._settling())

    @property
    def position(self) -> str:
        """One of "left", "vertical" and "right". With one element, "down" or "up"."""
        return self._armatures.position

    @property
    def pull(self) -> float:
        """The torque, as the mA of track current that would give it at best. Right is positive."""
        return 1e3 * self._windings.pull(*self._history[-1][1])

    @property
    def light(self) -> str:
        """What the indicator shows: "H", "M", "L" or "dark". A fault can light several."""
        return self._indicator.light

    def _state(self) -> str:
        return f"{self.position}, and the indicator {self.light}"

    def _traces(self) -> Iterable[tuple[str, Trace]]:
        history = self._history
        yield "track winding/current", Trace.steps(history, "A", lambda now: abs(now[0]))
        if self._design.two_element:
            yield "local winding/current", Trace.steps(history, "A", lambda now: abs(now[1]))
        pull = Trace.steps(history, "A", lambda now: self._windings.pull(*now))
        yield "train control relay/pull", pull
        yield from self._indicator.traces()

    def _draw(self, traces: Traces, duration: float) -> Plate:
        return relay_plate(self._shown(traces, duration, 768, 356), self._circuit.solver.netlist)

    def _laws(self) -> Mapping[str, Callable[[], Law]]:
        return {"torque": self._torque} if self._design.two_element else {}

    def _torque(self) -> Law:
        from union.derivations import derive_torque

        s, twin, (track, local) = self._settings, self._twin(), self._history[-1][1]
        track, local = abs(track) or 0.015, abs(local) or s["rated_local_current"]
        lags, pulls = np.linspace(-180, 180, 25), []
        for lag in lags.tolist():
            twin.energise(1e3 * track, 1e3 * local, lag)
            pulls.append(twin.pull / 1e3)
        values = {"I_t": track, "I_l": local, "I_0": s["rated_local_current"]}
        values["phi_0"] = math.radians(s["relay_phase"])
        axes = Axis("Lag", "deg", np.radians(lags)), Axis("Pull to the right", "mA", pulls)
        return Law("The relay's torque", derive_torque(), "phi", values, *axes)


def _degrees(written: str | float) -> float:
    if isinstance(written, str):
        written = re.sub(r"\s*(°|deg|degrees)\s*$", "", written)
    return quantity("lag", written, "", -360, 360)

"""The shoe, drawn over a ramp by hand."""

from collections.abc import Callable, Iterable, Mapping

import numpy as np

from railway import Contact, Forbidden, InputError, Plate, Trace, Traces, show
from railway.bench.law import Axis, Law
from railway.circuits.netlist import is_closed
from railway.circuits.solver import Solver
from railway.core.units import FOOT, INCH, MPH, quantity
from regan.bench import rig
from regan.bench.base import ReganMachine, of_parts
from regan.drawings.bench import shoe_plate
from regan.onboard.circuit import locomotive_netlist

PINNING = 1.0  # s: to work the locking pin, or a cock
_FEEDS = {
    (False, False): "neither",
    (True, False): "battery",
    (False, True): "ramp",
    (True, True): "both",
}


class Shoe(ReganMachine):
    """The shoe, whose stem rides up a ramp and works two contacts and an air port.

    The Commission's order says that air holds the stem down, that it is drilled so that it leaks
    if broken, and that its contacts overlap. The card gives the locking pin. Every height is
    ours, and so is the friction that leaves a stem up when it has no air.

    >>> shoe = Shoe()
    >>> shoe.ride("positive", "10 mph", stop_at="8 ft")
    >>> round(shoe.lift, 2), shoe.feed, shoe.port_open
    (0.64, 'both', False)
    >>> shoe.ride_on(stop_at="40 ft")
    >>> round(shoe.lift, 2), shoe.feed, shoe.port_open
    (2.0, 'ramp', True)
    """

    _KEYS = (*rig.KEYS, "port_lift", "full_lift", "facing")
    _SCOPE = ("* shoe/lift", "* contact/position", "* shoe/port")

    def _set_up(self) -> None:
        netlist, stand = locomotive_netlist(self._settings), self._stand()
        self._rig = rig.Rig(stand, Solver(netlist))
        self._shoes, self._side = self._rig.shoes, self._rig.shoes.side
        self._name, self._speed = f"{self._side} shoe", 0.0
        names = [f"{self._side} {each} contact" for each in ("battery", "ramp")]
        contacts = {b.name: b for b in netlist.branches if isinstance(b, Contact)}
        self._contacts = [contacts[name] for name in names]
        self._faults.add({name: netlist.catalogue[name] for name in names}, self._rig.circuit.fault)
        self._cock, self._air = [(0.0, True)], [(0.0, True)]
        self._was = self.feed, self.port_open
        self._rig.circuit.on_change, self._shoes.on_air = self._tell, self._give_air

    def _give_air(self) -> None:
        air = self._cock[-1][1] and not self._shoes.leaking
        if air != self._air[-1][1]:
            self._air.append((self.time, air))
            self._say("Air presses the stem down." if air else "No air presses on the stem.")
            self._shoes.give_air(air)
        self._tell()

    def _tell(self) -> None:
        (feed, port), self._was = self._was, (self.feed, self.port_open)
        if self.feed != feed:
            words = {"both": "both the battery and the ramp", "neither": "nothing"}
            self._say(f"The selector is joined to {words.get(self.feed, f'the {self.feed}')}.")
        if self.port_open != port:
            self._say(f"The air port {'opens' if self.port_open else 'shuts'}.")

    def ride(
        self,
        ramp: str = "positive",
        speed: str | float = "30 mph",
        stop_at: str | float | None = None,
    ) -> None:
        """Draw it over a positive, negative, dead or iced ramp, at `speed` (mph).

        With `stop_at` (ft), stop that far along the ramp.
        """
        (polarity, fast), end = rig.checked(ramp, speed), self._stop(stop_at, 0.0)
        if self._shoes.over_ramp:
            raise InputError("the shoe is still over a ramp. Call ride_on() to take it off.")
        self._rig.approach(polarity)
        self._move(fast, end)

    def ride_on(self, stop_at: str | float | None = None) -> None:
        """From where it stopped, at the same speed: to `stop_at` (ft), or else off the ramp."""
        if self._shoes.over_ramp:
            self._move(self._speed, self._stop(stop_at, self._rig.position))
        elif stop_at is not None:
            raise InputError("stop_at: the shoe is not over a ramp. Call ride().")

    def _stop(self, stop_at: object, least: float) -> float | None:
        if stop_at is None:
            return None
        return quantity("stop_at", stop_at, "ft", least / FOOT, self._rig.length / FOOT)

    def _move(self, speed: float, end: float | None) -> None:
        self._speed = speed
        self._rig.move(speed, end if end is None else max(end, self._rig.position))
        where = "is past the ramp" if end is None else f"stops {show(end, 'ft', 1)} along the ramp"
        self._say(f"The shoe {where}, at a lift of {self.lift:.2f} in.")

    def pin(self) -> None:
        """Raise the stem to full height and put in the locking pin, as for double heading."""
        self._pin(True)

    def unpin(self) -> None:
        """Draw the locking pin."""
        self._pin(False)

    def _pin(self, pinned: bool) -> None:
        if self._shoes.stem(self._side).stuck:
            raise Forbidden(self._name, "its stem is stuck, and will not move.")
        self._say(f"The locking pin is {'put in, at full height' if pinned else 'drawn'}.")
        self._shoes.pin(pinned)
        self._run(PINNING)

    def close_cock(self) -> None:
        """Close cock 3, which feeds the shoe with air."""
        self._turn(False)

    def open_cock(self) -> None:
        """Open cock 3."""
        self._turn(True)

    def _turn(self, is_open: bool) -> None:
        self._cock.append((self.time, is_open))
        self._say(f"Cock 3 is {'opened' if is_open else 'closed'}.")
        self._give_air()
        self._run(PINNING)

    @property
    def lift(self) -> float:
        """How high the stem stands, in inches."""
        return self._shoes.lift / INCH

    @property
    def feed(self) -> str:
        """What its contacts join to the selector: "battery", "ramp", "both" or "neither"."""
        battery, ramp = (is_closed(each, self._rig.circuit.condition) for each in self._contacts)
        return _FEEDS[battery, ramp]

    @property
    def port_open(self) -> bool:
        """Whether its air port is open."""
        return self._shoes.port_open

    def _traces(self) -> Iterable[tuple[str, Trace]]:
        yield from of_parts(self._rig.traces(), {self._name, "ramp"})
        contacts = of_parts(self._rig.circuit.traces(), {each.name for each in self._contacts})
        yield from (each for each in contacts if each[0].endswith("/position"))
        yield "cock 3/position", Trace.of_states(self._cock, ("closed", "open"))
        yield "shoe pipe/air", Trace.of_states(self._air, ("empty", "charged"))

    def _state(self) -> str:
        port = "open" if self.port_open else "shut"
        return f"lift {self.lift:.2f} in, feed from {self.feed}, port {port}"

    def _draw(self, traces: Traces, duration: float) -> Plate:
        return shoe_plate(self._settings, self._side, traces, duration)

    def _laws(self) -> Mapping[str, Callable[[], Law]]:
        return {"lift": self._lift, "overlap": self._overlap}

    def _ridden(self, speed: float) -> Traces:
        """The traces of a sound twin that has crossed a ramp at `speed` (m/s)."""
        twin = Shoe(**self._equipment())
        twin.ride("positive", speed / MPH)
        return twin.traces

    def _lift(self) -> Law:
        from regan.bench import laws

        s, traces = self._settings, self._ridden(30 * MPH)
        lift = traces[f"{self._name}/lift"].si
        places = traces[f"{self._name}/position"].si.sample(lift.times)
        values = {"h": s["ramp_lift"], "a": s["ramp_incline"], "l": s["ramp_length"]}
        axes = Axis("Along the ramp", "ft", places), Axis("Lift", "in", lift.values)
        return Law("The stem follows the ramp", laws.lift(), "x", values, *axes)

    def _overlap(self) -> Law:
        from regan.bench import laws

        s, speeds = self._settings, np.array([10, 15, 25, 40, 60, 90]) * MPH
        battery, ramp = (f"{each.name}/position" for each in self._contacts)
        rides = map(self._ridden, speeds)
        times = [each[battery].when("open")[0] - each[ramp].when("closed")[0] for each in rides]
        values = {"h": s["ramp_lift"], "a": s["ramp_incline"]}
        values |= {"h_r": s["ramp_contact_lift"], "h_b": s["battery_contact_lift"]}
        axes = Axis("Speed", "mph", speeds), Axis("Both contacts closed", "ms", times)
        return Law("The overlap of the shoe's contacts", laws.overlap(), "v", values, *axes)

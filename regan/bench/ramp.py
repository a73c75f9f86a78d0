"""One ramp, with the signal that feeds it and the signal in the rear."""

from collections.abc import Callable, Iterable, Mapping

import numpy as np

from railway import Forbidden, Plate, Trace, Traces, show
from railway.bench.law import Axis, Law
from railway.circuits.solver import Solver
from railway.core.aspects import ASPECTS
from railway.core.units import quantity
from railway.track import signals
from railway.track.signal_circuit import signal_netlist
from regan.bench.base import ReganMachine, of_parts, one_of, part_of, run_out
from regan.drawings.bench import ramp_plate
from regan.names import LOAD, SHOE
from regan.wayside.ramps import RAMP_FAULTS, ContactRamp, RampSite, ramp_length
from regan.wayside.signal import FEED, semaphore_traces, signal_head

TOUCHING = 0.5  # s: to put a shoe on, or take it off
_DETECTOR, _WORKS = "detector", ("HD", "45°", "90°")  # the last three work the feed's contacts


class Ramp(ReganMachine):
    """The ramp, which its signal makes positive at clear, negative at caution and dead at stop.

    The article gives its 10 V battery, fed through the line relay and the signal's mechanism, and
    the detector that puts the signal in the rear to stop if it is knocked 5/8 in out of line. The
    arrangement of the contacts, and every resistance, is ours.

    >>> ramp = Ramp()
    >>> ramp.set_signal("caution")
    >>> ramp.polarity, round(ramp.voltage, 1), ramp.rear_aspect
    ('negative', -10.0, 'clear')
    >>> ramp.displace("0.625 in")
    >>> ramp.rear_aspect
    'stop'
    """

    _KEYS = (
        "ramp_battery*", "ramp_length", "ramp_incline", "detector_travel", "displacement",
        "shoe_reach", "blade_time", "motor_*", "selector_resistance", "track_*", "line_*",
        "polar_time", "rail_resistance", "ballast_resistance", "train_shunt",
    )  # fmt: skip
    _SCOPE = ("ramp/open-circuit voltage", f"{LOAD}/current", "*signal/aspect")

    def _set_up(self) -> None:
        s, head = self._settings, signal_head(self._settings)
        whole, site = signal_netlist(s, head), RampSite(0.0, ramp_length(s), "ramp")
        self._rear, self._signal = pair = signals.erect([0, 1], Solver(whole), head, self._clock)
        signals.settle(pair)
        self._ramp = ContactRamp(site, self._signal, s, rear=self._rear)
        feed = (b for b in whole.branches if b.spot and b.spot.panel == FEED)
        self._feed = part_of(whole, feed)
        own = self._feed.catalogue | {name: whole.catalogue[name] for name in _WORKS}
        self._faults.add(own, self._signal.circuit.fault)
        self._faults.add({_DETECTOR: whole.catalogue[_DETECTOR]}, self._rear.circuit.fault)
        self._faults.add({"ramp": RAMP_FAULTS}, lambda _, how: self._ramp.damage(self.time, how))
        self._shoe_on, self._was = False, self._reading()
        self._ramp.watchers.append(self._bear)
        for watchers in (self._ramp.watchers, self._signal.watchers, self._rear.watchers):
            watchers.append(self._tell)

    def _reading(self) -> tuple[str, ...]:
        return (
            f"The signal shows {self.aspect}.",
            f"The ramp is {self.polarity}.",
            f"The signal in the rear shows {self.rear_aspect}.",
        )

    def _tell(self) -> None:
        was, self._was = self._was, self._reading()
        for words in self._was:
            if words not in was:
                self._say(words)

    def _bear(self) -> None:
        """A shoe draws current only from bare steel that lies under it."""
        self._shoe_on &= self._ramp.in_reach
        self._signal.circuit.set(SHOE, self._shoe_on and not self._ramp.state.iced)

    def set_signal(self, aspect: str) -> None:
        """Work the signal as trains would, for "clear", "caution" or "stop", until all is still.

        For stop, wheels shunt its block. For caution, the next signal stands at stop.
        """
        wanted = one_of("aspect", aspect, ASPECTS)
        why = "Wheels stand in its block", "The next signal is at stop", "Two blocks are clear"
        self._say(f"{why[ASPECTS.index(wanted)]}.")
        self._signal.occupy((wanted == "stop") - self._signal.trains)
        self._signal.circuit.set("ahead", wanted != "caution")
        run_out(self._clock)

    def put_shoe_on(self) -> None:
        """Set an engine's shoe on it, so that the engine's selector draws its current."""
        if not self._ramp.in_reach:
            far = show(self._ramp.state.out_of_line, "in", 1)
            raise Forbidden("ramp", f"it is {far} out of line, and the shoe misses it.")
        self._touch(True)

    def take_shoe_off(self) -> None:
        """Lift the shoe from it."""
        self._touch(False)

    def _touch(self, on: bool) -> None:
        self._shoe_on = on
        self._bear()
        amps = show(self.current, "mA", 0)
        self._say(f"The shoe is {'on' if on else 'off'}, and the ramp gives {amps}.")
        self._run(TOUCHING)

    def displace(self, distance: str | float | None = None) -> None:
        """Knock it out of line to `distance` (in), or to `displacement`. It does not come back."""
        far = self._settings["displacement"]
        if distance is not None:
            far = quantity("distance", distance, "in", 0, 48)
        self._say(f"The ramp is {show(max(far, self._ramp.state.out_of_line), 'in')} out of line.")
        self._ramp.displace(self.time, far)
        run_out(self._clock)

    @property
    def voltage(self) -> float:
        """From the ramp to the rail, in volts, with no shoe to load it."""
        return (self._ramp.supply() or (0.0, 0.0))[0] + 0.0

    @property
    def current(self) -> float:
        """What it gives to a shoe, in amperes."""
        return self._signal.circuit.amps(LOAD) + 0.0

    @property
    def polarity(self) -> str:
        """As a shoe finds it: "positive", "negative", "dead" or "iced"."""
        return self._ramp.polarity

    @property
    def aspect(self) -> str:
        """What its own signal shows."""
        return self._signal.aspect

    @property
    def rear_aspect(self) -> str:
        """What the signal in the rear shows."""
        return self._rear.aspect

    def _traces(self) -> Iterable[tuple[str, Trace]]:
        yield from self._ramp.traces()
        own = {*self._feed.index, *_WORKS, "signal", "blade"}
        yield from of_parts(semaphore_traces(self._signal), own)
        yield "rear signal/aspect", dict(self._rear.traces())["signal/aspect"]
        yield from of_parts(self._rear.traces(), {_DETECTOR})

    def _state(self) -> str:
        return f"{self.polarity}, at {self.voltage:z.1f} V, under a signal at {self.aspect}"

    def _draw(self, traces: Traces, duration: float) -> Plate:
        return ramp_plate(self._feed, self._settings, traces, duration)

    def _laws(self) -> Mapping[str, Callable[[], Law]]:
        return {"current": self._current}

    def _current(self) -> Law:
        """At clear, against the resistance of the engine's selector."""
        from regan.bench import laws

        s, twin, amps = self._settings, Ramp(**self._equipment()), []
        twin.put_shoe_on()
        loads = s["selector_resistance"] * np.geomspace(0.1, 2, 9)
        for ohms in loads.tolist():
            twin._signal.circuit.set_ohms(LOAD, ohms)
            amps.append(twin.current)
        values = {"V": s["ramp_battery"], "R_b": s["ramp_battery_resistance"]}
        axes = Axis("The engine's selector", "ohm", loads), Axis("From the ramp", "mA", amps)
        return Law("What a clear ramp gives to a shoe", laws.ramp_current(), "R", values, *axes)

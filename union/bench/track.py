"""The two track elements: the axle circuit, and the loop circuit."""

from collections.abc import Callable, Mapping

import numpy as np

from railway import InputError, Plate, Traces
from railway.bench.law import Axis, Law
from union.bench.section import TrackSection
from union.drawings.bench_track import axle_plate, loop_plate
from union.wayside.feeds import loop_rail

_WHOLE_RAILS = "our model solves the loop as if both rails were whole"


class AxleCircuit(TrackSection):
    """The axle circuit: a transformer, the rails, and an engine's first pair of wheels.

    It is one section of `length` (ft), fed at its exit, where a signal stands. The circuit's plan
    is the bulletin's. Every electrical value is ours, and so is the track relay's circuit. Under
    three `speeds` the current alternates in the track relay too, and no signal cuts it off.

    >>> track = AxleCircuit("1 mi")
    >>> track.enter()
    >>> round(track.current, 2), track.track_relay
    (2.11, 'down')
    >>> track.set_signal("stop")
    >>> track.current
    0.0
    """

    _SCOPE = ("axle circuit/current", "track relay/current", "track relay/position")

    def __init__(
        self,
        length: str | float = "5280 ft",
        *,
        speeds: int = 2,
        past_braking_point: bool = True,
        **equipment: object,
    ) -> None:
        super().__init__(length, speeds, past_braking_point, equipment)

    @property
    def current(self) -> float:
        """Amperes in the rails under the receiver. With no engine on the section, 0."""
        return abs(self._currents()[0])

    @property
    def track_relay(self) -> str:
        """Either "up" or "down"."""
        return "up" if self._section.relay_up else "down"

    def _state(self) -> str:
        on = self._engine in self._section.trains
        amps = f"{self.current:.2f} A under the receiver" if on else "no engine"
        return f"{amps}, and the track relay {self.track_relay}"

    def _draw(self, traces: Traces, duration: float) -> Plate:
        shown, netlist = self._shown(traces, duration, 760, 456), self._feeds.netlist(self._role)
        return axle_plate(shown, netlist, self._section.built, self._consist, self._breaks())

    def _laws(self) -> Mapping[str, Callable[[], Law]]:
        return {"current": self._current}

    def _current(self) -> Law:
        from union.derivations import derive_rail_current

        twin, track = self._twin(), self._feeds.track
        twin.enter()
        start = twin.time
        twin.run()
        times = np.linspace(start, twin.time, 61)
        away, amps = (
            twin.traces[f"axle circuit/{each}"].si.sample(times)
            for each in ("distance to feed", "current")
        )
        values = {"V": self._section.built.tap, "R": self._settings["limiting_resistance"]}
        values |= {"r": track.ohms, "L": track.henries, "g": track.siemens, "f": track.hertz}
        axes = Axis("Distance to the feed", "ft", away), Axis("Axle current", "A", amps)
        return Law("The current grows toward the feed", derive_rail_current(), "d", values, *axes)


class LoopCircuit(TrackSection):
    """The loop circuit: along both rails together, and back by a wire on the pole line.

    The bulletin gives its parts. Their order and values are ours, and so is the pole changer that
    reverses it for M. With the signal at stop it is reversed from the A point, and open
    `past_braking_point`. Under two `speeds` a section is past that point unless told otherwise.

    >>> loop = LoopCircuit()
    >>> round(loop.current, 2)
    1.0
    >>> loop.set_signal("stop")
    >>> round(loop.current, 2)
    -1.0
    """

    _SCOPE = ("pole line/current", "pole line/phase", "signal relay/position")

    def __init__(
        self,
        length: str | float = "5280 ft",
        *,
        speeds: int = 3,
        past_braking_point: bool | None = None,
        **equipment: object,
    ) -> None:
        if equipment.get("relay") == "single-element":
            raise InputError("relay: track for a single element has no loop circuit. Remove it.")
        usual = speeds == 2 and equipment.get("relay", "usual") == "usual"
        two = {"relay": "two-element"} if usual else {}
        braking = speeds == 2 if past_braking_point is None else past_braking_point
        super().__init__(length, speeds, braking, equipment | two)

    @property
    def current(self) -> float:
        """Amperes in the pole line. It is negative when reversed."""
        amps = self._road.supply(self._section).loop
        return abs(amps) * (-1 if amps.real < -1e-9 else 1)

    def _state(self) -> str:
        if abs(self.current) < 1e-3:
            return "no loop current"
        sense = "normal" if self.current > 0 else "reversed"
        broken = f"; {_WHOLE_RAILS}" * bool(self._section.breaks)
        return f"{abs(self.current):.2f} A of loop current, {sense}{broken}"

    def break_rail(self, at: str | float) -> None:
        """Break a rail `at` so many feet from the entrance. Only the axle current is cut."""
        super().break_rail(at)
        self._say(f"It cuts the axle current, but {_WHOLE_RAILS}.")

    def _draw(self, traces: Traces, duration: float) -> Plate:
        shown, netlist = self._shown(traces, duration, 760, 456), self._feeds.netlist(self._role)
        return loop_plate(shown, netlist, self._section.built, self._consist, self._breaks())

    def _laws(self) -> Mapping[str, Callable[[], Law]]:
        return {"current": self._current}

    def _current(self) -> Law:
        from union.derivations import derive_loop_current

        s = self._settings
        coils = s["resistance_coil"] * np.linspace(0.25, 3, 12)
        coils = coils.clip(0.1, 1000)  # what a resistance coil may be given
        amps = [self._twin(resistance_coil=each).current for each in coils.tolist()]
        ohms, henries = loop_rail(s)
        values = {"V": s["loop_voltage"], "R_p": s["loop_line_resistance"], "f": s["frequency"]}
        values |= {"R_r": ohms, "L_r": henries}
        axes = Axis("Each resistance coil", "ohm", coils), Axis("Loop current", "A", amps)
        return Law("The loop's current", derive_loop_current(), "R_c", values, *axes)

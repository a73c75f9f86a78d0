"""The indication selector, with the contacts that hold it between ramps."""

import math
from collections.abc import Callable, Iterable, Mapping
from dataclasses import replace

import numpy as np

from railway import FaultBoard, InputError, Plate, Relay, Settings, Trace, Traces, show
from railway.bench.law import Axis, Law
from railway.circuits.solver import Solver
from railway.core.clock import Clock
from railway.core.roots import bisect
from railway.core.units import FOOT, quantity
from regan.bench import rig
from regan.bench.base import ReganMachine, Stand, of_parts, one_of, part_of, run_out
from regan.drawings.bench import selector_plate
from regan.names import POLAR, SELECTOR
from regan.onboard.circuit import SELECTOR_WIRES, indication, indication_trace, locomotive_netlist
from regan.wayside.ramps import POLARITIES

SETTLING = 0.1  # s: the pause after a ramp, while the battery takes the selector over
_SIGNS = {"positive": 1, "negative": -1}


class IndicationSelector(ReganMachine):
    """The indication selector, which a ramp sets and the engine's battery then holds.

    The article says what it does, and not how. Ours is a polarised relay: one winding, with
    inductance, and a neutral and a polar armature. Its circuit and all its sizes are ours. The
    current takes time to reverse, so too brief a touch leaves it where it was.

    >>> selector = IndicationSelector()
    >>> selector.touch("negative", "30 ms")
    >>> selector.indication
    'clear'
    >>> selector.pass_ramp("negative", "60 mph")
    >>> selector.indication, round(selector.current, 3)
    ('caution', -0.15)
    """

    _KEYS = (
        *rig.KEYS, "selector_*", "engine_battery", "hold_resistance", "ramp_battery*",
        "face_resistance", "ice_resistance", "port_lift", "full_lift",
    )  # fmt: skip
    _SCOPE = (f"{SELECTOR}/current", "* shoe/ramp", f"{POLAR}/position", f"{SELECTOR}/indication")

    def _set_up(self) -> None:
        s = self._settings
        whole, holds = locomotive_netlist(s), s.choice("selector_holds")
        self._netlist = part_of(whole, (b for b in whole.branches if {b.a, b.b} <= SELECTOR_WIRES))
        stand = replace(self._stand(), faults=FaultBoard())  # the shoe is not this machine's
        self._rig = rig.Rig(stand, Solver(whole), "clear" if holds == "as-run" else holds)
        self._circuit, self._shoe = self._rig.circuit, f"{self._rig.shoes.side} shoe"
        self._circuit.on_move = self._moves
        self._faults.add(self._netlist.catalogue, self._circuit.fault)
        self._touched: tuple[float, float, int] | None = None  # the last live touch, and its sign

    def _moves(self, relay: Relay, up: bool) -> None:
        if relay.coil == SELECTOR:
            moves = ("goes to reverse", "goes to normal") if relay.polar else ("drops", "picks up")
            kind, amps = "polar" if relay.polar else "neutral", show(self.current, "mA", 0)
            self._say(f"The {kind} armature {moves[up]}, with {amps} in the winding.")

    def pass_ramp(self, ramp: str, speed: str | float = "60 mph") -> None:
        """Draw the shoe over a positive, negative, dead or iced ramp, at `speed` (mph)."""
        (polarity, fast), was = rig.checked(ramp, speed), self.indication
        self._rig.approach(polarity)
        self._rig.move(fast)
        self._settle(was)

    def touch(self, ramp: str, time: str | float) -> None:
        """Put the shoe straight onto the top of such a ramp, and take it off after `time` (s)."""
        polarity, lasts = one_of("ramp", ramp, POLARITIES), quantity("time", time, "s", 1e-6, 3600)
        was, began = self.indication, self.time
        self._rig.approach(polarity)
        self._rig.move(math.inf, self._rig.length / 2)
        self._run(lasts)
        self._rig.move(math.inf)
        if polarity in _SIGNS:
            self._touched = began, self.time, _SIGNS[polarity]
        self._settle(was)

    def _settle(self, was: str) -> None:
        self._say("The shoe is off the ramp.")
        self._run(SETTLING)
        run_out(self._clock)
        held = self.indication
        self._say(f"The selector {'still' if was == held else 'now'} holds {held}.")

    @property
    def indication(self) -> str:
        """What it holds: "clear", "caution" or "stop"."""
        return indication(self._circuit.condition.up)

    @property
    def current(self) -> float:
        """In its winding, in amperes. It is positive at clear."""
        return self._circuit.amps(SELECTOR)

    def _traces(self) -> Iterable[tuple[str, Trace]]:
        yield f"{SELECTOR}/indication", indication_trace(self._circuit)
        yield from of_parts(self._rig.traces(), {*self._netlist.index, POLAR, self._shoe})

    def _state(self) -> str:
        return f"{self.indication}, with {1e3 * self.current:z.0f} mA in its winding"

    def _draw(self, traces: Traces, duration: float) -> Plate:
        return selector_plate(self._netlist, self._settings, self._shoe, traces, duration)

    def _laws(self) -> Mapping[str, Callable[[], Law]]:
        return {"current": self._current, "highest speed": self._highest_speed}

    def _loop(self) -> dict[str, float]:
        s = self._settings
        ohms = s["selector_resistance"] + s["ramp_battery_resistance"] + s["face_resistance"]
        return {"V": s["ramp_battery"], "R": ohms, "L": s["selector_inductance"]}

    def _current(self) -> Law:
        """In its last touch of a live ramp. If it has had none, a twin touches a negative one."""
        from regan.bench import laws

        values = self._loop()
        shown = 6 * values["L"] / values["R"]
        if not self._touched:
            twin = IndicationSelector(**self._equipment())
            twin.touch("negative", min(max(shown, 1e-6), 3600))
            return twin._current()
        (began, ended, sign), amps = self._touched, self.traces[f"{SELECTOR}/current"]
        times = np.linspace(0, min(shown, ended - began), 100, endpoint=False)
        found = amps.sample(began + times)
        values |= {"V": sign * values["V"], "i_0": float(found[0])}
        axes = Axis("On the ramp", "ms", times), Axis("Selector", "mA", found)
        return Law("The selector's current follows a ramp", laws.current(), "t", values, *axes)

    def _highest_speed(self) -> Law:
        """Against the ramp's length, for a selector that has dropped to stop."""
        from regan.bench import laws

        s, values = self._settings, self._loop()
        if values["V"] <= values["R"] * s["selector_pick_up"]:
            raise InputError("no ramp lifts this selector, since it never has its pick-up current.")
        values |= {"i_p": s["selector_pick_up"], "t_a": s["selector_time"]}
        values |= {"h": s["ramp_lift"], "a": s["ramp_incline"], "h_r": s["ramp_contact_lift"]}
        shortest = max(2.1 * s["ramp_incline"], FOOT)
        lengths = np.linspace(min(shortest, s["ramp_length"]), s["ramp_length"], 4)
        ramps = (s.with_overrides({"ramp_length": f"{each} m"}) for each in lengths)
        speeds = [_fastest(each, self._circuit.solver) for each in ramps]
        axes = Axis("Ramp", "ft", lengths), Axis("Highest speed", "mph", speeds)
        return Law(
            "The fastest pass that lifts the selector", laws.highest_speed(), "l", values, *axes
        )


def _fastest(s: Settings, solver: Solver) -> float:
    """By trial, the highest speed (m/s) at which a negative ramp lifts a dropped selector."""

    def lifts(log_speed: float) -> bool:
        trial = rig.Rig(Stand(s, Clock(), FaultBoard(), lambda words: None), solver, "stop")
        trial.approach("negative")
        trial.move(math.exp(log_speed))
        return any(SELECTOR in now.up for _, now in trial.circuit.history)

    return math.exp(bisect(lifts, -8.0, 14.0, 1e-4))

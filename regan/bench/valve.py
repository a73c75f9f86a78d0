"""The electro-pneumatic valve, on the brake pipe of a standing train."""

from collections.abc import Callable, Iterable, Mapping
from dataclasses import dataclass
from typing import Any

import numpy as np

from railway import Circuit, Contact, Forbidden, InputError, Plate, Relay, Trace, Traces
from railway.bench.law import Axis, Law
from railway.circuits.solver import Solver
from railway.core.errors import place, quoted
from railway.core.units import PSI
from railway.train.brake.traces import air_traces
from railway.train.brake.triples import Triples
from railway.train.brake.valves import AirBrake
from railway.train.consist import make_consist
from regan.bench.base import ReganMachine, Stand, of_parts, part_of, run_out
from regan.drawings.bench import valve_plate
from regan.names import VALVE
from regan.onboard.circuit import locomotive_netlist
from regan.onboard.valve import IN_SERVICE, ElectroPneumaticValve

HANDLING = 1.0  # s: to turn a cock, move the brake valve or lift the shoe
_KEY, _BATTERY = "key", "engine battery"


@dataclass
class _Piped(Stand):
    """A stand with a brake pipe."""

    brake: AirBrake

    def apply_brakes(self, device: str, reduction: float, cause: str, caption: str) -> None:
        self.say(caption)
        self.brake.open_vent(device, reduction)

    def permit_release(self, device: str, cause: str, caption: str) -> None:
        self.say(caption)
        self.brake.close_vent(device)


class Valve(ReganMachine):
    """The electro-pneumatic valve, which takes 30% off the brake pipe and then shuts.

    The Commission's order gives what it does, and names its exhaust control valve and capacity
    chamber. The card gives the cocks. The passages are ours, and so is the control reservoir that
    measures the 30% by expanding into the chamber. It works the pipe of a standing `consist`.

    >>> valve = Valve()
    >>> valve.de_energise()
    >>> valve.wait("30 s")
    >>> round(valve.pipe_pressure)
    77
    >>> valve.release()
    Traceback (most recent call last):
    railway.bench.machine.Forbidden: the main valve forbids it: it has cut off the main reservoir.
    """

    _KEYS = (
        "pipe_reduction", "chamber_ratio", "magnet_*", "valve_time", "engine_battery",
        "equalisation_*", "volume_ratio", "service_rate", "exhaust_capacity", "charging_*",
        "release_differential",
    )  # fmt: skip
    _SCOPE = ("engine/pipe", "*/pressure", f"{VALVE}/position", "main valve/position")

    def __init__(
        self, *, consist: str | Mapping[str, object] = "passenger-1925", **equipment: object
    ) -> None:
        with place("consist"):
            self._consist = make_consist(consist, {})
        self._table = {"base": consist} if isinstance(consist, str) else dict(consist)
        super().__init__(**equipment)

    def _set_up(self) -> None:
        s, clock = self._settings, self._clock
        self._brake = AirBrake(Triples(self._consist, s), clock)
        self._valve = ElectroPneumaticValve(_Piped(s, clock, self._faults, self._say, self._brake))
        whole, key = locomotive_netlist(s), Contact(_KEY, "B", "M", worked_by=_KEY)
        own = [branch for branch in whole.branches if branch.name in (_BATTERY, VALVE)]
        self._circuit = Circuit(Solver(part_of(whole, [*own, key])), clock)
        self._circuit.settle([_KEY, VALVE])
        self._circuit.on_move, self._circuit.on_change = self._moves, self._work
        self._faults.add({b.name: whole.catalogue[b.name] for b in own}, self._circuit.fault)
        self._port_open = False
        self._work()

    def _moves(self, relay: Relay, up: bool) -> None:
        self._say(
            f"The magnet {'picks up, and shuts' if up else 'drops, and opens'} its pin valve."
        )

    def _work(self) -> None:
        self._valve.work(self._circuit.is_up(VALVE), self._port_open, False)

    def de_energise(self) -> None:
        """Break the magnet's circuit. The pipe then falls as you `wait`."""
        self._feed(False)

    def energise(self) -> None:
        """Feed the magnet again. The pipe recharges, unless the brake valve is on lap."""
        self._feed(True)

    def _feed(self, fed: bool) -> None:
        self._say(f"The magnet's circuit is {'closed' if fed else 'broken'}.")
        self._circuit.set(_KEY, fed)
        run_out(self._clock)

    def raise_shoe(self) -> None:
        """Open the shoe's air port, as a ramp does. No air reaches it while the magnet is up."""
        self._port(True)

    def lower_shoe(self) -> None:
        """Shut the shoe's air port."""
        self._port(False)

    def _port(self, is_open: bool) -> None:
        self._say(f"The shoe's air port is {'open' if is_open else 'shut'}.")
        if is_open and self._circuit.is_up(VALVE):
            self._say("The magnet's pin valve is shut, so no air reaches the port.")
        self._port_open = is_open
        self._work()
        self._run(HANDLING)

    def lap(self) -> None:
        """Put the engineman's brake valve on lap, as the card tells him to."""
        self._say("The brake valve is put on lap.")
        self._brake.move_valve("lap")
        self._run(HANDLING)

    def release(self) -> None:
        """Put it back to running, to release the brakes. It must have main reservoir air."""
        state = self._valve.state
        if not state.supplied and 1 not in state.cocks:
            raise Forbidden("cock 1", "it is closed, and so is cock 2 on the by-pass.")
        if not state.supplied:
            raise Forbidden("main valve", "it has cut off the main reservoir.")
        self._say("The brake valve is put to running.")
        self._brake.move_valve("running")
        self._run(HANDLING)

    def open_cock(self, number: int) -> None:
        """Open cock 1 (the valve's), 2 (the by-pass) or 3 (the shoes')."""
        self._turn(self._valve.state.cocks | {_cock(number)})

    def close_cock(self, number: int) -> None:
        """Close cock 1, 2 or 3."""
        self._turn(self._valve.state.cocks - {_cock(number)})

    def cut_out(self) -> None:
        """Close cock 1 and open cock 2, as item 1 of the card says."""
        self._turn(self._valve.state.cocks - {1} | {2})

    def cut_in(self) -> None:
        """Open cocks 1 and 3 and close cock 2, as item 2 says."""
        self._turn(IN_SERVICE)

    def _turn(self, wanted: frozenset[int]) -> None:
        if stuck := wanted ^ self._valve.reachable(wanted):
            raise Forbidden(f"cock {min(stuck)}", "it is stuck.")
        for number in sorted(wanted ^ self._valve.state.cocks):
            self._say(f"Cock {number} is {'opened' if number in wanted else 'closed'}.")
        self._valve.turn(wanted)
        self._run(HANDLING)

    @property
    def applied(self) -> bool:
        """Whether the main valve is in its application position."""
        return self._valve.state.over

    @property
    def pipe_pressure(self) -> float:
        """In the brake pipe at the engine, in psi."""
        return float(self._brake.air(self.time).pipe[0]) / PSI

    @property
    def open_cocks(self) -> tuple[int, ...]:
        """By their numbers on the card."""
        return tuple(sorted(self._valve.state.cocks))

    def _traces(self) -> Iterable[tuple[str, Trace]]:
        yield from of_parts(self._circuit.traces(), {VALVE, _BATTERY})
        yield from self._valve.traces()
        yield from air_traces(self._brake)

    def _state(self) -> str:
        cocks = ", ".join(map(str, self.open_cocks)) or "none"
        position = "applied" if self.applied else "running"
        return f"{position}, pipe at {self.pipe_pressure:.0f} psi, cocks open: {cocks}"

    def _draw(self, traces: Traces, duration: float) -> Plate:
        return valve_plate(traces, duration)

    def _laws(self) -> Mapping[str, Callable[[], Law]]:
        return {"expansion": self._expansion, "pipe": self._pipe}

    def _tripped(self, pressure: float) -> "Valve":
        """A sound twin, once it has vented a pipe that was charged to `pressure` (Pa)."""
        equipment: dict[str, Any] = self._equipment()
        twin = Valve(consist=self._table | {"pipe_pressure": f"{pressure / PSI} psi"}, **equipment)
        twin.de_energise()
        fall = pressure - twin._valve.state.control
        twin._run(1 + 1.5 * fall / twin._brake.triples.vent_rate)
        return twin

    def _expansion(self) -> Law:
        from regan.bench import laws

        charges = np.linspace(70, 110, 5) * PSI
        left = [self._tripped(each).pipe_pressure * PSI for each in charges]
        axes = Axis("Pipe before", "psi", charges), Axis("Pipe after", "psi", left)
        values = {"k": self._settings["chamber_ratio"]}
        return Law("The valve takes a share of any pipe", laws.expansion(), "p", values, *axes)

    def _pipe(self) -> Law:
        """Since its main valve went over. If that is running, a twin's."""
        from regan.bench import laws

        went = self.traces["main valve/position"].when("applied")
        own = self.applied and went[-1] < self.time
        traces = (self if own else self._tripped(self._consist.pipe_pressure)).traces
        began = traces["main valve/position"].when("applied")[-1]
        times = np.linspace(0, traces.end - began, 100)
        found = traces["engine/pipe"].si.sample(began + times)
        values = {"p": float(found[0]), "k": self._settings["chamber_ratio"]}
        values["q"] = self._brake.triples.vent_rate
        axes = Axis("Since the valve went over", "s", times), Axis("Brake pipe", "psi", found)
        return Law("The pipe falls, and the vent shuts", laws.pipe(), "t", values, *axes)


def _cock(number: object) -> int:
    if isinstance(number, bool) or number not in (1, 2, 3):
        raise InputError(f"number: {quoted(number)} is not a cock. Give 1, 2 or 3.")
    return (1, 2, 3).index(number) + 1

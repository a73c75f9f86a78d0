"""The receiver, with a meter where R1 would be."""

from collections.abc import Callable, Iterable, Mapping
from dataclasses import replace

from grs.bench.inductor import Inductor
from grs.drawings.bench import receiver_plate
from grs.names import ENERGISED, GAP, INDUCTOR
from grs.onboard.circuit import locomotive_netlist
from grs.onboard.passing import Passing, named_inductor
from grs.onboard.relay_case import with_flux
from grs.parameters import PARAMETERS
from railway import Machine, Plate, Settings, Trace, Traces, TransientCircuit, show
from railway.bench.law import Axis, Law
from railway.circuits.solver import Solver
from railway.core.units import MU_0, quantity

RECOVERY = 0.5  # s: after an inductor, in which the currents and the armatures come to rest
RECEIVER_KEYS = (
    "air_gap", "lateral_offset", "pole_*", "gap_*", "receiver_*", "primary_*", "secondary_*",
    "inductor_resistance", "inductor_leakage", "inductor_turns", "inductor_length", "cable_*",
    "plate_eddy_time", "rated_voltage", "generator_voltage", "LL_*", "R?_*", "EPV_*", "WV_*",
    "TE_*", "timer_*", "acknowledging_time",
)  # fmt: skip
_OWN = ("primary", "secondary", "R1", INDUCTOR, GAP, "generator")


def offered(inductor: str | Inductor, s: Settings) -> tuple[str, float]:
    """The kind, and the resistance (ohms) round the coil, of an Inductor or a named one."""
    return inductor._coupling() if isinstance(inductor, Inductor) else named_inductor(inductor, s)


def speed_of(speed: str | float) -> float:
    """In m/s, from text or mph."""
    return quantity("speed", speed, "mph", 0.01, 1000)


class Receiver(Machine):
    """The receiver, and the pulse that an inductor sends through it.

    It is in the engine's own circuit, but every armature is held up, so that the whole pulse shows.
    The two coils and the gap are the article's. Their turns and the pole faces are ours.

    >>> receiver = Receiver()
    >>> receiver.pass_over("closed", "60 mph")
    >>> receiver.would_trip
    False
    >>> receiver.pass_over("open", "60 mph")
    >>> receiver.would_trip
    True
    """

    _PARAMETERS = PARAMETERS
    _KEYS = RECEIVER_KEYS
    _SCOPE = (f"{GAP}/flux", "R1/current")

    def _set_up(self) -> None:
        netlist = replace(locomotive_netlist(self._settings), relays=())
        self._circuit = TransientCircuit(Solver(netlist, GAP), self._clock, ENERGISED)
        self._circuit.settle()
        self._passing = Passing(self._circuit, self._settings)
        self._faults.add(
            {p: netlist.catalogue[p] for p in _OWN if p in netlist.catalogue}, self._circuit.fault
        )
        self._began: float | None = None

    def pass_over(self, inductor: str | Inductor = "open", speed: str | float = "60 mph") -> None:
        """Cross an Inductor, or one that is "open", "closed" or a "plate", at `speed` (mph)."""
        (kind, ohms), rate = offered(inductor, self._settings), speed_of(speed)
        self._began = self.time
        self._say(f"The receiver meets the inductor at {show(rate, 'mph')}.")
        self._passing.draw_past(kind, ohms, rate)
        self._run(RECOVERY)
        self._say(f"It has gone by: {self._state()}.")

    @property
    def least_current(self) -> float:
        """The least (A) that R1 carried at the last inductor, or else what it carries now."""
        return (
            self.traces["R1/current"].between(self.time if self._began is None else self._began).min
        )

    @property
    def would_trip(self) -> bool:
        """Whether that is below R1's drop-away. The armature also needs it to last a moment."""
        return self.least_current < self._settings["R1_drop_away"]

    def _traces(self) -> Iterable[tuple[str, Trace]]:
        electrical = with_flux(self._circuit, self._settings)
        own = (each for each in electrical if each[0].partition("/")[0] in _OWN)
        return [
            *(each for each in own if not each[0].endswith("/position")),
            *self._passing.traces(),
        ]

    def _state(self) -> str:
        least, side = show(self.least_current, "mA", 0), "below" if self.would_trip else "above"
        return f"R1's least current is {least}, {side} its drop-away"

    def _draw(self, traces: Traces, duration: float) -> Plate:
        return receiver_plate(self._settings, traces, duration)

    def _laws(self) -> Mapping[str, Callable[[], Law]]:
        return {"permeance": self._permeance}

    def _permeance(self) -> Law:
        """Our own rule for the gap, which the circuit is then solved with."""
        from grs.derivations import permeance

        s, fresh = self._settings, Receiver(**self._settings.overrides)
        fresh.pass_over("open", "10 mph")
        solved = fresh.traces[f"{GAP}/permeance"].si.between(0, fresh.time - RECOVERY)
        values = {"mu_0": MU_0, "l": s["pole_length"], "w": s["pole_width"], "g": s["air_gap"]}
        offsets = Axis(
            "Past the centre", "in", fresh.traces["receiver/offset"].si.sample(solved.times)
        )
        title = "The gap's permeance, by our rule, with the receiver in line"
        return Law(title, permeance(), "x", values, offsets, Axis("Permeance", "uH", solved.values))

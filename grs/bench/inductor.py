"""The inductor, with the signal that closes its coil."""

from collections.abc import Iterable

from grs.drawings.bench import inductor_plate
from grs.names import INDUCTOR
from grs.parameters import PARAMETERS
from grs.wayside import inductors, maintainer
from grs.wayside.signal import signal_head
from railway import Forbidden, Machine, Plate, Trace, Traces
from railway.circuits.solver import Solver
from railway.core.aspects import ASPECTS
from railway.core.errors import unknown
from railway.track.signal_circuit import signal_netlist
from railway.track.signals import erect, settle

TEST_LASTS = 1.0  # s


class Inductor(Machine):
    """The inductor, and the signal that closes its coil.

    It has no battery. Its signal's contacts close its coil only at green, and that is the
    article's. The coil's size and the rest of the signal's circuit are ours. An "unwound" `kind`,
    or a "plate", has no coil.

    >>> inductor = Inductor()
    >>> inductor.closed
    True
    >>> inductor.show("caution")
    >>> inductor.closed
    False
    >>> inductor.fault("cable insulation", "shorted")
    >>> inductor.test()
    'defective: 299 mA, closed, with the signal at caution'
    """

    _PARAMETERS = PARAMETERS
    _KEYS = (
        "signal_type", "inductor_resistance", "inductor_leakage", "inductor_turns", "cable_*",
        "green_*", "blade_*", "test_voltage", "test_frequency", "test_set_*", "plate_eddy_time",
        "pole_*", "air_gap", "gap_*", "track_*", "line_*", "rail_*", "ballast_*", "train_shunt",
        "polar_time", "signal_lamp_*",
    )  # fmt: skip
    _SCOPE = ("HD/current", "signal/aspect", f"{INDUCTOR}/loop")

    def __init__(self, kind: str = "wound", **equipment: object) -> None:
        if kind not in inductors.KINDS:
            raise unknown("kind of inductor", kind, inductors.KINDS)
        self._kind = kind
        super().__init__(**equipment)

    def _set_up(self) -> None:
        head = signal_head(self._settings)
        solver = Solver(signal_netlist(self._settings, head))
        (self._signal,) = erect([0.0], solver, head, self._clock)
        settle([self._signal])
        self._signal.circuit.on_chatter = lambda names: self._say("The relays never settle.")
        self._faults = self._signal.faults

    def _coupling(self) -> tuple[str, float]:
        """Its kind, and the resistance (ohms) round whatever encircles its flux."""
        signal = self._signal if self._kind == "wound" else None
        return self._kind, inductors.loop_ohms(self._kind, signal, self._settings)

    @property
    def closed(self) -> bool:
        """Whether it has a coil, and a whole circuit round it."""
        return self._kind == "wound" and self._coupling()[1] < inductors.OPEN_OHMS

    def _needs_coil(self, verb: str) -> None:
        if self._kind != "wound":
            raise Forbidden("iron", f"it has no coil, and so no circuit {verb}.")

    def show(self, aspect: str) -> None:
        """Set the road for "clear", "caution" or "stop", and wait until the signal has moved."""
        if aspect not in ASPECTS:
            raise unknown("aspect", aspect, ASPECTS)
        self._needs_coil("for a signal to close")
        self._signal.circuit.set("train in block", aspect == "stop")
        self._signal.circuit.set("ahead", aspect == "clear")
        self._run_to_rest()
        self._say(f"The road is set for {aspect}. Now {self._state()}.")

    def test(self) -> str:
        """What the maintainer's test set reads (mA), set against the signal. It takes a second.

        Test at clear and at stop, since with the contacts open the meter cannot see the coil.
        """
        self._needs_coil("to test")
        self._run_to_rest()
        found = maintainer.report(self._signal, self._settings)
        if self._signal.aspect != "clear" and found.startswith("correct"):
            found += "; the coil itself is proved only at clear"
        self._say(f"The maintainer's test: {found}.")
        self._run(TEST_LASTS)
        return found

    def _traces(self) -> Iterable[tuple[str, Trace]]:
        if self._kind != "wound":
            return [(f"{INDUCTOR}/loop", Trace.of_states([(0.0, 0)], ("open", "closed")))]
        return [*self._signal.traces(), inductors.loop_trace(self._signal)]

    def _state(self) -> str:
        if self._kind != "wound":
            return f"{self._kind}, with no coil"
        coil = "closed" if self.closed else "open"
        return f"the signal shows {self._signal.aspect}, and the coil is {coil}"

    def _draw(self, traces: Traces, duration: float) -> Plate:
        netlist = self._signal.circuit.solver.netlist
        return inductor_plate(self._kind, netlist, self._settings, traces, duration)

"""One train in a simulation: its brake, its motion, its equipment and its engineman."""

from collections.abc import Sequence
from typing import TYPE_CHECKING

from railway.core.clock import Callback
from railway.core.errors import InputError
from railway.core.faults import FaultBoard
from railway.core.units import show
from railway.crew import hire
from railway.crew.lookout import Sighted
from railway.simulation.record import Event, TrainRecord
from railway.simulation.spec import TrainSpec
from railway.track.sections import Occupation
from railway.train.brake.triples import Kind, Triples
from railway.train.brake.valves import AirBrake
from railway.train.motion.crossings import Crossing
from railway.train.motion.equation import Motion
from railway.train.motion.segment import Segment

if TYPE_CHECKING:
    from railway.simulation.simulation import Simulation

_PASSING = {
    "clear": "The train passes a green signal: the next two blocks are clear.",
    "caution": "The train passes a yellow signal: the next one is at stop.",
    "stop": "The train passes a signal at stop.",
}
_TURNS_OFF = "The train ends its run here, and is taken off the line."


class Train:
    def __init__(self, spec: TrainSpec, simulation: "Simulation") -> None:
        self.spec, self.simulation, self.consist = spec, simulation, spec.consist
        self.clock, whole = simulation.clock, simulation.spec
        self.settings = spec.settings or whole.settings
        self.brake = AirBrake(Triples(spec.consist, self.settings), self.clock)
        forces = simulation.forces(spec.consist, whole.line, self.settings, spec.heading)
        self.motion = Motion(
            forces, self.brake, self.clock, whole.duration + 1, whole.tolerance, simulation.starts
        )
        self.appeared: float | None = None
        self.ended: float | None = None
        self.on_start: list[Callback] = []
        self.on_leave: list[Callback] = []
        self.held_by: set[str] = set()
        self._left_at: float | None = None
        self._applied = False
        self.faults = FaultBoard()
        self._offer_brake_faults()
        self.faced: Sequence[Sighted] = simulation.signals if spec.heading > 0 else ()
        self.signal_places = whole.line.signals  # in order along the line
        self._counts_down = False
        self.onboard = simulation.wayside.equip(self)
        if whole.line.sidings and not simulation.traffic.has_sidings:
            raise InputError(
                "line: sidings: this system has no circuits for a siding. Remove them, or use "
                'system = "rowell" with plan = "single-track".'
            )
        self.engineman = hire(self)

    def face(self, signals: Sequence[Sighted]) -> None:
        """These govern it in place of the line's own, in the order in which it meets them."""
        self.faced, self._counts_down = signals, self.spec.heading < 0
        self.signal_places = tuple(sorted(signal.position for signal in signals))

    @property
    def on_line(self) -> bool:
        return self.appeared is not None and self.ended is None

    @property
    def speed(self) -> float:
        """In m/s, in the direction in which the train faces."""
        return self.motion.speed * self.spec.heading + 0.0

    def extent(self) -> tuple[float, float]:
        return self.spec.extent(self.motion.position)

    def note(self, kind: str, detail: str, caption: str) -> None:
        if self.on_line:
            now, name, position = self.clock.now, self.spec.name, self.motion.position
            self.simulation.events.append(
                Event(now, name, position, self.speed, kind, detail, caption)
            )

    def place(self) -> None:
        """Stand on the rails, and shunt the track circuits there."""
        self.appeared = self.clock.now
        self.motion.place(self.spec.at, self.spec.speed)
        line, signals = self.simulation.spec.line, self.simulation.signals
        low, high = self.spec.extent(0.0)
        head = low if self._counts_down else high
        self._head = Crossing(self.motion, self.signal_places, head, self._passes)
        Occupation(self, (*line.signals, line.length), lambda i, change: signals[i].occupy(change))
        Crossing(self.motion, (line.length,), low, lambda _, way: self.leave() if way > 0 else None)
        Crossing(self.motion, (0.0,), high, lambda _, way: self.leave() if way < 0 else None)
        if self.spec.until is not None:
            Crossing(self.motion, (self.spec.until,), 0.0, lambda *_: self.leave(_TURNS_OFF))
        self.onboard.place()

    def start(self) -> None:
        """Begin to run, now that the signals have their aspects."""
        self.brake.on_change = self._brake_changes
        self.motion.on_stop = self._stops
        self.onboard.start()
        self.engineman.start()
        for action in self.on_start:
            action()

    @property
    def next_signal(self) -> int:
        """The number of the first signal that the head end has yet to pass."""
        return len(self.faced) - self._head.passed if self._counts_down else self._head.passed

    def _passes(self, number: int, sense: int) -> None:
        if sense == self.spec.heading and self.faced:
            aspect = self.faced[number if sense > 0 else -1 - number].aspect
            self.note("signal-passed", aspect, _PASSING[aspect])
            self.engineman.passes(aspect)

    def leave(self, caption: str = "The last car leaves the line.") -> None:
        if not self.on_line:
            return
        self.note("left-line", "", caption)
        self.ended, self._left_at = self.clock.now, self.speed
        self.simulation.traffic.remove(self)
        self.halt()
        for action in tuple(self.on_leave):
            action()

    def halt(self) -> None:
        self.engineman.retire()
        self.motion.halt()

    def _stops(self) -> None:
        self.note("stopped", "", "The train comes to rest.")
        self.engineman.stops()

    def apply_brakes(self, device: str, reduction: float, cause: str, caption: str) -> None:
        """A device starts to vent the pipe by `reduction` (Pa), whatever the engineman does."""
        self.note("automatic-application", cause, caption)
        self.held_by.add(device)
        self.brake.open_vent(device, reduction)
        self.engineman.is_overruled()

    def permit_release(self, device: str, cause: str, caption: str) -> None:
        self.note("release-permitted", cause, caption)
        self.held_by.discard(device)
        self.brake.close_vent(device)
        self.engineman.is_freed()

    def _brake_changes(self, old: Kind, new: Kind) -> None:
        if new in ("vent", "emergency") and new != old:
            self._applied = True
            if self.settings.flag("power_off_at_application"):
                self.motion.shut_off()
            else:
                self.motion.leave_throttle()
        elif new == "charge" and self._applied:
            self._applied = False
            pressure = show(self.consist.pipe_pressure, "psi", 0)
            caption = f"The pipe recharges toward {pressure}, and the brakes come off car by car."
            self.note("released", "", caption)
        self.motion.replan()

    def _offer_brake_faults(self) -> None:
        self.faults.add({"brake pipe": ("burst",)}, lambda *_: self.brake.burst())
        triples = ["engine triple valve"]
        triples += [f"triple valve {car + 1}" for car in range(int(self.consist.cars))]
        self.faults.add(
            dict.fromkeys(triples, ("stuck",)),
            lambda part, _: self.brake.cut_out(triples.index(part)),
        )

    def record(self) -> TrainRecord:
        end = self.clock.now
        segments = tuple(self.motion.segments) or (Segment(0.0, end, 0, (self.spec.at,)),)
        appeared = float("inf") if self.appeared is None else self.appeared
        ended = end if self.ended is None else self.ended
        brake, onboard = self.brake.record(), self.onboard.record()
        return TrainRecord(self.spec, appeared, ended, segments, brake, onboard, self._left_at)

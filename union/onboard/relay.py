"""From rail currents to the train control relay: receiver coils, amplifier and torque."""

import math
from collections.abc import Callable

from scipy.optimize import brentq

from railway import Settings, Timer, Train
from railway.circuits.phasors import torque
from railway.core.units import MU_0
from union.onboard.receiver import Receiver, TrackAhead
from union.wayside.road import Section

RIGHT, VERTICAL, LEFT = 1, 0, -1
PAST = 1e-4  # m: a receiver this near a joint is over it
SECOND_LOOK = 1.0  # s: between solutions, while current leaks past a train ahead
LEAK = 0.05  # of pick-up: less than this past a train cannot grow to matter
PARTS = {
    "axle receiver": ("open", "reversed"),
    "loop receiver": ("open", "reversed"),
    "amplifier tube": ("dead",),
    "train control relay": ("stuck",),
    "marginal relay": ("stuck",),
}
INFERRED = ("marginal relay",)


def receiver_ohms(s: Settings) -> float:
    """Volts in a receiver for each ampere in the rails. A rail's field falls as 1/height."""
    henries = MU_0 * s["receiver_turns"] * s["receiver_area"] / (math.tau * s["receiver_height"])
    return 2 * math.tau * s["frequency"] * henries  # a coil over each rail


def _coupling(s: Settings) -> float:
    """Amperes in the relay for each ampere in the rails."""
    amps = receiver_ohms(s) / s["amplifier_transfer"]
    return amps * s["headlight_voltage"] / s["rated_generator_voltage"]


class Windings:
    """What the amplifier sends through the relay, and the pull that comes of it."""

    def __init__(self, s: Settings, two_element: bool) -> None:
        self.two_element, self._phase = two_element, s["relay_phase"]
        self.pick_up, self.drop_away = s["relay_pick_up"], s["relay_drop_away"]
        self.gain, self._rated = _coupling(s), s["rated_local_current"]

    def pull(self, track: complex, local: complex) -> float:
        """The torque, as the amperes of track current that would give it at best. + is right."""
        return torque(track, local, self._phase) / self._rated if self.two_element else abs(track)

    def position(self, pull: float, was: int) -> int:
        """RIGHT, LEFT or VERTICAL, under a `pull` (A), from where it `was`."""
        side = RIGHT if pull > 0 else LEFT
        return side if abs(pull) > (self.drop_away if side == was else self.pick_up) else VERTICAL


class _Armature:
    """It arrives where it is pulled once the pull has lasted for its transit time."""

    def __init__(self, train: Train, moved: Callable[[], None]) -> None:
        self.position = self.pulled = VERTICAL
        self.stuck = False
        self._moved, self._transit = moved, Timer(train.clock)

    def pull(self, to: int, time: float) -> None:
        if to != self.pulled:
            self.pulled = to
            self._transit.after(time, self._arrive)

    def _arrive(self) -> None:
        if not self.stuck and self.position != self.pulled:
            self.position = self.pulled
            self._moved()


class TrainControlRelay:
    """The train control relay, and the marginal relay in series with its track winding.

    Its `history` has each change in the track ahead, or in the amplifier's two gains.
    """

    def __init__(
        self, train: Train, receiver: Receiver, windings: Windings, moved: Callable[[], None]
    ) -> None:
        self._train, self.receiver, self.windings = train, receiver, windings
        self.main, self.marginal = _Armature(train, moved), _Armature(train, moved)
        self.gains = (windings.gain, windings.gain)
        self.history: list[tuple[float, tuple[TrackAhead, tuple[float, float]]]] = []
        self._time, self._heavy = train.settings["relay_time"], train.settings["marginal_pick_up"]
        self._powered = True
        self._faults: set[tuple[str, str]] = set()
        self._section: Section | None = None
        self._again, self._arrival = Timer(train.clock), Timer(train.clock)
        self._between: tuple[float, float] | None = None  # places: nothing changes between them

    def start(self) -> None:
        self._between = (-math.inf, math.inf)
        self._train.motion.on_segment.append(self._await_change)
        self._train.on_leave.append(self._retire)
        self._look()
        for armature in (self.main, self.marginal):
            armature.position = armature.pulled

    def _retire(self) -> None:
        if self._section:
            self._section.listeners.remove(self._soon)
        self._section = None
        self._again.cancel()

    def fault(self, part: str, fault: str) -> None:
        self._faults.add((part, fault))
        self.main.stuck |= part == "train control relay"
        self.marginal.stuck |= part == "marginal relay"
        self._amplify()

    def power(self, powered: bool) -> None:
        """The amplifier gains or loses its supply."""
        if powered != self._powered:
            self._powered = powered
            self._amplify()

    def _amplify(self) -> None:
        alive = self._powered and ("amplifier tube", "dead") not in self._faults

        def gain(coil: str) -> float:
            sign = -1 if (coil, "reversed") in self._faults else 1
            return self.windings.gain * sign * alive * ((coil, "open") not in self._faults)

        self.gains = (gain("axle receiver"), gain("loop receiver"))
        self._soon()

    def _soon(self) -> None:
        self._again.after(0.0, self._look)

    def _pulls(self, ahead: TrackAhead, place: float) -> tuple[int, int]:
        axle, loop = self.receiver.currents(ahead, place)
        track = axle * self.gains[0]
        pull = self.windings.pull(track, loop * self.gains[1])
        heavy = abs(track) > self._heavy * (0.9 if self.marginal.pulled else 1)
        return self.windings.position(pull, self.main.pulled), int(heavy)

    def _look(self) -> None:
        if not self._between or not self._train.on_line:
            return
        receiver, motion = self.receiver, self._train.motion
        place = receiver.place(motion.position) + PAST
        ahead = receiver.track_ahead(self._listen(receiver.road.section_at(place)), place)
        self.history.append((self._train.clock.now, (ahead, self.gains)))
        main, heavy = self._pulls(ahead, place)
        self.main.pull(main, self._time)
        # First up and last down, so that it bridges the main relay at a cut-out section's ends.
        self.marginal.pull(heavy, self._time * (0.5 if heavy else 1.5))
        self._between = ahead.since - 10 * PAST, self._next_change(ahead, place)
        self._await_change()
        leak = abs(receiver.currents(ahead, place)[0] - ahead.foreign) if ahead.shunts else 0.0
        if leak * self.windings.gain > LEAK * self.windings.pick_up:
            self._again.after(SECOND_LOOK, self._look)

    def _await_change(self) -> None:
        assert self._between
        segment, due = self._train.motion.segment, math.inf
        place = self._between[segment.sense * self.receiver.way > 0]
        if segment.sense and math.isfinite(place):
            due = segment.reaches(self.receiver.head(place), self._train.clock.now)
        self._arrival.at(due, self._look)

    def _listen(self, section: Section) -> Section:
        if section is not self._section:
            self._retire()
            self._section = section
            section.listeners.append(self._soon)
        return section

    def _next_change(self, ahead: TrackAhead, place: float) -> float:
        """The current grows toward the feed. Where, if anywhere, will it move an armature?"""
        end = min([ahead.until, *(low for low, _, _ in ahead.shunts if low > place)])
        now = self.main.pulled, self.marginal.pulled
        if end == math.inf or self._pulls(ahead, end) == now:
            return ahead.until

        def changed(there: float) -> float:
            return 1.0 if self._pulls(ahead, there) != now else -1.0

        if changed(place) > 0:
            return min(place + PAST, ahead.until)
        return min(float(brentq(changed, place, end, xtol=PAST / 2)) + PAST, ahead.until)

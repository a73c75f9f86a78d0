"""What an alert engineman knows of the speed control. Only he reads the signals."""

from bisect import bisect_left
from collections.abc import Iterator, Sequence

from railway.core.aspects import Aspect
from railway.crew.crew import STAND_OFF, Restriction
from railway.train.motion.crossings import Crossing
from railway.train.train import Train
from rowell import limits
from rowell.wayside.signal import WorkedSignal
from rowell.wiring.scheme import Wiring

CARE = {"caution": 0.9, "clear": 0.99}  # the share of each limit that he keeps to
FORESIGHT = 3000.0  # m: farther than any train needs in which to slow


def limit(train: Train, scheme: Wiring, setback: float, aspect: str) -> float:
    """The speed (m/s) above which a signal at `aspect` trips the train, as this plan is wired."""
    s = train.settings
    if aspect == "caution" and scheme.speed_control:
        return limits.race(s, setback, aspect)
    usual = limits.dead_time(s) + limits.falling_time(s)
    return limits.race(s, setback, "clear") * usual / (usual + scheme.extra_lag)


class Drill:
    """The race is run at the caution signal itself, and nothing in the rear gives warning of it.

    So either he knows when the road ahead will make a signal show caution, or he comes up to every
    signal ready to pass it slowly, until he sees that it is clear.
    """

    def __init__(
        self, train: Train, signals: Sequence[WorkedSignal], scheme: Wiring, setback: float
    ) -> None:
        self._train, self._signals, s = train, signals, train.settings
        self._slow, self.ceiling = (
            care * limit(train, scheme, setback, aspect) for aspect, care in CARE.items()
        )
        self._knows = s.choice("engineman_knows") == "the-road-ahead"
        self._sighting = s["sighting_distance"] + 1e-3
        self._cautioned: set[int] = set()
        self._places = [signal.position for signal in signals]
        self._head = Crossing(train.motion, self._places, 0.0, self._passes)
        self._behind = s["instrument_distance"] + setback + 1

    def _passes(self, number: int, sense: int) -> None:
        if sense > 0 and self._signals[number].aspect != "clear":
            self._cautioned.add(number)

            def is_through(*_: int) -> None:
                crossing.remove()
                self._cautioned.discard(number)
                self._train.engineman.glance()

            place = self._places[number : number + 1]
            crossing = Crossing(self._train.motion, place, -self._behind, is_through)
        self._train.engineman.glance()

    def restrictions(self) -> Iterator[Restriction]:
        position, first = self._train.motion.position, self._head.passed
        last = max(bisect_left(self._places, position + FORESIGHT) + 1, first + 2)
        for number in sorted(self._cautioned):
            yield Restriction(f"instrument {number}", self._places[number], self._slow)
        for number, signal in enumerate(self._signals[first:last], first):
            seen = number == first and signal.position <= position + self._sighting
            aspect = signal.aspect if seen else self._expected(signal)
            if aspect != "clear":
                yield Restriction(f"instrument {number}", signal.position, self._slow)
            if aspect == "stop" and not seen:
                yield Restriction(f"signal {number}", signal.position - STAND_OFF, 0.0, seen=False)

    def _expected(self, signal: WorkedSignal) -> Aspect:
        if not self._knows:
            return "caution"
        leader = self._train.simulation.traffic.ahead_of(self._train)
        return "stop" if leader and leader.extent()[0] < signal.position else signal.road

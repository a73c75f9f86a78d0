"""What an alert engineman knows of the road: signals in sight, speed limits, the train ahead."""

from collections.abc import Iterator
from typing import TYPE_CHECKING, NamedTuple, Protocol

from railway.core.clock import Callback
from railway.track.signals import Aspect
from railway.train.motion.crossings import Crossing

if TYPE_CHECKING:
    from railway.train.train import Train

STAND_OFF = 45.0  # m: how far short of a signal or a train he aims to stop


class Sighted(Protocol):
    """A signal, as a man sees it from one side. Its `watchers` are told when it may have moved."""

    position: float
    aspect: Aspect
    watchers: list[Callback]


class Restriction(NamedTuple):
    """The head end must be down to `speed` (m/s) at `position` (m)."""

    name: str
    position: float
    speed: float
    seen: bool = True


class Lookout:
    """Calls `changed` whenever there is something new to see."""

    def __init__(self, train: "Train", changed: Callback) -> None:
        self._train, self._changed = train, changed
        self._line, self._heading = train.simulation.spec.line, train.spec.heading
        self._signals = train.faced
        self._sighting = train.settings["sighting_distance"]
        self._watched: Sighted | None = None
        self._seen: Aspect | None = None
        # He starts as if he had read the signal in the rear.
        following = self._signals[train.next_signal : train.next_signal + 1]
        self._expects_stop = any(signal.aspect == "stop" for signal in following)
        self._last: Aspect = "caution" if self._expects_stop and train.next_signal else "clear"
        motion, (low, high) = train.motion, train.spec.extent(0.0)
        places = train.signal_places if self._signals else ()
        self._sight = Crossing(motion, places, self._heading * self._sighting, lambda *_: changed())
        self._low = Crossing(motion, self._line.limit_marks, low, lambda *_: changed())
        self._high = Crossing(motion, self._line.limit_marks, high, lambda *_: changed())

    def passes(self, aspect: Aspect) -> None:
        self._last, self._expects_stop = aspect, aspect != "clear"

    def read_signal(self) -> None:
        """Look at the next signal, if it is in sight, and keep an eye on it."""
        number = self._train.next_signal
        passed = self._sight.passed
        sighted = passed if self._heading > 0 else len(self._signals) - passed
        signal = self._signals[number] if number < sighted else None
        if signal is not self._watched:
            if self._watched:
                self._watched.watchers.remove(self._signal_stirs)
            if signal:
                signal.watchers.append(self._signal_stirs)
            self._watched = signal
        self._seen = signal.aspect if signal else None
        if self._seen == "clear" and self._last == "caution":
            self._last = "clear"

    def _signal_stirs(self) -> None:
        if self._watched and self._watched.aspect != self._seen:
            self._changed()

    def ceiling(self) -> float:
        """The speed allowed here, with the limits obeyed along the whole train."""
        under = self._line.limits[self._low.passed : self._high.passed + 1]
        ceiling = self._train.onboard.ceiling()
        for _, limit in under:
            ceiling = min(ceiling, limit)
        if self._last != "clear":
            rule = "medium_speed" if self._last == "caution" else "restricted_speed"
            return min(ceiling, self._train.settings[rule])
        return ceiling

    def restrictions(self, reach: float) -> Iterator[Restriction]:
        """All that lies ahead. Limits are listed to `reach` (m) beyond the next change."""
        yield from self._stop_signal()
        yield from self._train_ahead()
        yield from self._train.onboard.restrictions()
        marks, limits, step = self._line.limit_marks, self._line.limits, self._heading
        i = first = self._high.passed if step > 0 else self._low.passed - 1
        while 0 <= i < len(marks) and abs(marks[i] - marks[first]) <= reach:
            yield Restriction(f"limit {i}", marks[i], limits[i + (step > 0)][1])
            i += step

    def _stop_signal(self) -> Iterator[Restriction]:
        if self._seen == "clear" or not (self._seen or self._expects_stop):
            return
        number = self._train.next_signal + (self._seen == "caution")
        if number < len(self._signals):
            position = self._signals[number].position - self._heading * STAND_OFF
            yield Restriction(f"signal {number}", position, 0.0, seen=self._seen == "stop")

    def _train_ahead(self) -> Iterator[Restriction]:
        """He is taken to know of a train that no signal stands before."""
        train = self._train
        if not (other := train.simulation.traffic.ahead_of(train)):
            return
        near = other.extent()[self._heading < 0]
        number = train.next_signal
        if (
            number >= len(self._signals)
            or (self._signals[number].position - near) * self._heading > 0
        ):
            yield Restriction("train", near - self._heading * STAND_OFF, 0.0)

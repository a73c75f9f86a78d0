"""What an alert engineman knows of the speed control. Only he reads the signals."""

from collections.abc import Iterator, Sequence

from railway.enginemen.lookout import Restriction
from railway.motion.sensing import Feeler
from railway.signals import Signal
from railway.train import Train
from rowell import limits

CARE = {"caution": 0.9, "clear": 0.99}  # the share of each limit that he keeps to


class Drill:
    """The race is run at the caution signal itself, and nothing in the rear gives warning of it.

    So he comes up to every signal ready to pass it slowly, until he sees that it is clear.
    """

    def __init__(self, train: Train, signals: Sequence[Signal], setback: float) -> None:
        self._train, self._signals, s = train, signals, train.settings
        self._slow, self.ceiling = (
            care * limits.race(s, setback, aspect) for aspect, care in CARE.items()
        )
        self._cautioned: set[int] = set()
        places = [signal.position for signal in signals]
        self._head = Feeler(train.mover, places, 0.0, self._passes)
        Feeler(train.mover, places, -s["instrument_distance"] - setback - 1, self._is_through)

    def _passes(self, number: int, sense: int) -> None:
        if sense > 0 and self._signals[number].aspect != "clear":
            self._cautioned.add(number)
        self._train.engineman.glance()

    def _is_through(self, number: int, sense: int) -> None:
        if number in self._cautioned:
            self._cautioned.remove(number)
            self._train.engineman.glance()

    def restrictions(self) -> Iterator[Restriction]:
        sight = self._train.mover.position + self._train.settings["sighting_distance"] + 1e-3
        ahead = range(self._head.passed, min(self._head.passed + 2, len(self._signals)))
        for number in (*sorted(self._cautioned), *ahead):
            signal = self._signals[number]
            if number in self._cautioned or signal.position > sight or signal.aspect != "clear":
                yield Restriction(f"instrument {number}", signal.position, self._slow)

"""The switch at each end of a siding."""

from functools import partial
from typing import Literal

from railway.core.clock import Callback, Clock, Timer
from railway.core.trace import Trace
from railway.track.line import Siding

Lie = Literal["main", "siding", "ajar"]
LIES: tuple[Lie, ...] = ("main", "siding", "ajar")


class Switch:
    """One end of a siding. A train that runs toward `facing` chooses its track here."""

    def __init__(self, siding: Siding, facing: int, clock: Clock) -> None:
        self.siding, self.facing, self._clock = siding, facing, clock
        self.position = siding.start if facing > 0 else siding.end
        self.fouling = self.position + facing * siding.clearance
        self.lie: Lie = "main"
        self.history: list[tuple[float, Lie]] = [(0.0, "main")]
        self.watchers: list[Callback] = []
        self.jammed = False
        self.wanted: tuple[Lie, float] | None = None  # a throw that waits for a train to pass
        self._throwing = Timer(clock)

    def throw(self, to: Lie, takes: float) -> None:
        """The points stand open for the time (s) that it `takes`."""
        if to != self.lie and not self.jammed:
            self._throwing.after(takes, partial(self._come_to, to))
            self._come_to("ajar")

    def jam(self) -> None:
        """The points stand open, and can be closed to neither track."""
        self.jammed = True
        self._throwing.cancel()
        self._come_to("ajar")

    def trace(self) -> Trace:
        """How its points have lain."""
        return Trace.of_states(self.history, LIES)

    def _come_to(self, lie: Lie) -> None:
        self.lie = lie
        self.history.append((self._clock.now, lie))
        for watcher in self.watchers:
            watcher()

"""The part of an engineman's work that belongs to one system of train control."""

import math
from collections.abc import Iterable
from typing import NamedTuple

from railway.core.actions import ScheduledAction
from railway.crew.view import CabView

STAND_OFF = 45.0  # m: how far short of a signal or a train he aims to stop


class Restriction(NamedTuple):
    """The head end must be down to `speed` (m/s) at `position` (m). `name` tells it from others.

    If it is not yet `seen`, a man who stands short of it draws up to see it.
    """

    name: str
    position: float
    speed: float
    seen: bool = True


class Crew:
    """How a system's levers are worked, and the rules that go with them. This one has none.

    It is made from the `view` from the cab and the engine's equipment, and gets nothing else.
    """

    def __init__(self, view: CabView, onboard: object) -> None:
        self.view, self.train = view, view.train

    def obey(self, action: ScheduledAction) -> None:
        """Work one of the system's own levers, as a scenario or the live cab asks."""
        raise NotImplementedError(f"{type(self).__name__}.obey does not do {action.do!r}")

    def let_go(self, lever: str) -> None:
        """Take the hand off one of `System.levers`, just as if its hold had run out."""

    def follow_rules(self) -> None:
        """From now on, acknowledge whenever the rules say to. A sleeper is never asked."""

    def recover(self) -> None:
        """Stopped by the equipment, an alert man does what frees the brakes."""

    def ceiling(self) -> float:
        """The speed (m/s) that an alert man keeps under.

        When it changes, call `train.engineman.glance()`, and he looks again.
        """
        return math.inf

    def restrictions(self) -> Iterable[Restriction]:
        """What he must slow for ahead, beyond the block signals and speed limits."""
        return ()

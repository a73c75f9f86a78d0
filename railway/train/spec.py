"""One train as a scenario gives it."""

from dataclasses import dataclass

from railway.core.parameters import Settings
from railway.train.consist import Consist


@dataclass(frozen=True)
class TrainSpec:
    """Its head end starts `at` a place (m) with a `speed` (m/s), at once or at `depart` (s)."""

    name: str
    consist: Consist
    at: float
    speed: float
    engineman: str
    depart: float | None = None
    heading: int = 1  # toward the end of the line, or -1 toward its start
    until: float | None = None  # where (m) it is taken off, if before the line's end
    settings: Settings | None = None  # if its equipment differs from the scenario's
    on_siding: bool = False  # where it starts

    def extent(self, head: float) -> tuple[float, float]:
        """The ends of the train (m), lower first, when its head end is at `head`."""
        tail = head - self.heading * self.consist.length
        return min(head, tail), max(head, tail)

"""A plate together with the train that it follows, and the channels that all panels share."""

from collections.abc import Callable
from functools import cached_property

from railway.core.trace import Trace
from railway.drawing import svg
from railway.drawing.plate import Plate
from railway.simulation.record import Record

WIDTH = 1100  # px
View = Callable[[Record, str, int | None], Plate]  # of a record, a train and a signal from 0


class Scene:
    """A `plate`, `height` px deep, of one `train` of a `record`."""

    def __init__(
        self, record: Record, train: str, height: int, description: str, credit: str
    ) -> None:
        self.record, self.train = record, record.trains[train]
        self.plate = Plate(WIDTH, height, record.spec.duration, description)
        self.plate.add(svg.text(WIDTH / 2, height - 7, credit, "note"))
        self.path = self.train.traces["train/position"].si
        self._aspects: dict[int, int] = {}

    @cached_property
    def position(self) -> int:
        """The channel of the head end's place (m)."""
        return self.plate.channel(self.path, 4)

    @cached_property
    def speed(self) -> int:
        """The channel of its speed (m/s), whichever way it moves."""
        speed = Trace.combine(abs, [self.train.traces["train/speed"]], "mph")
        return self.plate.channel(speed.si, 3)

    def aspect(self, signal: int) -> int:
        """The channel of a signal's aspect: 0 at stop, 1 at caution and 2 at clear."""
        if signal not in self._aspects:
            self._aspects[signal] = self.plate.channel(self.record.signals[signal].aspect)
        return self._aspects[signal]

    def comes_near(self, position: float, within: float) -> bool:
        """Whether the head end is ever `within` some metres of a place (m)."""
        return self._reached[0] - within < position < self._reached[1] + within

    @cached_property
    def _reached(self) -> tuple[float, float]:
        return self.path.min, self.path.max

"""A plate together with the train that it follows, and the channels that all panels share."""

from functools import cached_property

from railway import sampling
from railway.drawing import svg
from railway.drawing.plate import Plate
from railway.simulation.record import Record

WIDTH = 1100
ASPECTS = ("stop", "caution", "clear")


class Scene:
    def __init__(
        self, record: Record, train: str, height: int, description: str, credit: str
    ) -> None:
        self.record, self.train = record, record.trains[train]
        self.plate = Plate(WIDTH, height, record.spec.duration, description)
        self.plate.add(svg.text(WIDTH / 2, height - 7, credit, "note"))
        self.times = sampling.motion_times(record, self.train)
        self._aspects: dict[int, int] = {}

    @cached_property
    def positions(self) -> list[float]:
        return [self.train.position(time) for time in self.times.tolist()]

    @cached_property
    def position(self) -> int:
        """The channel of the head end's place (m)."""
        return self.plate.smooth(self.times, self.positions, 4)

    @cached_property
    def speed(self) -> int:
        """The channel of its speed (m/s)."""
        speeds = [abs(self.train.speed(time)) for time in self.times.tolist()]
        return self.plate.smooth(self.times, speeds, 3)

    def aspect(self, signal: int) -> int:
        """The channel of a signal's aspect, as its place in ASPECTS."""
        if signal not in self._aspects:
            history = self.record.signals[signal].aspects
            self._aspects[signal] = self.plate.steps((t, ASPECTS.index(a)) for t, a in history)
        return self._aspects[signal]

    def comes_near(self, position: float, within: float) -> bool:
        return self._reached[0] - within < position < self._reached[1] + within

    @cached_property
    def _reached(self) -> tuple[float, float]:
        return min(self.positions), max(self.positions)

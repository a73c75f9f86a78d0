"""A scene that knows how the line was laid out, and the channels that its panels share."""

from functools import cache

from railway import Record, Scene, Trace
from union.names import section_name
from union.wayside.design import design_of
from union.wayside.sections import lay


class UnionScene(Scene):
    """It has the installation's `design` and `roads`, and the followed train's own `settings`."""

    def __init__(
        self, record: Record, train: str, three_speed: bool, height: int, title: str, credit: str
    ) -> None:
        super().__init__(record, train, height, title, credit)
        self.design = design_of(record.spec.settings, three_speed)
        self.roads = lay(record.spec, self.design)
        self.settings = self.train.spec.settings or record.spec.settings
        self.channel = cache(self._channel)

    def _channel(self, name: str, digits: int = 2, gain: float = 1.0) -> int:
        """Of one of the train's traces, in its own unit."""
        return self.plate.channel(self.train.traces[name], digits, gain)

    def section(self, number: int, heading: int = 1) -> dict[str, Trace]:
        """One section's traces, by "part/quantity"."""
        owner = f"{section_name(number, heading)}/"
        found = self.record.traces.select(f"{owner}*")
        return {name.removeprefix(owner): trace for name, trace in found.items()}

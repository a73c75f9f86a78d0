"""A machine's traces, as the channels that move a plate."""

from collections.abc import Callable

from numpy.typing import ArrayLike

from railway import Plate, Settings, Trace, Traces
from rowell.machines import readings


class MachineChannels:
    """Of the `traces` of one signal, train or bench. Each method returns a channel of `plate`."""

    def __init__(self, plate: Plate, traces: Traces, settings: Settings) -> None:
        self.plate, self.traces, self.settings = plate, traces, settings
        self._made: dict[tuple[str, float], int] = {}

    @property
    def instruments(self) -> dict[str, float]:
        """Each of a signal's track instruments, and its place on the line (m)."""
        fitted = readings.instruments(self.traces)
        return {name: self.traces[f"{name}/place"].si.first for name in fitted}

    @property
    def is_single(self) -> bool:
        """Whether one instrument is cocked and fired, in place of two that a shoe works."""
        return self.settings.choice("instruments") == "single"

    @property
    def has_quadrants(self) -> bool:
        return self.settings.choice("boards") == "upper-quadrant"

    def of(self, name: str, gain: float = 1.0) -> int:
        """Of `gain` times the trace of this name, in its own unit."""
        if (name, gain) not in self._made:
            trace = self.traces[name]
            self._made[name, gain] = self.plate.channel(trace, 3 if trace.smooth else 6, gain)
        return self._made[name, gain]

    def position(self, part: str) -> int:
        """The number of a part's named position."""
        return self.of(f"{part}/position")

    def stroke(self, part: str) -> int:
        """From 0 to 1."""
        return self.of(f"{part}/stroke", 0.01)

    def angle(self, part: str) -> int:
        """In degrees."""
        return self.of(f"{part}/angle")

    def share(self, name: str, of: str) -> int:
        """A length, as a share of the parameter that `of` names."""
        return self.plate.channel(self.traces[name].si, 3, 1 / self.settings[of])

    def crest(self, name: str) -> int:
        """An instrument's height, as a share of its full rise."""
        return self.share(f"{name}/height", "instrument_rise")

    def combined(self, function: Callable[..., ArrayLike], *names: str) -> int:
        """Of some function of these traces' SI values."""
        traces = [self.traces[name] for name in names]
        return self.plate.channel(Trace.combine(function, traces, "ratio"), 3)

    def failed(self, part: str) -> int | None:
        """1 once a part has failed. There is none for a part that never does."""
        return self.of(f"{part}/fault") if f"{part}/fault" in self.traces else None

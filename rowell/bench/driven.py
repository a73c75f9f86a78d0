"""What the benches share whose parts a power machine drives."""

from collections.abc import Iterable, Iterator
from fnmatch import fnmatchcase
from typing import ClassVar

from railway import Machine, Plate, Settings, Trace, Traces
from railway.core.overrides import bench_settings
from rowell import captions
from rowell.experiments.bench import LONGEST
from rowell.machines import power
from rowell.machines.selector import DIRECTIONS
from rowell.parameters import PARAMETERS
from rowell.wayside.power_machine import SignalMachine

REST = 0.1  # s after each move, so that what it did is told before the next begins


def matches(name: str, patterns: Iterable[str]) -> bool:
    """Whether any of these patterns takes in the name."""
    return any(fnmatchcase(name, pattern) for pattern in patterns)


class Driven(Machine):
    """It holds a signal's whole machinery, set for the west, and shows the `_PARTS` of it."""

    _PARAMETERS = PARAMETERS
    _PARTS: ClassVar[tuple[str, ...]] = ()  # patterns of those that it traces, and that can break
    _TOPICS: ClassVar[tuple[str, ...]] = ()  # of its captions

    def _set_up(self) -> None:
        # A key that is said to change nothing must not reach the parts that are out of sight.
        own = {key: value for key, value in self._settings.overrides.items() if self._reads(key)}
        s = self._settings = self._altered(**own)
        self._machine = SignalMachine(0.0, s, self._clock, power.at_rest(s))
        self._magnets: frozenset[str] = frozenset()
        parts = self._machine.state.parts().items()
        shown = {part: (how,) for part, how in parts if matches(part, self._PARTS)}
        self._faults.add(shown, lambda part, _: self._machine.fail(part))

    def _altered(self, **equipment: object) -> Settings:
        return bench_settings(self._settings.parameters.values(), equipment)

    def _traces(self) -> Iterator[tuple[str, Trace]]:
        for name, trace in self._machine.traces():
            if matches(name.partition("/")[0], self._PARTS):
                yield name, trace

    @property
    def _whole(self) -> Traces:
        """Of all the machinery."""
        return Traces(self._machine.traces, self.time)

    def _energise(self, magnets: Iterable[str]) -> None:
        self._magnets = frozenset(magnets)
        self._machine.energise(self._magnets)
        self._settle()

    def _settle(self) -> None:
        """Run until no wheel or shaft is turning, and whatever falls by its weight has landed."""
        end = self.time + LONGEST
        while power.under_way(self._machine.state) and self.time < end:
            self._clock.run(self._clock.queue[0][0])
        travels = self._machine.history.travels.values()
        landed = max(began + last.lasts for began, last in (each[-1] for each in travels))
        self._clock.run(max(self.time, landed) + REST)

    def fault(self, part: str, fault: str) -> None:
        """Break a part, in one of the ways that `faults` lists, and let the rest follow."""
        super().fault(part, fault)
        self._settle()

    def _captioned(self, plate: Plate) -> Plate:
        plate.remarks = captions.remarks(self._whole, *self._TOPICS)
        return plate

    @property
    def story(self) -> str:
        """What has happened to it, a line to each thing, with the time in seconds."""
        told = [*self._remarks, *captions.remarks(self._whole, *self._TOPICS)]
        return "\n".join(f"{t:7.3f} s  {words}" for t, words in sorted(told, key=lambda r: r[0]))

    @property
    def aspects(self) -> dict[str, str]:
        """What the "west" and "east" signals show: "stop", "caution" or "clear"."""
        return {way: power.aspect(self._machine.state, way) for way in DIRECTIONS}

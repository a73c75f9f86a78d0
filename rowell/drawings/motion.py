"""A location's record, as the channels that move a plate."""

from collections.abc import Callable, Iterator
from itertools import pairwise

import numpy as np

from railway.core.events import at
from railway.drawing.plate import Plate
from railway.simulation.record import Record
from rowell.machines.power import PowerMachineState
from rowell.machines.quadrant import Quadrant
from rowell.machines.selector import DIRECTIONS
from rowell.machines.travel import place
from rowell.machines.winding import Springs
from rowell.wayside.power_machine import LocationRecord

SAMPLES = 17  # to one stroke
PUMP = 0.2  # s: the longest that a wheel is drawn pressing the treadle, or leaving it


def locations(record: Record) -> tuple[LocationRecord, ...]:
    """A plan's record is its locations, or holds them."""
    return tuple(getattr(record.wayside, "locations", record.wayside))


class Motion:
    """Each method returns the number of a channel of `plate`."""

    def __init__(self, plate: Plate, record: LocationRecord) -> None:
        self.plate, self.record, self.settings = plate, record, record.settings
        self.first = record.states[0][1]
        self._places: dict[str, int] = {}

    def _times(self, *parts: str) -> list[float]:
        segments = (segment for part in parts for segment in self.record.travels[part])
        spans = [np.linspace(began, began + travel.lasts, SAMPLES) for began, travel in segments]
        return [float(time) for time in np.unique(np.concatenate(spans).round(6))]

    def of(self, reading: Callable[..., float], *parts: str) -> int:
        """Of some function of these parts' places."""
        times, travels = self._times(*parts), self.record.travels
        values = [reading(*(place(travels[part], time) for part in parts)) for time in times]
        return self.plate.smooth(times, values, 3)

    def place(self, part: str) -> int:
        """From 0 to 1. The parts are the keys of `works.bound_for`."""
        if part not in self._places:
            self._places[part] = self.of(lambda share: share, part)
        return self._places[part]

    def crest(self, name: str) -> int:
        """An instrument's height, as a share of its full rise."""
        changes = [t for (_, a), (t, b) in pairwise(self.record.states) if a.faults != b.faults]
        times = sorted({*self._times(name), *changes, *(max(t - 1e-5, 0.0) for t in changes)})
        heights = [self.record.height(name, t) / self.settings["instrument_rise"] for t in times]
        return self.plate.smooth(times, heights, 3)

    def angle(self, part: str) -> int:
        """Degrees that a wheel or a shaft has turned: each of its travels is half a turn."""
        (began, rest), *segments = self.record.travels[part]
        points = [(began, 180 * rest.end)]
        for began, travel in segments:
            points += [(began, points[-1][1]), (began + travel.lasts, points[-1][1] + 180)]
        return self.plate.through(points)

    def state(self, reading: Callable[[PowerMachineState], float]) -> int:
        return self.plate.steps((time, reading(state)) for time, state in self.record.states)

    def magnet(self, *names: str) -> int:
        """1 while any of these is energised."""
        return self.plate.steps((t, not on.isdisjoint(names)) for t, on in self.record.magnets)

    def springs(self, reading: Callable[[Springs, frozenset[str]], float]) -> int:
        """Of some function of the springs, and of the parts that have failed."""
        history = self.record.springs
        return self.plate.steps((t, reading(s, self.record.state(t).faults)) for t, s in history)

    def wound(self, unit: str) -> int:
        """Degrees through which the rack has turned a cylinder's case."""
        turns = [getattr(springs, unit).turns for _, springs in self.record.springs]
        gained = np.append(0, np.maximum(np.diff(turns), 0)).cumsum()
        return self.plate.steps(zip((t for t, _ in self.record.springs), 360 * gained, strict=True))

    def rack(self) -> int:
        """1 at the top of its stroke, where a wheel puts it and where dog T may hold it."""
        record = self.record
        held = [(t, s.rack_is_held(record.state(t).faults)) for t, s in record.springs]
        frees = [t for (_, was), (t, now) in pairwise(held) if was and not now]
        tops = sorted({*record.strokes, *frees})
        points = [(0.0, float(held[0][1]))]
        for time, following in pairwise([*tops, np.inf]):
            points.append((max(time - PUMP, points[-1][0]), points[-1][1]))
            points.append((time, 1.0))
            rests = float(time in record.strokes and at(held, time))
            points.append((time + min(PUMP, (following - time) / 2), rests))
        return self.plate.through(points)

    def quadrant(self, way: str, reading: Callable[[Quadrant], float]) -> int:
        times, bars = zip(*self._quadrants(way), strict=True)
        return self.plate.smooth(times, [reading(each) for each in bars], 3)

    def _quadrants(self, way: str) -> Iterator[tuple[float, Quadrant]]:
        """The bars themselves, carried through the strokes by the recorded lazy levers."""
        bars, levers = (
            self.first.quadrants[DIRECTIONS.index(way)],
            (f"{way} home", f"{way} distant"),
        )
        for time in self._times(*levers):
            home, distant = (place(self.record.travels[lever], time) for lever in levers)
            bars = bars.moved(home, distant, self.record.state(time).faults)
            yield time, bars

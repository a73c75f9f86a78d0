"""One instrument's bars, under the loads and scrapers that a bench puts on them."""

from typing import NamedTuple

import numpy as np

from railway import Settings, Trace
from railway.core.events import at
from railway.core.trace import INSTANT, Named
from railway.core.units import FOOT, Vector
from rowell.machines import instrument
from rowell.wayside.history import MachineHistory


class _Burden(NamedTuple):
    """Until `end` (s): a `load` (N), or else a scraper at `speed` (m/s)."""

    end: float
    load: float = 0.0
    speed: float = 0.0


class Bars:
    """Those of the instrument `name`, whose crank has this `history`.

    A scraper runs from `reach` (m) short of the crest until the plates are as far beyond it.
    """

    def __init__(self, s: Settings, history: MachineHistory, name: str) -> None:
        self._s, self._name, self._history = s, name, history
        self.reach = s["instrument_bar_length"] + 2 * FOOT
        self._run = 2 * self.reach + s["scraper_lead"]
        self._burdens = [(0.0, _Burden(0.0))]

    def press(self, start: float, lasts: float, load: float) -> None:
        """From `start`, for `lasts` (s), a `load` (N) bears on the crest."""
        self._burdens.append((start, _Burden(start + lasts, load)))

    def scrape(self, start: float, speed: float) -> float:
        """A scraper sets off at `start` (s), at `speed` (m/s). Returns when it will be gone (s)."""
        self._burdens.append((start, _Burden(start + self._run / speed, speed=speed)))
        return start + self._run / speed

    def _burden(self, time: float) -> _Burden:
        last = at(self._burdens, time)
        return last if time < last.end else _Burden(time)

    def _past(self, time: float) -> float:
        """How far (m) the scraper is past the crest. Between passages it waits at its start."""
        end, _, speed = self._burden(time)
        return self._run - self.reach - (end - time) * speed if speed else -self.reach

    def _offered(self, time: float) -> float:
        return self._history.height(self._s, self._name, time)

    def height(self, time: float) -> float:
        """Of the crest (m), at `time` (s)."""
        burden, offered = self._burden(time), self._offered(time)
        if burden.speed:
            return instrument.ridden(self._s, offered, self._past(time), burden.speed, frozenset())
        return instrument.pressed(self._s, offered, burden.load)

    def _times(self) -> Vector:
        cranks = self._history.travels[f"{self._name} crank"]
        spans = [np.linspace(began, began + travel.lasts, 17) for began, travel in cranks]
        spans += [np.linspace(t, b.end, 121 if b.speed else 2) for t, b in self._burdens]
        jumps = [time for start, burden in self._burdens for time in (start, burden.end)]
        jumps += self._history.states.times
        before = np.maximum(np.array(jumps) - 2 * INSTANT, 0.0)
        return np.unique(np.concatenate([*spans, jumps, before]))

    def traces(self) -> Named:
        """Each "part/quantity" and its trace."""
        readings = {
            "bars/height": (self.height, "in"),
            "bars/load": (lambda time: self._burden(time).load, "lb"),
            "scraper/place": (self._past, "ft"),
            "spring bearing/travel": (lambda time: self._offered(time) - self.height(time), "in"),
        }
        for name, (read, unit) in readings.items():
            values = np.vectorize(read, otypes=[float])
            yield f"{self._name} {name}", Trace.of(values, self._times, unit)

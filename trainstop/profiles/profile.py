"""A track chart, once it has been read."""

import csv
import io
from dataclasses import dataclass, field, replace
from functools import cached_property
from itertools import pairwise
from typing import Any

from railway.core.units import FOOT, MILE, show
from railway.track.line import Line, Zones
from trainstop.files import limits

Marks = tuple[tuple[float, str], ...]


@dataclass(frozen=True, repr=False)
class Profile:
    """A line as a file gave it, made by `trainstop.read_profile`. It starts at the first row."""

    name: str
    _length: float
    _grades: Zones
    _limits: Zones
    _signals: Marks
    _remarks: Marks = ()
    _posts: tuple[float, int, str] = (0.0, 1, "mi")  # the first row's position, its sense, its unit
    _datum: float = 0.0  # the first row's elevation (m)
    _notes: tuple[str, ...] = field(default=(), compare=False)

    def __deepcopy__(self, memo: Any) -> "Profile":
        return self

    def __repr__(self) -> str:
        return f"<Profile {self.name!r}: {show(self._length, 'mi', 2)}>"

    @cached_property
    def _line(self) -> Line:
        signals = tuple(position for position, _ in self._signals)
        return Line(self._length, signals, self._grades, self._limits or ((0.0, limits.SPEED),))

    @property
    def length_ft(self) -> float:
        """From the first row to the last, in feet."""
        return self._length / FOOT

    @property
    def rise_ft(self) -> float:
        """How far the end lies above the start."""
        return self._line.height(self._length) / FOOT

    def _post(self, position: float) -> str:
        """A place, as the file would number it."""
        first, sense, unit = self._posts
        size, digits = {"mi": (MILE, 2), "km": (1e3, 3), "m": (1.0, 0), "ft": (FOOT, 0)}[unit]
        return f"{(first + sense * position) / size:,.{digits}f} {unit}"

    def _steepest(self) -> tuple[float, float]:
        return max(self._grades, key=lambda zone: round(abs(zone[1]), 9))

    def summary(self) -> str:
        """What was read: the length, the rise, the steepest grade and the signals."""
        (where, grade), count = self._steepest(), len(self._signals)
        way = "falls" if self.rise_ft < -0.05 else "rises"
        echo = (
            f"{self.name}: {show(self._length, 'mi', 2)} ({self.length_ft:,.0f} ft), from "
            f"{self._post(0)} to {self._post(self._length)}. It {way} {abs(self.rise_ft):,.1f} ft. "
            f"The steepest grade is {100 * grade:+z.2f}%, from {self._post(where)}. "
            f"{count or 'No'} signal{'s' * (count != 1)}."
        )
        return "\n".join([echo, *self._notes])

    def reversed(self) -> "Profile":
        """The same line for a train going the other way, with signals at the same places."""
        length, (first, sense, unit) = self._length, self._posts

        def zones(forward: Zones, sign: int) -> Zones:
            ends = [start for start, _ in forward[1:]] + [length]
            return tuple(
                (length - end, sign * z[1]) for z, end in zip(forward, ends, strict=False)
            )[::-1]

        def marks(forward: Marks) -> Marks:
            return tuple((length - position, words) for position, words in forward)[::-1]

        return replace(
            self,
            _grades=zones(self._grades, -1),
            _limits=zones(self._limits, 1),
            _signals=marks(self._signals),
            _remarks=marks(self._remarks),
            _posts=(first + sense * length, -sense, unit),
            _datum=self._datum + self._line.height(length),
        )

    def _csv(self) -> str:
        """All that a run needs of it, for a saved run to carry."""
        grades, speeds, signals = dict(self._grades), dict(self._limits), dict(self._signals)
        text = io.StringIO()
        writer = csv.writer(text, lineterminator="\n")
        writer.writerow(("position (m)", "grade (%)", "limit (m/s)", "signal"))
        for x in sorted({*grades, *speeds, *signals, self._length}):
            figures = (x, 100 * grades[x] if x in grades else None, speeds.get(x))
            cells = ("" if each is None else f"{each:.15g}" for each in figures)
            writer.writerow((*cells, "yes" * (x in signals)))
        return text.getvalue()


def changes(zones: list[tuple[float, float]]) -> Zones:
    """Without the zones that only repeat the one before."""
    return (*zones[:1], *(zone for before, zone in pairwise(zones) if zone[1] != before[1]))

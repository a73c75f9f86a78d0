"""A trace: one quantity against time, worked out only when it is read."""

import math
from collections.abc import Callable, Iterable, Iterator, Sequence
from functools import cached_property, partial
from numbers import Real
from typing import NamedTuple, TypeVar

import numpy as np
from numpy.typing import ArrayLike

from railway.core import units
from railway.core.errors import InputError, place, quoted
from railway.core.timeline import Timeline
from railway.core.units import Vector

T = TypeVar("T")
History = Sequence[tuple[float, T]] | Callable[[], Iterable[tuple[float, T]]]
Points = tuple[ArrayLike, ArrayLike]
Named = Iterator[tuple[str, "Trace"]]  # each trace, after its "part/quantity"

STATE, SI = "state", "SI"
INSTANT = 1e-6  # s: how long before a jump the old value is read
_SIZES = {unit: size for unit, (_, size) in units.UNITS.items() if unit} | {
    "A": 1.0,
    "lb": units.POUND_FORCE,
    "lb*ft": units.POUND_FORCE * units.FOOT,
    "mWb": 1e-3,
    "mph/s": units.MPH,
    "deg": math.pi / 180,
    "rpm": math.tau / 60,
    "turn": 1.0,
    "count": 1.0,
    "ratio": 1.0,
    STATE: 1.0,
    SI: 1.0,
}


def size_of(unit: str) -> float:
    """One of a trace's unit, in SI."""
    if unit not in _SIZES:
        raise InputError(f"a trace cannot be in {unit!r}. Use one of: {', '.join(_SIZES)}.")
    return _SIZES[unit]


def seconds(time: str | float, name: str = "time") -> float:
    """A time that is given as text with a unit, or as a bare number of seconds."""
    with place(name):
        if isinstance(time, bool) or not isinstance(time, Real):
            return units.parse(time, "s")
        if not math.isfinite(time):
            raise InputError(f"{quoted(time)} is not a finite number.")
    return float(time)


class Present(NamedTuple):
    """A short way to a trace's SI value at the clock's present time (s), if there is one.

    It stays true as the clock runs on, if its `histories` are the very ones that the parts add to.
    With None for those, it is true only at the instant when the trace was made.
    """

    read: Callable[[float], float] | None = None
    histories: tuple[object, ...] | None = None


class Trace:
    """One quantity against time. Times are in seconds, and every value is a float in `unit`.

    A part that takes named positions has the unit "state": its values number its `states`.
    A system makes its traces with `steps`, `of_states`, `through`, `of` and `combine`. They take
    SI values, and read nothing until the trace is asked for.
    """

    _present = Present()

    def __init__(
        self,
        unit: str,
        points: Callable[[], Points],
        smooth: bool,
        exact: Callable[[Vector], ArrayLike] | None = None,
        states: Sequence[str] = (),
    ) -> None:
        self.name, self.unit, self.states, self.smooth = "", unit, tuple(states), smooth
        self.start, self.end = 0.0, math.inf
        self._points, self._exact, self._size = points, exact, size_of(unit)
        self._kept: list[tuple[Vector, Vector]] = []  # shared with its copies

    @staticmethod
    def steps(history: History[T], unit: str, read: Callable[[T], float]) -> "Trace":
        """It holds `read(entry)`, in SI, from each (time, entry) until the next."""
        return _held(history, unit, read)

    @staticmethod
    def of_states(
        history: History[T], states: Sequence[str], read: Callable[[T], object] = lambda x: x
    ) -> "Trace":
        """As `steps`, where `read` gives one of `states`, its number, or false and true."""

        def number(entry: T) -> float:
            state = read(entry)
            if isinstance(state, Real | np.bool_):
                return float(state)
            if state not in states:
                raise ValueError(f"{state!r} is not one of the states {tuple(states)}")
            return states.index(str(state))

        return _held(history, STATE, number, states)

    @staticmethod
    def through(points: Callable[[], Points], unit: str) -> "Trace":
        """It runs straight between times (s) and SI values. A jump has its time twice."""
        return Trace(unit, points, smooth=True)

    @staticmethod
    def of(
        function: Callable[[Vector], ArrayLike], times: Callable[[], ArrayLike], unit: str
    ) -> "Trace":
        """`function` gives SI values for an array of times (s). `times` are enough to draw it."""

        def points() -> Points:
            found = np.asarray(times(), float)
            return found, function(found)

        return Trace(unit, points, smooth=True, exact=function)

    @staticmethod
    def combine(
        function: Callable[..., ArrayLike],
        traces: Sequence["Trace"],
        unit: str = STATE,
        states: Sequence[str] = ("no", "yes"),
    ) -> "Trace":
        """`function` of an array of SI values from each of `traces`. A state holds its value."""
        smooth = unit != STATE and any(each.smooth for each in traces)

        def exact(times: Vector) -> ArrayLike:
            return function(*(each.si.sample(times) for each in traces))

        def points() -> Points:
            times = traces[0].times
            if all(np.array_equal(each.times, times) for each in traces):
                values = function(*(each.si.values for each in traces))
            else:
                own = [drawn_times(each) if smooth else each.times for each in traces]
                values = exact(times := np.unique(np.concatenate(own)))
            return (times, values) if smooth else _without_repeats(times, values)

        def present(now: float) -> float:
            values = function(*(np.array([each._si_now(now)]) for each in traces))
            return float(np.ravel(values)[0])

        named = states if unit == STATE else ()
        made = Trace(unit, points, smooth, exact if smooth else None, named)
        own = [each._present.histories for each in traces]
        made._present = Present(present, None if None in own else sum(filter(None, own), ()))
        return made

    def with_present(self, read: Callable[[float], float], *histories: object) -> "Trace":
        """Itself, with a short way for a stepped run to read it, however long that has been.

        `read(now)` gives the SI value at the clock's present time (s). It is kept and called
        again as the clock runs on, so it must read the part itself, or else the part's own lists,
        which are then named as `histories`.
        """
        self._present = Present(read, histories)
        return self

    def _si_now(self, now: float) -> float:
        read = self._present.read
        return float(read(now) if read else self.si.sample(now)[0])

    def _now(self, now: float) -> float:
        return self._si_now(now) / self._size + 0.0

    def _as(self, name: str, start: float, end: float) -> "Trace":
        made = Trace(self.unit, self._points, self.smooth, self._exact, self.states)
        made.name, made.start, made.end, made._kept = name, start, end, self._kept
        return made

    @cached_property
    def si(self) -> "Trace":
        """The same trace in SI: m, m/s, Pa, N, radians, or a share from 0 to 1 for per cent."""
        made = self._as(self.name, self.start, self.end)
        made.unit, made._size = self.unit if self._size == 1 else SI, 1.0
        made._present = self._present
        return made

    def _solved(self) -> tuple[Vector, Vector]:
        if not self._kept:
            times, values = (np.array(each, float) for each in self._points())
            if not len(times):
                raise ValueError(f"{self.name} has no history. Was its part ever started?")
            times.flags.writeable = False
            self._kept.append((times, values))
        times, values = self._kept[0]
        if times[-1] <= self.end + INSTANT:
            return times, values
        # Its machine has run on since the trace was taken.
        count = max(int(np.searchsorted(times, self.end, "right")), 1)
        if not self.smooth:
            return times[:count], values[:count]
        last = (
            self._exact(np.array([self.end])) if self._exact else np.interp(self.end, times, values)
        )
        return np.append(times[:count], self.end), np.append(values[:count], last)

    @property
    def times(self) -> Vector:
        """Instants (s) between which it is nearly straight if `smooth`, and otherwise holds."""
        return self._solved()[0]

    @property
    def values(self) -> Vector:
        """Its value at each of `times`."""
        return self._solved()[1] / self._size + 0.0

    def sample(self, times: ArrayLike) -> Vector:
        """Its values at some times, as for `at`. Beyond its ends, it keeps its first and last."""
        try:
            wanted = np.atleast_1d(np.asarray(times, float))
        except (TypeError, ValueError):
            wanted = np.array([seconds(each) for each in np.atleast_1d(np.asarray(times, object))])
        wanted = np.minimum(np.maximum(wanted, self.start), self.end)
        if self._exact:
            return np.asarray(np.divide(self._exact(wanted), self._size) + 0.0)
        known, values = self._solved()
        if self.smooth:
            return np.asarray(np.interp(wanted, known, values) / self._size + 0.0)
        held = np.maximum(np.searchsorted(known, wanted, "right") - 1, 0)
        return np.asarray(values[held] / self._size + 0.0)

    def _within(self, time: str | float, name: str = "time") -> float:
        if not self.start - INSTANT <= (found := seconds(time, name)) <= self.end + INSTANT:
            first, last = (units.show(each, "s") for each in (self.start, self.end))
            raise InputError(f"{name}: {quoted(time)} is out of range. Give {first} to {last}.")
        return found

    def at(self, time: str | float) -> float:
        """Its value at `time`: text with a unit, or seconds. At a jump, the value just after."""
        return float(self.sample(self._within(time))[0])

    def state(self, time: str | float) -> str:
        """The name of its state at `time`: text with a unit, or seconds."""
        return self._named()[int(self.at(time))]

    def _named(self) -> tuple[str, ...]:
        if not self.states:
            raise InputError(f"{self.name} is in {self.unit}, and has no named states.")
        return self.states

    @property
    def changes(self) -> list[tuple[float, str]]:
        """For a trace of states: the time (s) and name of the first, and of each that follows."""
        names = self._named()
        return [(t, names[int(v)]) for t, v in zip(self.times.tolist(), self.values, strict=True)]

    def when(self, state: str) -> list[float]:
        """Each time (s) at which it changes to `state`."""
        if state not in self._named():
            raise InputError(
                f"{self.name} is never {quoted(state)}. It is: {', '.join(self.states)}."
            )
        return [time for time, now in self.changes[1:] if now == state]

    @property
    def first(self) -> float:
        """Its value at the start."""
        return float(self.values[0])

    @property
    def last(self) -> float:
        """Its value at the end."""
        return float(self.sample(self.end)[0] if self.end < math.inf else self.values[-1])

    @property
    def min(self) -> float:
        """The least of its `values`."""
        return float(self.values.min())

    @property
    def max(self) -> float:
        """The greatest of its `values`."""
        return float(self.values.max())

    def between(self, start: str | float | None = None, end: str | float | None = None) -> "Trace":
        """The part of it from `start` to `end`: text with a unit, or seconds."""
        low = self.start if start is None else self._within(start, "start")
        high = self.end if end is None else self._within(end, "end")
        if high < low:
            raise InputError("end: is before the start. Give a later time.")

        def points() -> Points:
            times, values = self._solved()
            inside = (times > low) & (times <= high)
            closing = [high] * (self.smooth and high < math.inf)
            first, *last = self.si.sample([low, *closing])
            return [low, *times[inside], *closing], [first, *values[inside], *last]

        made = self._as(self.name, low, high)
        made._points, made._kept = points, []
        return made

    @property
    def label(self) -> str:
        """Its name, with its unit or what each number stands for."""
        legend = ", ".join(f"{number} {state}" for number, state in enumerate(self.states))
        return f"{self.name} ({legend or self.unit})"

    def __repr__(self) -> str:
        return f"<Trace {self.label}>"


def _held(
    history: History[T], unit: str, read: Callable[[T], float], states: Sequence[str] = ()
) -> Trace:
    made = Trace(unit, partial(_changes, history, read), smooth=False, states=states)
    grows = type(history) in (list, Timeline)
    made._present = Present(partial(_latest, history, read), (history,) if grows else None)
    return made


def _latest(history: History[T], read: Callable[[T], float], now: float) -> float:
    entries = list(history()) if callable(history) else history
    last = len(entries) - 1
    while last and entries[last][0] > now:
        last -= 1
    return read(entries[last][1])


def _changes(history: History[T], read: Callable[[T], float]) -> Points:
    entries = list(history() if callable(history) else history)
    return _without_repeats([time for time, _ in entries], [read(each) for _, each in entries])


def _without_repeats(times: ArrayLike, values: ArrayLike) -> Points:
    times, values = np.asarray(times, float), np.asarray(values, float)
    changed = np.diff(values, prepend=np.nan) != 0
    return times[changed], values[changed]


def drawn_times(trace: Trace) -> Vector:
    """Its times (s), with the instant before each jump, so that straight lines are true to it."""
    times = trace.times
    jumps = times[1:][np.diff(times) == 0] if trace.smooth else times[1:]
    return np.append(times, np.maximum(jumps - INSTANT, 0.0))

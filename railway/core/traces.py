"""Traces by name: finding them, matching patterns, and reading several at common times."""

import math
import re
from collections.abc import Callable, Iterable, Iterator, Mapping
from difflib import get_close_matches
from fnmatch import fnmatchcase
from typing import Any, NamedTuple

import numpy as np

from railway.core.errors import InputError, quoted
from railway.core.trace import Trace, drawn_times, seconds
from railway.core.units import Vector, show

MOST_CELLS = 5_000_000  # in one table
Provider = Callable[[], Iterable[tuple[str, Trace]]]


class UnknownTrace(InputError, KeyError):
    """A name that no trace has. It is a KeyError too, as a mapping's users expect."""

    def __str__(self) -> str:
        return str(self.args[0])


class Columns(NamedTuple):
    """Some `traces`, and the `values` of each, in its own unit, at common `times` (s)."""

    times: Vector
    traces: list[Trace]
    values: list[Vector]


class Traces(Mapping[str, Trace]):
    """A mapping from names to traces, which last from 0 to `end` (s).

    In a pattern, `*` stands for any letters and `?` for one.
    """

    def __init__(self, provider: Provider, end: float, owner: str = "") -> None:
        self._provider, self.end, self._prefix = provider, end, owner and f"{owner}/"
        self._made: dict[str, Trace] = {}
        self._rest: Iterator[tuple[str, Trace]] | None = None

    def _make_up_to(self, wanted: str | None) -> None:
        """Only as far as need be, since most readers want just a train's place and speed."""
        rest, self._rest = self._rest, None  # so that after an error it starts afresh
        if rest is None:
            rest, self._made = iter(self._provider()), {}
        for name, trace in rest:
            # A circuit and a fault board may both tell of one fault. The first knows more.
            if name in self._made and not name.endswith("/fault"):
                raise ValueError(f"two traces are named {self._prefix}{name}")
            self._made.setdefault(name, trace._as(self._prefix + name, 0.0, self.end))
            if name == wanted:
                break
        self._rest = rest

    def _find(self, name: str) -> Trace | None:
        if name not in self._made:
            self._make_up_to(name)
        return self._made.get(name)

    def _names(self, start: str = "") -> Iterator[str]:
        """At least all those that begin with `start`, with each part's together."""
        self._make_up_to(None)
        return iter(sorted(self._made, key=_natural))

    def _likely(self, name: str) -> Iterable[str]:
        """The names among which to seek what a wrong one meant."""
        return self._names()

    def __iter__(self) -> Iterator[str]:
        return self._names()

    def __len__(self) -> int:
        return sum(1 for _ in self)

    def __contains__(self, name: object) -> bool:
        return isinstance(name, str) and self._find(name) is not None

    def __getitem__(self, name: str) -> Trace:
        if isinstance(name, str) and (found := self._find(name)):
            return found
        raise self._refusal(
            name, " For a pattern, use select()." * bool(set(str(name)) & set("*?"))
        )

    def get(self, name: str, default: Any = None) -> Any:
        """The trace, or else `default`."""
        return self[name] if name in self else default  # noqa: SIM401  a refusal is slow to word

    def _refusal(self, name: str, hint: str = "") -> UnknownTrace:
        return UnknownTrace(f"unknown trace {quoted(name)}.{self._nearest(str(name))}{hint}")

    def _nearest(self, name: str) -> str:
        typed = name[:300].lower()
        known = {each.lower(): each for each in self._likely(typed)}
        # One that only lacks its owner or its quantity is nearer than any misspelling.
        whole = [each for each in known if f"/{typed}/" in f"/{each}/"]
        near = whole[:3] or get_close_matches(typed, known, n=3, cutoff=0)
        return f" The nearest: {', '.join(repr(known[each]) for each in near)}." * bool(near)

    def select(self, *patterns: str) -> dict[str, Trace]:
        """Those that match any of the names or patterns, in that order. With none, all."""
        found: dict[str, Trace] = {}
        for pattern in patterns or ("*",):
            if not isinstance(pattern, str):
                raise InputError(
                    f"{quoted(pattern)} is not a name. For a list of names, write *names."
                )
            if not (names := [pattern] if pattern in self else self._matching(pattern)):
                raise UnknownTrace(f"no trace matches {quoted(pattern)}.{self._hint(pattern)}")
            found |= {name: self[name] for name in names}
        return found

    def _hint(self, pattern: str) -> str:
        if re.fullmatch(r"[\d.]+ ?(m?s|min)", pattern):
            return f' For the time between rows, write every="{pattern}", or --every.'
        return self._nearest(pattern) + " Only * and ? are wild." * ("[" in pattern)

    def _matching(self, pattern: str) -> list[str]:
        literal = pattern.replace("[", "[[]")  # a train's name may have brackets
        start = re.split(r"[*?]", pattern)[0]
        return [name for name in self._names(start) if fnmatchcase(name, literal)]

    def span(self, start: str | float | None, end: str | float | None) -> tuple[float, float]:
        """A checked start and end (s), each from text with a unit, or seconds, or None for all."""
        low = 0.0 if start is None else seconds(start, "start")
        high = self.end if end is None else seconds(end, "end")
        for name, time in (("start", low), ("end", high)):
            if not 0 <= time <= self.end * (1 + 1e-9):
                given, most = show(time, "s"), show(self.end, "s")
                raise InputError(f"{name}: {given} is outside the run. Give from 0 s to {most}.")
        if high < low:
            raise InputError("end: is before the start. Give a later time.")
        return low, min(high, self.end)

    def columns(
        self,
        *patterns: str,
        every: str | float | None = None,
        start: str | float | None = None,
        end: str | float | None = None,
    ) -> Columns:
        """Those that match, read `every` so often (s), or else at all of their own times."""
        traces, (low, high) = list(self.select(*patterns).values()), self.span(start, end)
        times = (
            _instants(traces, low, high)
            if every is None
            else _even(seconds(every, "every"), low, high, len(traces))
        )
        return Columns(times, traces, [trace.sample(times) for trace in traces])

    def __repr__(self) -> str:
        return f"<{len(self):,} traces>"


def _natural(name: str) -> list[str | int]:
    """So that car 2 comes before car 10."""
    pieces = re.split(r"([0-9]+)", name.lower().replace("/", "\0"))
    return [int(each) if i % 2 else each for i, each in enumerate(pieces)]


def _refuse_if_large(rows: float, columns: int, least: str = "") -> None:
    if rows * columns > MOST_CELLS:
        raise InputError(
            f"a table of {least}{rows:,.10g} rows by {columns:,} traces is over the limit of "
            f"{MOST_CELLS:,} values. Give fewer traces, a longer `every`, or a start and an end."
        )


def _even(step: float, low: float, high: float, columns: int) -> Vector:
    if step <= 0:
        raise InputError("every: give more than 0 s.")
    rows = np.floor((high - low) / step + 1e-9) + 1
    _refuse_if_large(rows, columns)
    digits = max(9, 3 - math.floor(math.log10(step)))
    return np.minimum((low + step * np.arange(rows)).round(digits), high)


def _instants(traces: list[Trace], low: float, high: float) -> Vector:
    """All the times of all the traces. The count is checked as it grows."""
    times = {low, high}
    for trace in traces:
        own = drawn_times(trace)
        times.update(own[(own > low) & (own < high)].tolist())
        _refuse_if_large(len(times), len(traces), "at least ")
    return np.array(sorted(times))


class RunTraces(Traces):
    """The traces of several owners, each named `owner/part/quantity`.

    An owner's are listed only when one of them is wanted.
    """

    def __init__(self, owners: Mapping[str, Traces], end: float) -> None:
        self.owners, self.end = owners, end

    def _find(self, name: str) -> Trace | None:
        for slash in re.finditer("/", name):  # a train's name may have slashes of its own
            owner = self.owners.get(name[: slash.start()])
            if owner is not None and (found := owner._find(name[slash.end() :])):
                return found
        return None

    def _of(self, owners: Iterable[str]) -> Iterator[str]:
        return (f"{owner}/{name}" for owner in owners for name in self.owners[owner])

    def _names(self, start: str = "") -> Iterator[str]:
        return self._of(o for o in self.owners if f"{o}/"[: len(start)] == start[: len(o) + 1])

    def _likely(self, name: str) -> Iterable[str]:
        owners = list(self.owners)
        near = get_close_matches(name.partition("/")[0], owners, n=3, cutoff=0)
        return self._of(dict.fromkeys([*near, *owners[:2], *owners[-1:]]))

"""Traces as a user has them: a mapping that also makes tables."""

from collections.abc import Iterable, Iterator
from typing import TYPE_CHECKING

from railway.core.trace import Trace
from railway.core.traces import Traces

if TYPE_CHECKING:
    from pandas import DataFrame


class TraceTables(Traces):
    """A mapping from names to traces, with `select` for patterns and `table` for a DataFrame.

    In a pattern, `*` stands for any letters and `?` for one.
    """

    def __init__(self, traces: Traces) -> None:
        self._traces, self.end = traces, traces.end

    def _find(self, name: str) -> Trace | None:
        return self._traces._find(name)

    def _names(self, start: str = "") -> Iterator[str]:
        return self._traces._names(start)

    def _likely(self, name: str) -> Iterable[str]:
        return self._traces._likely(name)

    def table(
        self,
        *patterns: str,
        every: str | float | None = None,
        start: str | float | None = None,
        end: str | float | None = None,
    ) -> "DataFrame":
        """A column for each trace that matches, in its own unit, indexed by `time_s`.

        There is a row `every` so often from `start` to `end`: text with a unit, or seconds.
        Without `every`, there is one for each instant at which any of them bends or changes.
        `attrs["units"]` gives each column's unit.
        """
        import pandas

        from railway.display.table import Table

        times, traces, values = self.columns(*patterns, every=every, start=start, end=end)
        names = [trace.name for trace in traces]
        table = Table(dict(zip(names, values, strict=True)), pandas.Index(times, name="time_s"))
        table.attrs["units"] = {trace.name: trace.unit for trace in traces}
        return table

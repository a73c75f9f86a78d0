"""Traces as CSV and as JSON."""

import csv
import io
from typing import Any

from railway.core.trace import Trace
from railway.core.traces import Columns


def inert(name: str) -> str:
    """A spreadsheet would take a cell that starts with one of these for a formula."""
    return f"'{name}" if name.lstrip().startswith(("=", "+", "-", "@")) else name


def columns_csv(columns: Columns) -> str:
    """A column of seconds, and one for each trace. Each heading gives its unit or its states."""
    text = io.StringIO()
    writer = csv.writer(text)
    writer.writerow(("time_s", *(inert(trace.label) for trace in columns.traces)))
    for time, *values in zip(columns.times, *columns.values, strict=True):
        writer.writerow((f"{time:.15g}", *(f"{value:z.10g}" for value in values)))
    return text.getvalue()


def described(trace: Trace) -> dict[str, Any]:
    """Its unit, and the names of its states if it has any."""
    return {"unit": trace.unit} | ({"states": list(trace.states)} if trace.states else {})


def columns_json(columns: Columns) -> dict[str, Any]:
    """What `trainstop traces --json` prints for some patterns."""
    pairs = zip(columns.traces, columns.values, strict=True)
    traces = {t.name: described(t) | {"values": values.tolist()} for t, values in pairs}
    return {"time_s": columns.times.tolist(), "traces": traces}

"""The scope: traces against time, a panel for each unit and a timing chart for the states."""

from collections.abc import Sequence
from itertools import cycle
from typing import Any

import numpy as np
from matplotlib import colormaps
from matplotlib.figure import Figure

from railway.core.errors import InputError
from railway.core.trace import Trace
from railway.core.units import Vector
from railway.display.figures import FAINT, INK, LIVE, PENS, Sheet, plain

MOST_TRACES = 160
MOST_TIMED = 24  # traces of states, each of which takes a row
SAMPLES = 600  # across the figure, beside a trace's own instants


def scope(traces: Sequence[Trace], start: float, end: float, title: str) -> Figure:
    """Each trace from `start` to `end` (s)."""
    timed = [trace for trace in traces if trace.states]
    _refuse_clutter(len(traces), len(timed), end - start)
    by_unit: dict[str, list[Trace]] = {}
    for trace in traces:
        if not trace.states:
            by_unit.setdefault(trace.unit, []).append(trace)
    heights = [1.9] * len(by_unit) + [0.15 + 0.2 * len(trace.states) for trace in timed]
    sheet = Sheet(1.0 + sum(heights) + 0.12 * len(heights))
    panels = sheet.panels(len(heights), sharex=True, height_ratios=heights)
    for axes, alike in zip(panels, by_unit.values(), strict=False):
        _curves(axes, alike, start, end)
    for axes, trace in zip(panels[len(by_unit) :], timed, strict=True):
        _timing(axes, trace, start, end)
    panels[-1].set(xlabel="Time (s)", xlim=(start, end))
    sheet.heading(title)
    return sheet


def _refuse_clutter(count: int, timed: int, span: float) -> None:
    if count > MOST_TRACES or timed > MOST_TIMED:
        raise InputError(
            f"{count:,} traces match, of which {timed:,} are states. A scope shows up to "
            f"{MOST_TRACES}, and {MOST_TIMED} states. Give narrower patterns."
        )
    if span <= 0:
        raise InputError("end: give a time after the start.")


def _line(trace: Trace, start: float, end: float) -> tuple[Vector, Vector]:
    shown = trace.between(start, end)
    if not trace.smooth:
        return np.repeat([*shown.times, end], 2)[1:-1], np.repeat(shown.values, 2)
    more = np.setdiff1d(np.linspace(start, end, SAMPLES), shown.times)
    times = np.append(shown.times, more)
    order = np.argsort(times, kind="stable")
    return times[order], np.append(shown.values, trace.sample(more))[order]


def _curves(axes: Any, traces: list[Trace], start: float, end: float) -> None:
    """More than the pens can tell apart are shaded in order, and only some of them named."""
    many = len(traces) > len(PENS)
    shades = [(colormaps["plasma"](x), "-") for x in np.linspace(0, 0.85, len(traces))]
    named = set(np.linspace(0, len(traces) - 1, len(PENS)).round().tolist())
    pens = shades if many else cycle(PENS)
    for trace, (colour, dashes) in zip(traces, pens, strict=False):
        axes.plot(*_line(trace, start, end), dashes, color=colour, lw=1.0 if many else 1.5)
    lines = [(axes.lines[i], plain(each.name)) for i, each in enumerate(traces) if i in named]
    axes.legend(
        *zip(*lines, strict=True), loc="center left", bbox_to_anchor=(1, 0.5), frameon=False,
        title=f"{len(lines)} of {len(traces)}, in order" if many else None,
    )  # fmt: skip
    axes.set_ylabel(traces[0].unit)


def _timing(axes: Any, trace: Trace, start: float, end: float) -> None:
    times, values = _line(trace, start, end)
    axes.plot(times, values, color=INK, lw=1.3)
    axes.fill_between(times, values, color=LIVE, alpha=0.15, lw=0)
    axes.set_yticks(range(len(trace.states)), map(plain, trace.states), color=FAINT, fontsize=9)
    axes.set_ylim(-0.3, len(trace.states) - 0.7)
    axes.text(1.02, 0.5, plain(trace.name), transform=axes.transAxes, va="center", color=INK)

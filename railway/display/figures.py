"""Plots, in the colours of the plates. Each is a matplotlib figure that a notebook can show."""

import io
from collections.abc import Mapping, Sequence
from itertools import cycle
from typing import Any

import numpy as np
from matplotlib.figure import Figure
from matplotlib.layout_engine import ConstrainedLayoutEngine

from railway import sampling
from railway.core.errors import InputError
from railway.core.units import MILE, MPH, PSI
from railway.simulation.record import Record, TrainRecord

PAPER, INK, FAINT, RULE = "#fbf7ec", "#2a2622", "#6f6657", "#e2d9c3"
LIVE, AIR = "#c4500f", "#23659c"
PENS = ((LIVE, "-"), (AIR, "--"), (INK, "-."), ("#1d8448", ":"), ("#7a3e9d", "-"), (FAINT, "--"))
_ASPECTS = {"stop": ("#c62828", "s"), "caution": ("#e8ad00", "D"), "clear": ("#1d8448", "o")}
_MARKED = {
    "acknowledged": ("acknowledged", "^"),
    "automatic-application": ("automatic application", "v"),
    "collision": ("collision", "X"),
}


def png(figure: Figure) -> bytes:
    picture = io.BytesIO()
    figure.savefig(picture, format="png")
    return picture.getvalue()


class Sheet(Figure):
    """Shows itself in a notebook without pyplot, and so leaves the reader's backend alone."""

    verdict = ""  # what it shows, in words

    def __init__(self, height: float = 4.0, width: float = 9.0) -> None:
        margins = ConstrainedLayoutEngine(h_pad=0.1, w_pad=0.15)  # inches
        super().__init__(figsize=(width, height), dpi=100, facecolor=PAPER, layout=margins)

    def panels(self, rows: int = 1, columns: int = 1, **options: Any) -> list[Any]:
        made = list(self.subplots(rows, columns, squeeze=False, **options).flat)
        for axes in made:
            axes.set_facecolor(PAPER)
            axes.set_axisbelow(True)
            axes.grid(color=RULE, linewidth=0.7)
            axes.spines[["top", "right"]].set_visible(False)
            axes.tick_params(colors=FAINT, labelcolor=INK)
        return made

    def _repr_png_(self) -> bytes:
        return png(self)

    def __repr__(self) -> str:
        return f"<Figure: {self.get_suptitle()}>"

    def heading(self, title: str) -> None:
        self.suptitle(title, color=INK, fontfamily="serif", parse_math=False, wrap=True)


def _plain(words: str) -> str:
    return words.replace("$", r"\$")


def chart(
    curves: Mapping[str, Mapping[str, Sequence[float]]],
    title: str = "",
    levels: Mapping[str, float] | None = None,
) -> Figure:
    """Named curves on one pair of axes, with `levels` ruled across.

    Each curve is a table of two columns, x and then y, whose names label the axes.
    """
    sheet = Sheet()
    (axes,) = sheet.panels()
    for (name, columns), (colour, dashes) in zip(curves.items(), cycle(PENS), strict=False):
        if len(labels := list(columns)) != 2:
            raise InputError(f"{name}: a curve has two columns, x and y, not {len(labels)}.")
        axes.plot(*(columns[label] for label in labels), dashes, color=colour, label=_plain(name))
        axes.set(xlabel=_plain(labels[0]), ylabel=_plain(labels[1]))
    for name, level in (levels or {}).items():
        axes.axhline(level, color=FAINT, linewidth=0.8, linestyle=":")
        axes.annotate(
            _plain(name),
            (0.995, level),
            ha="right",
            xycoords=("axes fraction", "data"),
            va="bottom",
            color=FAINT,
        )
    if curves:
        sheet.legend(loc="outside lower center", ncols=min(len(curves), 4), frameon=False)
    sheet.heading(title)
    return sheet


def _cab_lights(axes: Any, record: Record, name: str) -> list[str]:
    """A row for each indication, with a bar over the track along which it showed."""
    train, changes = record.trains[name], record.of_kind("indication", name)
    rows = list(dict.fromkeys(event.detail for event in changes))[::-1]
    places = [*(event.position for event in changes), train.position(train.ended)]
    for event, end in zip(changes, places[1:], strict=True):
        row = 2 + rows.index(event.detail)
        axes.hlines(row, event.position / MILE, end / MILE, color=AIR, linewidth=5)
    return [f"indication: {_plain(row)}" for row in rows]


def _indications(axes: Any, record: Record, name: str) -> None:
    """Each signal as the train found it, and what the equipment did."""
    for aspect, (colour, shape) in _ASPECTS.items():
        passed = [
            e.position / MILE for e in record.of_kind("signal-passed", name) if e.detail == aspect
        ]
        if passed:
            axes.plot(passed, [1] * len(passed), shape, color=colour, mec=INK, ms=9, label=aspect)
    for kind, (label, shape) in _MARKED.items():
        if places := [event.position / MILE for event in record.of_kind(kind, name)]:
            axes.plot(places, [0] * len(places), shape, color=INK, ms=8, label=label)
    rows = ["train", "signals", *_cab_lights(axes, record, name)]
    axes.set(yticks=range(len(rows)), yticklabels=rows, ylim=(-0.6, len(rows) - 0.4))
    axes.set_xlabel("Head end (mi)")
    if axes.lines:
        axes.figure.legend(handles=axes.lines, loc="outside lower center", ncols=6, frameon=False)


def _air(axes: Any, train: TrainRecord, times: Sequence[float], miles: Sequence[float]) -> None:
    airs = [train.brake.air(time) for time in times]
    axes.plot(miles, [air.pipe[0] / PSI for air in airs], color=AIR, label="pipe, at the engine")
    cylinders = [air.cylinder.mean() / PSI for air in airs]
    axes.plot(miles, cylinders, "--", color=LIVE, label="cylinders, mean")
    axes.set_ylabel("Air (psi)")
    axes.legend(frameon=False)


def plot_run(record: Record, name: str, title: str) -> Figure:
    train = record.trains[name]
    both = np.union1d(sampling.motion_times(record, train), sampling.brake_times(record, train))
    times = both[(both >= train.appeared) & (both <= train.ended)].tolist()
    miles = [train.position(time) / MILE for time in times]
    more = 0.22 * len({event.detail for event in record.of_kind("indication", name)})
    sheet = Sheet(5.4 + more)
    speed, air, marks = sheet.panels(3, sharex=True, height_ratios=(3, 2.2, 0.9 + 1.4 * more))
    speed.plot(miles, [train.speed(time) / MPH for time in times], color=INK)
    speed.axhline(0, color=FAINT, linewidth=0.6)
    speed.set_ylabel("Speed (mph)")
    _air(air, train, times, miles)
    _indications(marks, record, name)
    sheet.heading(title)
    return sheet

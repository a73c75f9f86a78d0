"""Plots, in the colours of the plates. Each is a matplotlib figure that a notebook can show."""

import io
from collections.abc import Mapping, Sequence
from itertools import cycle
from typing import Any

from matplotlib.figure import Figure
from matplotlib.layout_engine import ConstrainedLayoutEngine

from railway.core.errors import InputError, quoted

PAPER, INK, FAINT, RULE = "#fbf7ec", "#2a2622", "#6f6657", "#e2d9c3"
LIVE, AIR = "#c4500f", "#23659c"
PENS = ((LIVE, "-"), (AIR, "--"), (INK, "-."), ("#1d8448", ":"), ("#7a3e9d", "-"), (FAINT, "--"))

Curve = Mapping[str, Sequence[float]]


def png(figure: Figure) -> bytes:
    """A figure, as the bytes of a PNG file."""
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


def plain(words: str) -> str:
    """A user's words, which matplotlib must not take for mathematics."""
    return words.replace("$", r"\$")


def _by_name(curves: Any) -> dict[str, Curve]:
    if not hasattr(curves, "items"):
        raise InputError(f"{quoted(curves)} is not a table of two columns, or several by name.")
    alone = any(
        not hasattr(each, "columns") and not isinstance(each, Mapping) for _, each in curves.items()
    )
    return {"": curves} if alone else {str(name): each for name, each in curves.items()}


def chart(
    curves: Mapping[str, Curve] | Curve,
    title: str = "",
    levels: Mapping[str, float] | None = None,
) -> Figure:
    """Named curves on one pair of axes, with `levels` ruled across.

    Each curve is a table of two columns, x and then y, whose names label the axes. One curve may be
    given alone.
    """
    sheet, named = Sheet(), _by_name(curves)
    (axes,) = sheet.panels()
    for (name, columns), (colour, dashes) in zip(named.items(), cycle(PENS), strict=False):
        if len(labels := list(columns)) != 2:
            raise InputError(
                f"{name or 'curves'}: a curve has two columns, x and y, not {len(labels)}."
            )
        axes.plot(*(columns[label] for label in labels), dashes, color=colour, label=plain(name))
        axes.set(xlabel=plain(labels[0]), ylabel=plain(labels[1]))
    for name, level in (levels or {}).items():
        axes.axhline(level, color=FAINT, linewidth=0.8, linestyle=":")
        axes.annotate(
            plain(name),
            (0.995, level),
            ha="right",
            xycoords=("axes fraction", "data"),
            va="bottom",
            color=FAINT,
        )
    if any(named):
        sheet.legend(loc="outside lower center", ncols=min(len(named), 4), frameon=False)
    sheet.heading(title)
    return sheet

"""Printing for a person. A user's text is never read as markup or as an escape sequence."""

from collections.abc import Iterable, Sequence
from typing import TYPE_CHECKING, Any

from rich import box
from rich.console import Console
from rich.table import Table
from rich.text import Text

if TYPE_CHECKING:
    from trainstop.running import Run

_VERDICTS = {"holds": "green", "holds-if": "yellow", "fails": "red", "not-modelled": "dim"}
_NOTABLE = ("automatic-application", "acknowledged", "collision", "not-done")


def harmless(words: str) -> str:
    return "".join(c if c.isprintable() or c in "\n\xa0" else repr(c)[1:-1] for c in words)


def _text(value: object, style: str = "") -> Text:
    return Text(harmless(str(value)), style)


def _console() -> Console:
    console = Console()
    return console if console.is_terminal else Console(width=140)


def table(headings: Sequence[str], rows: Iterable[Sequence[object]]) -> None:
    made = Table(box=box.SIMPLE_HEAD, pad_edge=False, show_edge=False)
    for heading in headings:
        made.add_column(heading, overflow="fold")
    for row in rows:
        made.add_row(*(cell if isinstance(cell, Text) else _text(cell) for cell in row))
    _console().print(made)


def say(words: str, style: str = "") -> None:
    _console().print(_text(words, style), soft_wrap=True)


def story(run: "Run") -> None:
    from railway.units import show

    say(f"{run.scenario.title}\n", "bold")
    table(
        ("time", "train", "at", "speed", "what happens"),
        (
            (
                show(e.time, "s", 3),
                e.train or "",
                show(e.position, "ft", 0),
                show(e.speed, "mph", 0) if e.train else "",
                _text(e.caption, "bold" * (e.kind in _NOTABLE)),
            )
            for e in run._record.events
        ),
    )
    say(f"\n{run.summary()}\nOutcome: {run.outcome}.")


def claims(rows: list[dict[str, Any]]) -> None:
    table(
        ("claim", "verdict", "statement and evidence"),
        (
            (
                row["id"],
                _text(row["verdict"], _VERDICTS[row["verdict"]]),
                _text(row["statement"], "italic") + _text(f"\n{row['evidence']}\n", "not italic"),
            )
            for row in rows
        ),
    )
    verdicts = [row["verdict"] for row in rows]
    say(", ".join(f"{verdict}: {verdicts.count(verdict)}" for verdict in _VERDICTS))


def parameters(rows: list[dict[str, Any]]) -> None:
    def source(row: dict[str, Any]) -> str:
        if not row["range"]:
            return str(row["source"])
        joint = " or " if isinstance(row["value"], str) else " to "
        return f"{row['source']} ({joint.join(_figure(each) for each in row['range'])})"

    table(
        ("name", "value", "basis", "source (range)"),
        ((r["name"], f"{_figure(r['value'])} {r['unit']}", r["basis"], source(r)) for r in rows),
    )


def _figure(value: object) -> str:
    return f"{value:g}" if isinstance(value, float) else str(value).lower()

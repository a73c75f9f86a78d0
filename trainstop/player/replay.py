"""One view of one run, ready to be played, pictured or saved as a page."""

import html
import json
from pathlib import Path

from railway.drawing.plate import Plate, stylesheet
from railway.errors import InputError, quoted, unknown
from railway.record import Record
from railway.system import System
from trainstop.player.film import film, telling_moment

_PAGE = """<!doctype html>
<html lang="en">
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<title>{title}</title>
<style>{style}
body {{ margin: 0; display: flex; justify-content: center; background: #e9e0ca; }}
body.dark {{ background: #111; }}</style>
<body>
<script type="application/json" id="film">{film}</script>
<script type="module">{script}
document.body.classList.toggle("dark", matchMedia("(prefers-color-scheme: dark)").matches);
window.player = new Player(document.body);
player.load(JSON.parse(document.getElementById("film").textContent));
</script>
</body>
</html>
"""


def script() -> str:
    return Path(__file__).with_name("player.js").read_text(encoding="utf-8")


def style() -> str:
    return stylesheet() + Path(__file__).with_name("player.css").read_text(encoding="utf-8")


def followed(record: Record, train: str | None) -> str:
    """The train named, or else the one to which most happens."""
    if train is None:
        named = [event.train for event in record.events]
        return max(record.trains, key=named.count)
    if not isinstance(train, str) or train not in record.trains:
        raise unknown("train", train, record.trains)
    return train


def draw(record: Record, system: System, train: str, view: str | None, signal: int | None) -> Plate:
    views = system.views()
    if view is not None and view not in views:
        raise unknown("view", view, views)
    if signal is not None and signal not in range(1, len(record.signals) + 1):
        raise InputError(
            f"there is no signal {quoted(signal)}. The line has {len(record.signals)}, "
            "numbered from 1."
        )
    chosen = views[view or next(iter(views))]
    return chosen(record, train, None if signal is None else int(signal) - 1)


class Replay:
    """A plate, with the record that it shows unless it is of a machine on the bench."""

    def __init__(
        self, plate: Plate, title: str, record: Record | None = None, train: str = ""
    ) -> None:
        self.plate, self.title, self._record, self._train = plate, title, record, train

    def film(self) -> str:
        told = film(self._record, self._train, self.plate, self.title)
        return json.dumps(told, separators=(",", ":"), allow_nan=False)

    def png(self, time: float | None = None, width: int | None = None) -> bytes:
        """A still, by default of the most telling moment."""
        import resvg_py

        if time is None:
            time = telling_moment(self._record, self._train, self.plate)
        still = self.plate.frame(time)
        return bytes(resvg_py.svg_to_bytes(svg_string=still, width=width or self.plate.width))

    def page(self) -> str:
        """One HTML page that needs no network."""
        safe = self.film().replace("<", "\\u003c")
        return _PAGE.format(
            title=html.escape(self.title), style=style(), film=safe, script=script()
        )

"""A notebook's progress bar."""

from html import escape

import ipywidgets
from IPython.display import display

from railway.core.clock import Callback
from railway.display.player.still import LeavesStill


class Bar(LeavesStill, ipywidgets.IntProgress):
    """A progress bar, which leaves its last reading in a saved notebook."""

    def _still(self) -> str:
        percent = 100 * self.value // self.max if self.max else 100
        return f"{escape(self.description)}: {percent}% of {self.max} done"

    def __repr__(self) -> str:
        return f"{self.description}: {self.max} in all"


def show_bar(title: str, total: int) -> Callback:
    """Returns what moves it on by one."""
    look = {"style": {"description_width": "initial"}, "layout": {"width": "420px"}}
    bar = Bar(0, max=total, description=title, **look)
    display(bar)

    def advance() -> None:
        before = bar._still()
        bar.value += 1
        if bar._still() != before:  # Jupyter drops messages that come too fast
            bar._update_still()

    return advance

"""A notebook's progress bar."""

import ipywidgets
from IPython.display import display

from railway.core.clock import Callback


class Bar(ipywidgets.IntProgress):
    def __repr__(self) -> str:
        return f"{self.description}: {self.max} in all"


def show_bar(title: str, total: int) -> Callback:
    """Returns what moves it on by one."""
    look = {"style": {"description_width": "initial"}, "layout": {"width": "420px"}}
    bar = Bar(0, max=total, description=title, **look)
    display(bar)

    def advance() -> None:
        bar.value += 1

    return advance

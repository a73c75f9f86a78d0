"""What a saved notebook shows once its widgets have gone.

JupyterLab prefers a widget to a picture in the same output, even when it cannot find the widget.
So the picture is an output of its own, just before the widget's, and a style shows one of them.
"""

import base64
import os
import sys
from collections.abc import Iterator
from html import escape
from typing import Any

import ipywidgets
from IPython.core.getipython import get_ipython
from IPython.display import DisplayHandle

# The second rule hides "model not found", which is an output with no element in it. An untrusted
# notebook loses this style, but then JupyterLab does not try to show widgets.
_STYLE = """<style>
.jp-OutputArea:has(.trainstop-live) > .jp-OutputArea-child:has(> * > .trainstop-still),
.jp-OutputArea-child:has(> * > .trainstop-still)
  + .jp-OutputArea-child:not(:has(.jp-OutputArea-output > *)) { display: none; }
</style>"""
_HOW = (
    "A saved picture. To bring it to life, choose <b>Run ▸ Run All Cells</b> with a kernel running."
)


def with_still(bundle: Any, png: bytes, name: str) -> dict[str, Any]:
    """A widget's MIME bundle, with a picture and a `name` for readers that cannot run it."""
    data = bundle[0] if isinstance(bundle, tuple) else bundle
    return {**(data or {}), "text/plain": name, "image/png": base64.b64encode(png).decode()}


def captioned(png: bytes, *lines: str) -> str:
    """The HTML of a picture, with `lines` of plain text."""
    words = "<br>".join(escape(line).replace("\n", "<br>") for line in lines if line)
    source = f"data:image/png;base64,{base64.b64encode(png).decode()}"
    return f'<p><i>{_HOW}</i></p><p>{words}</p><img alt="The saved picture" src="{source}">'


class LeavesStill:
    """A widget that leaves a still in each cell that shows it."""

    _still_output: Any = None

    def _still(self) -> str:
        """As HTML."""
        raise NotImplementedError

    def _still_bundle(self) -> dict[str, str]:
        shown = f'<div class="trainstop-still mathjax_ignore">{self._still()}</div>'
        return {"text/html": _STYLE + shown, "text/plain": repr(self)}

    def _show_still(self) -> None:
        self._still_output = self._still_output or DisplayHandle()
        self._still_output.display(self._still_bundle(), raw=True)

    def _update_still(self) -> None:
        if self._still_output:
            self._still_output.update(self._still_bundle(), raw=True)


def _ours(widget: Any) -> Iterator[LeavesStill]:
    if isinstance(widget, LeavesStill):
        yield widget
    elif isinstance(widget, ipywidgets.Box):
        for child in widget.children:
            yield from _ours(child)


def _format(widget: Any) -> Any:
    if widget.comm is None:  # it was closed
        return None
    if not (ours := list(_ours(widget))):
        return widget._repr_mimebundle_()
    for each in ours:
        each._show_still()
    widget.add_class("trainstop-live")
    # The empty HTML is for an untrusted notebook, which would print the repr under the still.
    return ipywidgets.Widget._repr_mimebundle_(widget) | {"text/html": ""}


def _register() -> None:
    """Only under Jupyter's own server: the style fits no other page, so both would be shown.

    A formatter, unlike a method, also sees a user's box that holds one of our widgets.
    """
    shell: Any = get_ipython()
    served = "JPY_SESSION_NAME" in os.environ and "google.colab" not in sys.modules
    if served and hasattr(shell, "kernel"):
        for kind in (LeavesStill, ipywidgets.Box):
            shell.display_formatter.mimebundle_formatter.for_type(kind, _format)


_register()

"""The player as a Jupyter widget, with a still for readers who have no kernel."""

import base64
from typing import Any

import anywidget
import traitlets

from railway.display.player.page import script, style
from railway.display.player.replay import Replay


def with_still(bundle: Any, png: bytes, name: str) -> dict[str, Any]:
    data = bundle[0] if isinstance(bundle, tuple) else bundle
    return {**(data or {}), "text/plain": name, "image/png": base64.b64encode(png).decode()}


class Player(anywidget.AnyWidget):
    _esm = script()
    _css = style()
    film = traitlets.Unicode().tag(sync=True)

    def __init__(self, replay: Replay) -> None:
        self._replay = replay
        super().__init__(film=replay.film())

    def _load(self, replay: Replay) -> None:
        self._replay = replay
        self.film = replay.film()

    def __repr__(self) -> str:
        return f"<Player: {self._replay.title}>"

    def _repr_mimebundle_(self, **options: Any) -> Any:
        return with_still(super()._repr_mimebundle_(**options), self._replay.png(), repr(self))

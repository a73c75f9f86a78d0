"""The player as a Jupyter widget, with a still for readers who have no kernel."""

from typing import Any

import anywidget
import traitlets

from railway.display.player.page import kernel_script, kernel_style, script, style
from railway.display.player.replay import Replay
from railway.display.player.still import LeavesStill, captioned, with_still

_NOTICE = """
export default {
  render: ({ model, el }) =>
    watchKernel(model, el, (gone) => {
      const rows = el.parentElement?.querySelectorAll(".trainstop-controls, .trainstop-moves");
      rows?.forEach((row) => (row.inert = gone));
    }),
};"""


class NeedsKernel(anywidget.AnyWidget):
    """Gives `watchKernel` the name of the channel to watch."""

    comm_id = traitlets.Unicode().tag(sync=True)

    def __init__(self, **traits: Any) -> None:
        super().__init__(**traits)
        self.comm_id = self.model_id


class KernelNotice(NeedsKernel):
    """When the kernel has gone it says so, and stops the controls that are beside it."""

    _esm = kernel_script() + _NOTICE
    _css = kernel_style()


class Player(LeavesStill, anywidget.AnyWidget):
    """A replay, with its timeline and captions. It needs no kernel to play."""

    _esm = script()
    _css = style() + kernel_style()
    film = traitlets.Unicode().tag(sync=True)

    def __init__(self, replay: Replay) -> None:
        self._replay = replay
        super().__init__(film=replay.film())

    def _load(self, replay: Replay) -> None:
        self._replay = replay
        self.film = replay.film()

    def _still(self) -> str:
        return captioned(self._replay.png(), self._replay.title)

    def __repr__(self) -> str:
        return f"<Player: {self._replay.title}>"

    def _repr_mimebundle_(self, **options: Any) -> Any:
        return with_still(super()._repr_mimebundle_(**options), self._replay.png(), repr(self))

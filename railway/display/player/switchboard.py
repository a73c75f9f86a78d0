"""The player for a circuit whose switches are worked by clicking them."""

from collections.abc import Callable
from html import escape
from typing import Any, Protocol

import ipywidgets
from IPython.display import display

from railway.core.errors import InputError
from railway.display.player.replay import Replay
from railway.display.player.still import LeavesStill, captioned, with_still
from railway.display.player.widget import KernelNotice, Player

AFTER_A_CLICK = 1.0  # s that then pass
WAITS = (0.1, 1.0, 10.0)  # s
_HINT = "Click a switch to work it. A second then passes."


class Board(Protocol):
    """What the widget needs of a breadboard."""

    @property
    def time(self) -> float: ...

    @property
    def switches(self) -> dict[str, bool]: ...

    def close(self, name: str) -> None: ...

    def open(self, name: str) -> None: ...

    def wait(self, time: float) -> None: ...

    def _workable(self, cue: float) -> Replay: ...


class Switchboard(LeavesStill, ipywidgets.VBox):
    """Each click works the `board` itself, and plays what follows."""

    def __init__(self, board: Board) -> None:
        self._board, self._name = board, repr(board)
        self._player = Player(board._workable(board.time))
        self._player.on_msg(lambda _, message, __: self._work(self._throw, message["picked"]))
        self._says = ipywidgets.HTML()
        row = ipywidgets.HBox([*map(self._button, WAITS), self._says])
        row.add_class("trainstop-moves")
        self._say(_HINT if board.switches else "")
        super().__init__([KernelNotice(), row, self._player])

    def _button(self, time: float) -> Any:
        layout = {"width": "auto", "flex": "none"}
        button = ipywidgets.Button(description=f"Wait {time:g} s", layout=layout)
        button.on_click(lambda _: self._work(self._board.wait, time))
        return button

    def _throw(self, name: str) -> None:
        board = self._board
        (board.open if board.switches.get(name) else board.close)(name)
        board.wait(AFTER_A_CLICK)

    def _work(self, move: Callable[[Any], None], argument: object) -> None:
        cue = self._board.time
        try:
            move(argument)
            words = repr(self._board)[1:-1]
        except InputError as error:
            words = f"Not done in full: {error}"
        self._name = repr(self._board)
        self._player._load(self._board._workable(cue))
        self._say(words)
        self._update_still()

    def _say(self, words: str) -> None:
        marks = 'class="trainstop-says mathjax_ignore" style="padding-left: 8px"'
        self._says.value = f"<div {marks}>{escape(words)}</div>"

    def _still(self) -> str:
        return captioned(self._player._replay.png(), self._name[1:-1])

    def __repr__(self) -> str:
        return self._name

    def _repr_mimebundle_(self, **options: Any) -> Any:
        bundle = super()._repr_mimebundle_(**options)
        return with_still(bundle, self._player._replay.png(), repr(self))


def show(board: Board) -> None:
    """Put the board's widget in the cell that is running."""
    display(Switchboard(board))

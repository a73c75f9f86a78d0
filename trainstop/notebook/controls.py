"""ipywidgets controls that change a scenario and run it again."""

import html
import itertools
import math
import os
import warnings
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from typing import Any

import ipywidgets
from matplotlib.figure import Figure

from railway.bench.machine import Machine
from railway.core.errors import InputError, quoted
from railway.core.overrides import OverrideWarning
from railway.display.figures import png
from railway.display.player.replay import Replay
from railway.display.player.still import LeavesStill, captioned, with_still
from railway.display.player.widget import KernelNotice, Player
from railway.drawing.plate import Plate
from trainstop.loading import load
from trainstop.profiles.reader import read_profile
from trainstop.runs.running import Run
from trainstop.scenario.scenario import Scenario

UNDO, AGAIN = "Undo", "Start again"


def _look() -> dict[str, Any]:
    return {"style": {"description_width": "140px"}, "layout": {"width": "420px"}}


@dataclass(frozen=True)
class Slider:
    """Sets a quantity. `key` is its path in the scenario, such as "train.400.speed"."""

    label: str
    key: str
    value: float
    low: float
    high: float
    unit: str = ""
    step: float = 1.0

    def _widget(self) -> Any:
        return ipywidgets.FloatSlider(
            self.value,
            min=self.low,
            max=self.high,
            step=self.step,
            description=f"{self.label} ({self.unit})" if self.unit else self.label,
            readout_format=f".{max(0, -math.floor(math.log10(self.step)))}f",
            continuous_update=False,
            **_look(),
        )

    def _written(self, value: float) -> object:
        return f"{value:.10g} {self.unit}".strip()


@dataclass(frozen=True)
class Choice:
    """Sets a key to one of `options`, at first the first. A mapping gives each option a name."""

    label: str
    key: str
    options: Sequence[Any] | Mapping[str, Any]

    def _widget(self) -> Any:
        return ipywidgets.Dropdown(options=list(self.options), description=self.label, **_look())

    def _written(self, value: Any) -> object:
        return self.options[value] if isinstance(self.options, Mapping) else value


@dataclass(frozen=True)
class Upload:
    """Gives the profile that a reader uploads, and until then the one at `example`."""

    label: str
    key: str
    example: str | os.PathLike[str]

    def _widget(self) -> Any:
        accept = ".csv,.tsv,.txt,.xlsx"
        return ipywidgets.FileUpload(
            description=self.label, accept=accept, layout=_look()["layout"]
        )

    def _written(self, files: Any) -> object:
        return read_profile(*((files[-1].content, files[-1].name) if files else (self.example,)))


Control = Slider | Choice | Upload
Picture = Replay | Figure
Maker = Callable[[dict[str, Any]], tuple[str, Picture]]


def _warning(make: Maker) -> Maker:
    """What a change of the controls warns of is said under them, and not printed by the kernel."""

    def made(settings: dict[str, Any]) -> tuple[str, Picture]:
        with warnings.catch_warnings(record=True) as caught:
            warnings.simplefilter("always", OverrideWarning)
            words, picture = make(settings)
        told = dict.fromkeys(f"Note: {each.message}" for each in caught)
        return "\n".join(filter(None, (words, *told))), picture

    return made


class Panel(LeavesStill, ipywidgets.VBox):
    """Controls above a sentence and a picture, which `make` makes anew whenever one moves.

    A machine that can be worked by hand gets a button for each move, and `make` gets the `steps`.
    """

    def __init__(self, controls: Sequence[Control], make: Maker, steps: Sequence[str] = ()) -> None:
        self._steps = list(steps)
        self._controls = [(control, control._widget()) for control in controls]
        self._make = _warning(make)
        self._says = ipywidgets.HTML()
        self._drawings = itertools.count()  # lets a page's script tell when a change has arrived
        knobs = [widget for _, widget in self._controls]
        rack = ipywidgets.HBox(knobs, layout={"flex_flow": "row wrap"})
        rack.add_class("trainstop-controls")
        words, self._picture = self._make(self._settings())
        self._screen = _screen(self._picture)
        self._buttons = ipywidgets.HBox(layout={"flex_flow": "row wrap"})
        self._buttons.add_class("trainstop-moves")
        self._offer_moves()
        super().__init__([KernelNotice(), rack, self._buttons, self._says, self._screen])
        self._caption = [*self._positions(), words]
        self._say(words)
        for knob in knobs:
            knob.observe(self._moved, "value")

    def _settings(self) -> dict[str, Any]:
        knobs = {control.key: control._written(widget.value) for control, widget in self._controls}
        return knobs | ({"steps": tuple(self._steps)} if self._steps else {})

    def _positions(self) -> list[str]:
        """How the controls stand, in words."""
        knobs = "; ".join(f"{knob.description}: {_reading(knob)}" for _, knob in self._controls)
        return [knobs, f"Moves: {', '.join(self._steps)}" if self._steps else ""]

    def _offer_moves(self) -> None:
        moves = self._picture.plate.moves if isinstance(self._picture, Replay) else ()
        names = [*moves, UNDO, AGAIN] if moves else []
        buttons = [ipywidgets.Button(description=n, layout={"width": "auto"}) for n in names]
        for button in buttons:
            button.on_click(self._pressed)
        self._buttons.children = buttons

    def _pressed(self, button: Any) -> None:
        taken_back = {UNDO: self._steps[:-1], AGAIN: []}
        self._steps = taken_back.get(button.description, [*self._steps, button.description])
        self._moved(button)

    def _moved(self, change: object) -> None:
        try:
            words, self._picture = self._make(self._settings())
        except InputError as error:
            self._say(f"Cannot run this, so the picture is unchanged. {error}")
            return
        if isinstance(self._picture, Replay):
            self._screen._load(self._picture)
        else:
            self._screen.value = _png(self._picture)
        self._say(words)
        self._caption = [*self._positions(), words]
        self._update_still()

    def _still(self) -> str:
        played = isinstance(self._picture, Replay)
        return captioned(_png(self._picture) if played else self._screen.value, *self._caption)

    def _say(self, words: str) -> None:
        lines = html.escape(words).replace("\n", "<br>")
        marks = f'class="trainstop-says" data-drawn="{next(self._drawings)}"'
        self._says.value = f'<div {marks} style="line-height: 1.4">{lines}</div>'

    def _repr_mimebundle_(self, **options: Any) -> Any:
        return with_still(super()._repr_mimebundle_(**options), _png(self._picture), repr(self))

    def __repr__(self) -> str:
        names = [control.label for control, _ in self._controls]
        names += [button.description for button in self._buttons.children]
        return f"<Controls: {', '.join(names)}>"


def _reading(knob: Any) -> str:
    if isinstance(knob, ipywidgets.FileUpload):
        return str(knob.value[-1].name) if knob.value else "the example"
    return str(knob.label) if isinstance(knob, ipywidgets.Dropdown) else f"{knob.value:.10g}"


def _png(picture: Picture) -> bytes:
    return picture.png() if isinstance(picture, Replay) else png(picture)


def _screen(picture: Picture) -> Any:
    if isinstance(picture, Replay):
        return Player(picture)
    return ipywidgets.Image(value=png(picture), layout={"max_width": "min(100%, 1000px)"})


def _nested(settings: Mapping[str, object]) -> dict[str, Any]:
    changes: dict[str, Any] = {}
    for key, value in settings.items():
        *tables, last = key.split(".")
        table = changes
        for name in tables:
            table = table.setdefault(name, {})
        table[last] = value
    return changes


def what_if(
    scenario: str | os.PathLike[str] | Scenario,
    *controls: Control,
    train: str | None = None,
    view: str | None = None,
    signal: int | None = None,
) -> Any:
    """The player, with controls that run the scenario again. The rest is as for `Run.replay`."""
    loaded = load(scenario)

    def make(settings: dict[str, Any]) -> tuple[str, Picture]:
        run = Run(loaded.with_changes(**_nested(settings)))
        return run.summary(), run._replay(train, view, signal)

    return Panel(controls, make)


def explore(function: Callable[..., Any], *controls: Control, **fixed: Any) -> Any:
    """The machine or the figure that `function` draws. Each control's key names an argument.

    `fixed` are its other arguments. Among them, `steps` are the moves already made by hand.
    """
    steps = fixed.pop("steps", ())

    def make(settings: dict[str, Any]) -> tuple[str, Picture]:
        drawn = function(**fixed | settings)
        if isinstance(drawn, Machine):
            return drawn._state(), drawn._replay()
        if isinstance(drawn, Plate):
            return drawn.verdict, Replay(drawn, drawn.description)
        if not isinstance(drawn, Figure):
            raise InputError(f"{quoted(drawn)} is not a machine, a drawing or a matplotlib figure.")
        return getattr(drawn, "verdict", ""), drawn

    return Panel(controls, make, steps)

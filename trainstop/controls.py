"""ipywidgets controls that change a scenario and run it again."""

import html
import itertools
import math
import os
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import Any

import ipywidgets

from railway.errors import InputError
from trainstop.player.widget import Player, with_still
from trainstop.running import Run
from trainstop.scenario import Scenario, load


def _look() -> dict[str, Any]:
    return {"style": {"description_width": "150px"}, "layout": {"width": "420px"}}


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


class Panel(ipywidgets.VBox):
    """Controls above a sentence and a picture. `_show` makes both anew whenever a control moves."""

    def __init__(self, controls: Sequence[Slider | Choice]) -> None:
        super().__init__()
        self._controls = [(control, control._widget()) for control in controls]
        self._says = ipywidgets.HTML()
        self._drawings = itertools.count()  # lets a page's script tell when a change has arrived
        knobs = [widget for _, widget in self._controls]
        rack = ipywidgets.HBox(knobs, layout={"flex_flow": "row wrap"})
        rack.add_class("trainstop-controls")
        self.children: tuple[Any, ...] = (rack, self._says)
        self._say(self._show())
        for knob in knobs:
            knob.observe(self._moved, "value")

    def _settings(self) -> dict[str, object]:
        return {control.key: control._written(widget.value) for control, widget in self._controls}

    def _moved(self, change: object) -> None:
        try:
            self._say(self._show())
        except InputError as error:
            self._say(f"Cannot run this, so the picture is unchanged. {error}")

    def _say(self, words: str) -> None:
        lines = html.escape(words).replace("\n", "<br>")
        marks = f'class="trainstop-says" data-drawn="{next(self._drawings)}"'
        self._says.value = f'<div {marks} style="line-height: 1.4">{lines}</div>'

    def _show(self) -> str:
        raise NotImplementedError

    def _still(self) -> bytes:
        raise NotImplementedError

    def _repr_mimebundle_(self, **options: Any) -> Any:
        return with_still(super()._repr_mimebundle_(**options), self._still(), repr(self))

    def __repr__(self) -> str:
        return f"<Controls: {', '.join(control.label for control, _ in self._controls)}>"


class _WhatIf(Panel):
    def __init__(
        self, scenario: Scenario, controls: Sequence[Slider | Choice], *shown: Any
    ) -> None:
        self._scenario, self._shown = scenario, shown
        self._player: Player | None = None
        super().__init__(controls)

    def _show(self) -> str:
        changes: dict[str, Any] = {}
        for key, value in self._settings().items():
            *tables, last = key.split(".")
            table = changes
            for name in tables:
                table = table.setdefault(name, {})
            table[last] = value
        run = Run(self._scenario.with_changes(**changes))
        self._replay = run._replay(*self._shown)
        if self._player:
            self._player._load(self._replay)
        else:
            self._player = Player(self._replay)
            self.children = (*self.children, self._player)
        return run.summary()

    def _still(self) -> bytes:
        return self._replay.png()


def what_if(
    scenario: str | os.PathLike[str] | Scenario,
    *controls: Slider | Choice,
    train: str | None = None,
    view: str | None = None,
    signal: int | None = None,
) -> Any:
    """The player, with controls that run the scenario again. The rest is as for `Run.replay`."""
    return _WhatIf(load(scenario), controls, train, view, signal)

"""The cab as a Jupyter widget. The browser keeps time, and the kernel runs the simulation."""

import itertools
import json
import os
from pathlib import Path
from typing import Any

import traitlets

from railway.core.errors import InputError
from railway.core.files import kind_of, write_whole
from railway.display.player.page import bindings_script, kernel_script, kernel_style, style
from railway.display.player.replay import Replay
from railway.display.player.still import LeavesStill, captioned, with_still
from railway.display.player.widget import NeedsKernel
from railway.system import NONE
from trainstop import registry
from trainstop.loading import load
from trainstop.notebook.cab.dashboard import dashboard, readings
from trainstop.notebook.cab.driving import Drive
from trainstop.scenario.scenario import Scenario
from trainstop.studies import proving_ground as g

LONGEST_TICK = 5.0  # s
TOLD = 3  # of the latest events


def _own(name: str) -> str:
    return Path(__file__).with_name(name).read_text(encoding="utf-8")


class Cab(LeavesStill, NeedsKernel):
    """A live cab, as `drive` makes it."""

    _esm = bindings_script() + kernel_script() + _own("cab.js")
    _css = style() + kernel_style() + _own("cab.css")
    fittings = traitlets.Unicode().tag(sync=True)
    state = traitlets.Unicode().tag(sync=True)

    def __init__(self, scenario: Scenario, train: str) -> None:
        self._scenario, self._name = scenario, train
        self._drive, self._answers = Drive(scenario, train), itertools.count()
        system = scenario._system
        names = [*system.lever_names, *system.levers[len(system.lever_names) :]]
        fittings = dashboard(self._drive.cab).data() | {
            "title": scenario.title,
            "levers": list(zip(system.levers, names, strict=True)),
            "others": system.train_actions,
        }
        super().__init__(fittings=json.dumps(fittings), state=self._state())
        self.on_msg(lambda _, message, __: self._hears(message))

    def scenario(self) -> Scenario:
        """The drive so far, as a scenario that replays to the same events."""
        return self._drive.scenario()

    def save(self, path: str | os.PathLike[str]) -> None:
        """Write the drive so far as a scenario file."""
        kind_of(path, (".toml",))
        write_whole(Path(path), self._drive.toml())

    def _hears(self, message: dict[str, Any]) -> None:
        try:
            notice = self._obey(message["do"], message.get("with"))
        except InputError as error:
            notice = str(error)
        self.state = self._state(notice)

    def _obey(self, do: str, detail: Any) -> str:
        drive = self._drive
        if do == "tick" and not drive.over:
            drive.advance(min(float(detail), LONGEST_TICK))
        elif do == "let-go":
            drive.let_go(detail)
        elif do == "restart":
            self._drive = Drive(self._scenario, self._name)
        elif do == "save":
            paths = (Path(f"drive-{number}.toml") for number in itertools.count(1))
            self.save(path := next(each for each in paths if not each.exists()))
            return f'Saved. To watch it: trainstop.run("{path}").replay()'
        elif do in drive.actions:
            drive.do(do, float(detail) if do == "throttle" else None)
        return ""

    def _state(self, notice: str = "") -> str:
        drive, read = self._drive, readings(self._drive.cab)
        own = (e for e in reversed(drive.simulation.log.events) if e.train in (self._name, None))
        told = [f"{e.time:.1f} s: {e.caption}" for e in itertools.islice(own, TOLD)]
        return json.dumps(
            {
                "answer": next(self._answers),
                "values": [0, *map(float, read.values())],
                "throttle": read["throttle"],
                "whistle": any(lit for name, lit in read.items() if "whistle" in name),
                "told": told,
                "notice": notice,
                "over": drive.over,
            }
        )

    def _png(self) -> bytes:
        return Replay(dashboard(self._drive.cab), repr(self)).png()

    def _still(self) -> str:
        return captioned(self._png(), self._scenario.title, "The cab, as the cell first showed it.")

    def __repr__(self) -> str:
        return f"<Cab: {self._scenario.title}>"

    def _repr_mimebundle_(self, **options: Any) -> Any:
        return with_still(super()._repr_mimebundle_(**options), self._png(), repr(self))


def drive(scenario: str | os.PathLike[str] | Scenario, train: str | None = None) -> Cab:
    """A live cab. `scenario` is as for `run`, or else a system's name, for a line of our own.

    You take the place of `train`'s engineman; by default, of the one to which most would happen.
    """
    if isinstance(scenario, str) and (scenario == NONE.name or registry.package_of(scenario)):
        title = f"{registry.system_named(scenario).title}. A train stands somewhere ahead"
        trains = [g.train("asleep", g.CAUTION - g.BLOCK - 0.25, 50), g.standing(g.MID_BLOCK)]
        scenario, train = Scenario(g.table(scenario, title, trains)), train or g.NAME
    loaded = load(scenario)
    return Cab(loaded, loaded._simulate().followed(train))

"""Running a scenario, and what can be asked of the run."""

import copy
import os
from pathlib import Path
from typing import TYPE_CHECKING, Any

from railway.simulation.record import Record
from trainstop.runs import results
from trainstop.scenario.scenario import Scenario, load

if TYPE_CHECKING:
    from pandas import DataFrame

    from railway.display.player.replay import Replay


class Run:
    """A scenario that has been run. Made by `trainstop.run`."""

    def __init__(self, scenario: Scenario) -> None:
        self.scenario = scenario
        self._record: Record = scenario._simulate()
        self._stored: dict[str, Any] | None = None  # the result, if it was opened from a file

    @property
    def outcome(self) -> str:
        """ "safe" or "collision"."""
        return str(self._stored["outcome"]) if self._stored else self._record.outcome

    @property
    def events(self) -> "DataFrame":
        """What happened, in order, with the columns of the result format."""
        from trainstop.notebook.tables import Table

        return Table(self.result()["events"], columns=results.EVENT_COLUMNS)

    def result(self) -> dict[str, Any]:
        """The result, as `trainstop run --json` prints it."""
        return copy.deepcopy(self._stored) or results.result(self._record, self.scenario.system)

    def summary(self) -> str:
        """What became of the trains, in a sentence or two for each."""
        return results.summary(self._record)

    def plot(self, train: str | None = None) -> Any:
        """A matplotlib figure of one train's speed, air and indications against distance."""
        from railway.display.figures import plot_run
        from railway.display.player.replay import followed

        return plot_run(self._record, followed(self._record, train), self.scenario.title)

    def replay(
        self, train: str | None = None, view: str | None = None, signal: int | None = None
    ) -> Any:
        """The player, as a Jupyter widget.

        It follows `train`, or else the one to which most happens. `view` names one of the
        system's plates, and `signal` numbers, from 1, the signal that a wayside plate shows.
        """
        from railway.display.player.widget import Player

        return Player(self._replay(train, view, signal))

    def save(
        self,
        path: str | os.PathLike[str],
        train: str | None = None,
        view: str | None = None,
        signal: int | None = None,
        time: str | None = None,
    ) -> None:
        """Write what the suffix names: .json, .html, .csv, or the frame at `time` as .svg or .png.

        `open_run` opens the JSON again. A failure leaves an earlier file as it was.
        """
        from trainstop.runs import export

        kind = export.kind_of(path, export.KINDS)
        export.write_whole(Path(path), export.render(self, kind, (train, view, signal), time))

    def _replay(
        self, train: str | None = None, view: str | None = None, signal: int | None = None
    ) -> "Replay":
        from railway.display.player.replay import Replay, draw, followed

        train = followed(self._record, train)
        system = self.scenario._system
        plate = draw(self._record, system, train, view, signal)
        return Replay(plate, self.scenario.title, self._record, train, system.citation)

    def __repr__(self) -> str:
        return f"<Run {self.scenario.name!r}: {self.outcome}, {len(self._record.events)} events>"


def run(scenario: str | os.PathLike[str] | Scenario, **changes: Any) -> Run:
    """Run a bundled name, a path or a Scenario, with any `changes` that `with_changes` takes."""
    loaded = load(scenario)
    return Run(loaded.with_changes(**changes) if changes else loaded)

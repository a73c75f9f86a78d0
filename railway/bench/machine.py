"""What every machine on the bench has: a clock, traces, faults, a drawing and its formulas."""

import base64
import heapq
import os
from collections.abc import Callable, Iterable, Mapping
from fnmatch import fnmatchcase
from itertools import chain
from pathlib import Path
from typing import TYPE_CHECKING, Any, ClassVar

from railway import parameters as shared
from railway.bench.law import Law
from railway.core.clock import Clock
from railway.core.errors import InputError, place, unknown
from railway.core.faults import FaultBoard
from railway.core.files import kind_of, write_whole
from railway.core.overrides import bench_settings, unread, warn
from railway.core.parameters import Parameter
from railway.core.trace import Trace, seconds
from railway.core.traces import Traces
from railway.core.units import quantity, show
from railway.display.trace_files import columns_csv
from railway.display.traces import TraceTables

if TYPE_CHECKING:
    from railway.display.player.replay import Replay
    from railway.display.table import Table
    from railway.drawing.plate import Plate

LONGEST_WAIT = 30 * 86400  # s
SHORTEST_PLATE = 0.1  # s: a machine that has just been made has nothing to play


class Forbidden(InputError):
    """A move that the mechanism does not allow. `part` names what forbids it."""

    def __init__(self, part: str, why: str) -> None:
        super().__init__(part, why)
        self.part = part

    def __str__(self) -> str:
        return "the {} forbids it: {}".format(*self.args)


class Machine:
    """A mechanism out of the train, worked by hand. It is made with any of its `parameters`.

    Each is text with a unit, or a bare number in the unit that `parameters` gives, and changes
    only its own part. Left at the end of a notebook's cell, a machine draws itself.
    """

    _PARAMETERS: ClassVar[tuple[Parameter, ...]] = ()  # its system's
    _KEYS: ClassVar[tuple[str, ...]] = ()  # patterns of those, or the railway's, that it reads
    _SCOPE: ClassVar[tuple[str, ...]] = ()  # what its scope shows unless told

    def __init__(self, **equipment: object) -> None:
        self._settings = bench_settings((*shared.PARAMETERS, *self._PARAMETERS), equipment)
        idle = (key for key in equipment if not self._reads(key))
        warn(unread(idle, f"this {type(self).__name__}"))
        self._clock, self._faults = Clock(), FaultBoard()
        self._remarks: list[tuple[float, str]] = []
        self._set_up()

    def _reads(self, key: str) -> bool:
        return any(fnmatchcase(key, pattern) for pattern in self._KEYS)

    def _set_up(self) -> None:
        """Make the mechanism, just as a train or a signal would, and offer its faults."""
        raise NotImplementedError

    def _traces(self) -> Iterable[tuple[str, Trace]]:
        """Each "part/quantity" and its trace, up to now."""
        raise NotImplementedError

    def _draw(self, traces: Traces, duration: float) -> "Plate":
        """Its plate, moved by its `traces` for `duration` (s)."""
        raise NotImplementedError

    def _state(self) -> str:
        """How it now stands, in a few words."""
        raise NotImplementedError

    def _laws(self) -> Mapping[str, Callable[[], Law]]:
        """Its laws by name, the chief one first."""
        return {}

    def _say(self, words: str) -> None:
        """Add a caption at the present time."""
        self._remarks.append((self._clock.now, words))

    def _run(self, lasts: float) -> None:
        self._clock.run(self._clock.now + lasts)

    def _run_to_rest(self, most: float = 600.0) -> None:
        """Run the clock until nothing more is due, for up to `most` (s)."""
        clock, end = self._clock, self._clock.now + most
        while clock.queue and clock.queue[0][0] <= end:
            time, _, timer, _ = clock.queue[0]
            if timer.due == time:
                clock.run(time)
            else:  # it was cancelled or moved
                heapq.heappop(clock.queue)

    @property
    def time(self) -> float:
        """Seconds on its own clock, which runs only as it is worked or waited on."""
        return self._clock.now

    def wait(self, time: str | float) -> None:
        """Let `time` pass: text with a unit, or seconds."""
        self._run(quantity("time", time, "s", 0, LONGEST_WAIT))

    @property
    def faults(self) -> dict[str, tuple[str, ...]]:
        """Each part that can be broken, and the ways in which it can."""
        return self._faults.parts()

    def fault(self, part: str, fault: str) -> None:
        """Break a part, in one of the ways that `faults` lists."""
        damage = self._faults.prepare(str(part), fault, self._clock)
        self._say(f"A fault: {part} {fault}.")
        damage()
        self._run(0.0)

    @property
    def parameters(self) -> "Table":
        """Its numbers, each with its unit, and whether it is stated, derived or our guess."""
        from railway.display.table import Table

        rows = [row for row in self._settings.rows() if self._reads(row["name"])]
        yours = {"basis": "yours", "source": "Set when it was made", "range": None}
        return Table([r | yours if r["name"] in self._settings.overrides else r for r in rows])

    def _traces_to(self, end: float) -> Traces:
        return Traces(lambda: chain(self._traces(), self._faults.traces()), end)

    @property
    def traces(self) -> TraceTables:
        """Each quantity from time 0 until now, by a name such as "R1/current", in its own unit."""
        return TraceTables(self._traces_to(self.time))

    @property
    def story(self) -> str:
        """What has happened to it, a line to each thing, with the time in seconds."""
        return "\n".join(f"{time:7.3f} s  {words}" for time, words in self._remarks)

    def scope(
        self, *patterns: str, start: str | float | None = None, end: str | float | None = None
    ) -> Any:
        """A figure of the traces that match, or of its chief ones, from `start` to `end` (s)."""
        from railway.display.scope import scope

        if not self.time:
            raise InputError("its clock has not yet run, so there is nothing to show. Call wait().")
        traces = self.traces
        chosen = traces.select(*(patterns or self._SCOPE)).values()
        return scope(list(chosen), *traces.span(start, end), self._title())

    def _title(self) -> str:
        return (type(self).__doc__ or type(self).__name__).splitlines()[0].rstrip(".")

    def _replay(self) -> "Replay":
        from railway.display.player.replay import Replay

        duration = max(self.time, SHORTEST_PLATE)
        plate = self._draw(self._traces_to(self.time), duration)
        plate.remarks = sorted([*self._remarks, *plate.remarks], key=lambda each: each[0])
        plate.still = duration
        return Replay(plate, self._title())

    def replay(self) -> Any:
        """The player, as a Jupyter widget, for all that has happened to it."""
        from railway.display.player.widget import Player

        return Player(self._replay())

    def save(self, path: str | os.PathLike[str], time: str | float | None = None) -> None:
        """Write its replay as .html, its traces as .csv, or its drawing as .svg or .png.

        The drawing is of `time` (s), or else of now.
        """
        kind = kind_of(path, (".html", ".csv", ".svg", ".png"))
        moment = None if time is None else seconds(time)
        if moment is not None and not 0 <= moment <= self.time + 1e-9:
            with place("time"):
                raise InputError(f"give from 0 s to {show(self.time, 's')}.")
        content = columns_csv(self.traces.columns()) if kind == ".csv" else None
        write_whole(Path(path), content or self._replay().render(kind, moment))

    def _law(self, name: str | None) -> Law:
        if not (laws := self._laws()):
            raise InputError(f"this {type(self).__name__} has no law that we give as a formula.")
        if name is not None and name not in laws:
            raise unknown("formula", name, laws)
        return laws[name or next(iter(laws))]()

    @property
    def formulas(self) -> list[str]:
        """The names of its laws, the chief one first."""
        return list(self._laws())

    def formula(self, name: str | None = None) -> Any:
        """One of its laws in sympy, in SI. `.subs` takes each symbol by its name."""
        return self._law(name).plain()

    def formula_values(self, name: str | None = None) -> dict[str, float]:
        """This machine's value, in SI, for each symbol of a formula but its variable."""
        return dict(self._law(name).values)

    def plot_formula(self, name: str | None = None) -> Any:
        """A figure of a formula, drawn over what the simulated machine gives."""
        return self._law(name).plot()

    def __repr__(self) -> str:
        return f"<{type(self).__name__} at {self.time:.6g} s: {self._state()}>"

    def _repr_mimebundle_(self, **options: object) -> dict[str, str]:
        picture = base64.b64encode(self._replay().png()).decode()
        return {"text/plain": repr(self), "image/png": picture}

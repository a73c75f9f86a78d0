"""A way into trouble that the search found: told in words, and turned into a scenario."""

import math
from collections.abc import Iterator
from dataclasses import dataclass
from typing import Any, NamedTuple

from railway import Settings
from railway.core.faults import Faults
from railway.core.units import FOOT, MILE
from railway.track.line import Line, Siding
from rowell.single_track.model_check.moves import Footprint, TrainMove, sections
from rowell.single_track.names import MAIN, SECTIONS, SWITCHES, WAYS
from rowell.single_track.wiring.geometry import lay_out

ENGINE = 70 * FOOT  # of the consist passenger-1910, which runs light here
RUN_UP = 300 * FOOT  # to the joints that two engines are to cross at one instant
PAUSE = 40.0  # s: for an engine to start and stop, and for the signals to follow
_MILES, _SIGNALS, _SWITCHES = 8.3, (1.2, 2.7, 4.2, 5.7, 7.1), (1.1, 5.8, 7.0)


class Step(NamedTuple):
    """The moves of one instant, each with its train's number from 0; or else a switch thrown."""

    moves: tuple[tuple[int, TrainMove], ...]
    switch: str = ""


def _where(covers: Footprint | None) -> str:
    names = sorted(sections(covers), key=SECTIONS.index)
    return f"to {' and '.join(names)}" if names else "off the plan"


@dataclass(frozen=True, repr=False)
class Counterexample:
    """The `steps` by which trains of these `headings` come into some `trouble`."""

    trouble: str
    headings: tuple[int, ...]
    steps: tuple[Step, ...]
    faults: Faults
    settings: Settings

    def _name(self, train: int) -> str:
        if len(set(self.headings)) < len(self.headings):
            return f"engine {train + 1}"
        return f"{WAYS[self.headings[train]]}-bound"

    def _runs(self) -> list[Step]:
        """The steps, with those of one train in one direction run together."""
        runs: list[Step] = []
        for step in self.steps:
            ways = [[(n, move.sense) for n, move in s.moves] for s in (step, *runs[-1:])]
            if runs and len(step.moves) == 1 and ways[0] == ways[1] and runs[-1].moves[0][1].to:
                runs.pop()
            runs.append(step)
        return runs

    def _told(self, step: Step) -> str:
        clauses = [
            f"{self._name(n)} {'runs' if move.sense == self.headings[n] else 'backs'} "
            + _where(move.to)
            for n, move in step.moves
        ]
        return " just as ".join(clauses) or f"switch {step.switch} is thrown"

    def __repr__(self) -> str:
        return f"{self.trouble}, after: {'; '.join(map(self._told, self._runs())) or 'nothing'}."

    def scenario(self) -> dict[str, Any]:
        """A table for `trainstop.Scenario`, in which light engines make these moves in turn.

        An engine covers two sections at most, so it cannot copy a longer train's every step.
        """
        script = _Script(self)
        for step in self._runs():
            script.add(step)
        return {
            "format": 1,
            "title": self.trouble.capitalize(),
            "system": "rowell",
            "duration": f"{script.time + PAUSE:.0f} s",
            "equipment": {"plan": "single-track", **self.settings.overrides},
            "line": {
                "length": f"{_MILES} mi",
                "signals": [f"{each} mi" for each in _SIGNALS],
                "sidings": [
                    {"to": f"{_SWITCHES[0]} mi"},
                    {"from": f"{_SWITCHES[1]} mi", "to": f"{_SWITCHES[2]} mi"},
                ],
            },
            "train": script.trains,
            "event": [*self._faults(), *script.events],
        }

    def _faults(self) -> Iterator[dict[str, str]]:
        for part, fault in sorted(self.faults):
            where = f"{_SIGNALS[0]} mi"
            yield {"when": "0 s", "do": "fault", "where": where, "part": part, "fault": fault}


def _feet(position: float) -> str:
    return f"{position / FOOT:.0f} ft"


class _Script:
    """The trains and events of a scenario, written a step at a time."""

    def __init__(self, found: Counterexample) -> None:
        east, *west = (each * MILE for each in _SWITCHES)
        sidings = Siding(-math.inf, east, 200 * FOOT), Siding(west[0], west[1], 200 * FOOT)
        signals = tuple(each * MILE for each in _SIGNALS)
        line = Line(_MILES * MILE, signals, ((0.0, 0.0),), ((0.0, math.inf),), sidings)
        self._joints = (0.0, *lay_out(line, found.settings).joints[1:-1], line.length)
        self._found, self._opened = found, set[str]()
        self._heads: dict[int, float] = {}
        self._tables: dict[int, dict[str, Any]] = {}
        self._only_ran = True  # every move so far is one that a scenario's start takes as made
        self.trains: list[dict[str, Any]] = []
        self.events: list[dict[str, str]] = []
        self.time = 5.0

    def add(self, step: Step) -> None:
        if step.switch:
            self._opened ^= {step.switch}
            do = "open-switch" if step.switch in self._opened else "close-switch"
            where = _SWITCHES[list(SWITCHES).index(step.switch)]
            self.events.append({"when": f"{self.time:.0f} s", "do": do, "where": f"{where} mi"})
            self.time += PAUSE / 2
        for train, move in step.moves:
            if train not in self._heads:
                self._place(train, self._goal(train, TrainMove(self._entry(train), move.sense)))
        if len(step.moves) > 1:
            self._stage({n: self._mark(n, move) - move.sense * RUN_UP for n, move in step.moves})
            self._go({n: self._mark(n, move) + move.sense * ENGINE for n, move in step.moves})
        elif step.moves:
            self._go({train: self._goal(train, move) for train, move in step.moves})
        forward = all(move.sense == self._found.headings[n] for n, move in step.moves)
        self._only_ran &= forward and len(step.moves) == 1

    def _stage(self, marks: dict[int, float]) -> None:
        """No man stops to the foot, so for a dead heat the engines start on their marks."""
        if not self._only_ran:
            self._go(marks)
            return
        self.events, self.time = [], 5.0
        for train, mark in marks.items():
            self._heads[train], self._tables[train]["at"] = mark, _feet(mark)
            self._tables[train].pop("depart", None)

    def _entry(self, train: int) -> Footprint:
        cell = 0 if self._found.headings[train] > 0 else len(MAIN) - 1
        return Footprint(cell, cell)

    def _goal(self, train: int, move: TrainMove) -> float:
        """Where the head end is, when the engine is in the middle of what it is to cover."""
        joints, heading = self._joints, self._found.headings[train]
        if move.to is None:
            return joints[-1] if move.sense > 0 else 0.0
        return (joints[move.to.low + 1] + joints[move.to.high]) / 2 + heading * ENGINE / 2

    def _mark(self, train: int, move: TrainMove) -> float:
        """Where the head end is, at the instant of a move."""
        if move.to is None:
            return self._goal(train, move)
        low, high, _ = move.to
        heading, onto = self._found.headings[train], low < high
        joint = self._joints[
            (high if move.sense > 0 else low + 1) if onto else low + (move.sense < 0)
        ]
        return joint + heading * ENGINE * (onto != (move.sense == heading))

    def _place(self, train: int, head: float) -> None:
        table = {
            "name": self._found._name(train),
            "consist": {"base": "passenger-1910", "cars": 0},
            "at": _feet(head),
            "engineman": "asleep",
            "toward": "end" if self._found.headings[train] > 0 else "start",
        }
        if any(self._found.headings[n] == self._found.headings[train] for n in self._heads):
            table["depart"] = f"{self.time:.0f} s"
            self.time += 1
        self._heads[train], self._tables[train] = head, table
        self.trains.append(table)

    def _go(self, goals: dict[int, float]) -> None:
        farthest = 0.0
        for train, goal in goals.items():
            farthest = max(farthest, abs(goal - self._heads[train]))
            self._heads[train] = goal
            when, name = f"{self.time:.0f} s", self._found._name(train)
            self.events.append({"when": when, "do": "move-to", "train": name, "where": _feet(goal)})
        self.time += farthest / self._found.settings["shunting_speed"] + PAUSE

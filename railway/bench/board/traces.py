"""A breadboard's traces, which run on through every alteration.

A part reads nothing before it is wired in, and after it is taken out.
"""

from collections.abc import Callable, Mapping, Sequence
from functools import cache, cached_property, lru_cache, partial

import numpy as np

from railway.bench.board.alternating import frequency, phases
from railway.bench.board.circuit import Stretch
from railway.circuits.netlist import Contact, Lamp, Netlist, is_closed
from railway.circuits.traces import position_of
from railway.circuits.transient import Solution, Span
from railway.core.faults import fault_traces
from railway.core.trace import Named, Points, Trace
from railway.core.units import Vector

Reading = Callable[[Solution, float], Vector]
Columns = Callable[[Netlist], Mapping[str, int]]


def board_traces(stretches: Sequence[Stretch], end: float) -> Named:
    """Of every part that has been on the board, up to `end` (s)."""
    netlists = list(dict.fromkeys(stretch.netlist for stretch in stretches))
    amps = _Readings(stretches, end, Solution.amps, lambda netlist: netlist.index)
    volts = _Readings(stretches, end, Solution.volts, lambda netlist: netlist.index)
    heats = _Readings(stretches, end, Solution.heats, _lamps)
    for name in dict.fromkeys(name for netlist in netlists for name in netlist.index):
        yield f"{name}/current", amps.trace(name, "A")
        yield f"{name}/voltage", volts.trace(name, "V")
    angles = _Readings(stretches, end, phases, lambda netlist: netlist.index)
    for name in dict.fromkeys(name for each in netlists if frequency(each) for name in each.index):
        yield f"{name}/phase", angles.trace(name, "deg")
    for name in dict.fromkeys(name for netlist in netlists for name in _lamps(netlist)):
        yield f"{name}/heat", heats.trace(name, "%")
    history = [(stretch.began, stretch) for stretch in stretches]
    yield from dict(each for netlist in netlists for each in _positions(netlist, history)).items()
    if any(stretch.condition.faults for stretch in stretches):
        yield from fault_traces([(each.began, each.condition.faults) for each in stretches])


def _lamps(netlist: Netlist) -> dict[str, int]:
    lamps = (branch.name for branch in netlist.branches if isinstance(branch, Lamp))
    return {name: column for column, name in enumerate(lamps)}


def _positions(netlist: Netlist, history: Sequence[tuple[float, Stretch]]) -> Named:
    named = {r.name: ("reverse", "normal") if r.polar else ("down", "up") for r in netlist.relays}
    for mover in netlist.movers:
        trace = Trace.of_states(history, named.get(mover, ("off", "on")), partial(_is_up, mover))
        yield position_of(netlist, mover), trace
    for name in (branch.name for branch in netlist.branches if isinstance(branch, Contact)):
        yield f"{name}/position", Trace.of_states(history, ("open", "closed"), partial(_shut, name))


def _is_up(name: str, stretch: Stretch) -> bool:
    return name in stretch.condition.up


def _shut(name: str, stretch: Stretch) -> bool:
    netlist = stretch.netlist
    part = netlist.branches[netlist.index[name]] if name in netlist.index else None
    return isinstance(part, Contact) and is_closed(part, stretch.condition)


class _Readings:
    """One kind of reading of every part. `columns` gives each part's place in a reading."""

    def __init__(
        self, stretches: Sequence[Stretch], end: float, read: Reading, columns: Columns
    ) -> None:
        ends = [stretch.began for stretch in stretches[1:]]
        lasting = [each for each, until in zip(stretches, ends, strict=False) if until > each.began]
        self._stretches = [*lasting, stretches[-1]]
        self._starts = [stretch.began for stretch in self._stretches]
        self._end, self._columns, self._read = end, cache(columns), read
        self._at = lru_cache(4096)(read)  # a table asks each trace for the same times

    def trace(self, name: str, unit: str) -> Trace:
        return Trace(unit, partial(self._points, name), True, partial(self._exact, name))

    @cached_property
    def _solved(self) -> list[tuple[Vector, Vector]]:
        """For each stretch, the integrator's own instants and its end, and a row for each."""
        found = []
        for (began, _, _, span), until in zip(
            self._stretches, [*self._starts[1:], self._end], strict=True
        ):
            count = int((span.times < until - began).sum())
            times = np.append(np.minimum(began + span.times[:count], until), until)
            last = self._at(span.solution, until - began)
            found.append((times, np.array([*self._rows(span, count), last])))
        return found

    def _rows(self, span: Span, count: int) -> list[Vector]:
        if self._read is Solution.amps:
            return list(span.amps[:count])
        return [self._at(span.solution, time) for time in span.times[:count].tolist()]

    def _points(self, name: str) -> Points:
        values = []
        for stretch, (times, rows) in zip(self._stretches, self._solved, strict=True):
            column = self._columns(stretch.netlist).get(name)
            values.append(np.zeros(len(times)) if column is None else rows[:, column])
        return np.concatenate([times for times, _ in self._solved]), np.concatenate(values)

    def _exact(self, name: str, times: Vector) -> Vector:
        numbers = np.maximum(np.searchsorted(self._starts, times, "right") - 1, 0)
        values = np.zeros(len(times))
        for i, (time, number) in enumerate(zip(times.tolist(), numbers.tolist(), strict=True)):
            began, netlist, _, span = self._stretches[number]
            if (column := self._columns(netlist).get(name)) is not None:
                values[i] = self._at(span.solution, time - began)[column]
        return values

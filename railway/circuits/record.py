"""What a transient circuit did, for drawings and claims to read."""

import math
from dataclasses import dataclass

import numpy as np

from railway.circuits.netlist import Condition, Netlist
from railway.circuits.steady import Vector
from railway.circuits.transient import Span


@dataclass(frozen=True)
class CircuitRecord:
    netlist: Netlist
    conditions: tuple[tuple[float, Condition], ...]
    spans: tuple[tuple[float, Span], ...]

    def currents(self, end: float) -> tuple[Vector, Vector]:
        """Times (s) up to `end`, and a row of every branch's current (A) at each.

        Where a contact moves, two rows share one time.
        """
        times, rows = [], []
        ends = [min(began, end) for began, _ in self.spans[1:]] + [end]
        for (began, span), until in zip(self.spans, ends, strict=False):
            kept = span.times < until - began
            if kept.any():
                last = [span.current(i, until - began) for i in range(span.amps.shape[1])]
                times += [began + span.times[kept], np.array([until])]
                rows += [span.amps[kept], np.array([last])]
        if not times:
            return np.zeros(1), np.zeros((1, len(self.netlist.branches)))
        return np.maximum.accumulate(np.concatenate(times)), np.concatenate(rows)

    def current(self, branch: str, start: float = 0.0, end: float = math.inf) -> Vector:
        """One branch's current (A), at each solved instant from `start` to `end` (s)."""
        times, rows = self.currents(min(end, self.spans[-1][0] + 1e3))
        return rows[times >= start, self.netlist.index[branch]]

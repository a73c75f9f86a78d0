"""A current or a voltage of a linear circuit, as a formula in `t` and its parts' names."""

from collections.abc import Iterator, Sequence
from typing import Any

import numpy as np
import sympy
from scipy.sparse.csgraph import connected_components

from railway.bench.board.circuit import Stretch, by_name
from railway.bench.board.laplace import determinant, inverse
from railway.bench.law import POINTS, Axis, Law
from railway.circuits.explain import listed
from railway.circuits.islands import islands
from railway.circuits.netlist import (
    CONTACT_OHMS,
    Branch,
    Capacitor,
    Coil,
    Contact,
    Lamp,
    Netlist,
    Resistor,
    Source,
)
from railway.circuits.steady import find_loops
from railway.core.errors import InputError
from railway.core.trace import Trace
from railway.core.units import Vector

MOST_PARTS, MOST_LOOPS = 40, 8
MOST_TERMS = 150  # in the determinant of the loops, which has one for each spanning tree


def law_of(trace: Trace, stretches: Sequence[Stretch]) -> Law:
    """The trace's formula, from the last time that its circuit was switched or altered."""
    name, _, quantity = trace.name.rpartition("/")
    netlist = stretches[-1].netlist
    if quantity not in ("current", "voltage") or name not in netlist.index:
        raise InputError("only a current or a voltage, of a part now on the board, has a formula.")
    part = netlist.branches[netlist.index[name]]
    island = next(each for each in islands(netlist.branches) if part in each)
    _refuse_unless_linear(island, netlist)
    nodes = {end for branch in island for end in (branch.a, branch.b)}
    live, start = _live(stretches[-1], nodes), stretches[-1]
    for earlier in reversed(stretches):
        if _live(earlier, nodes) != live:
            break
        start = earlier
    loops = _Loops(live, start, ideal=True)
    if not loops.sound or (found := loops.solve(part, quantity)) is None:
        loops = _Loops(live, start, ideal=False)
        found = loops.solve(part, quantity)
    used = {symbol.name for symbol in sympy.sympify(found).free_symbols}
    values = {symbol.name: value for symbol, value in loops.values.items() if symbol.name in used}
    times = np.linspace(start.began, trace.end, POINTS + 1)[1:]
    x, y = Axis("Time", "s", times), Axis(trace.name, trace.unit, trace.sample(times))
    return Law(trace.name, found, "t", values, x, y)


def _live(stretch: Stretch, nodes: set[str]) -> list[Branch]:
    return [b for b in stretch.netlist.conducting(stretch.condition) if nodes & {b.a, b.b}]


def _refuse_unless_linear(island: Sequence[Branch], netlist: Netlist) -> None:
    relays = {relay.name for relay in netlist.relays}
    wound = {coil for path in netlist.paths for coil in path.turns}
    for part in island:
        if isinstance(part, Lamp):
            why = "is a lamp, whose resistance rises as it warms"
        elif isinstance(part, Contact) and part.worked_by in relays:
            why = f"is a contact, which {part.worked_by} may move at any time"
        else:
            continue
        raise InputError(
            f"there is no formula, since the circuit is not linear: {part.name} {why}."
        )
    if coupled := [part.name for part in island if part.name in wound]:
        raise InputError(f"there is no formula for coils that share their iron: {listed(coupled)}.")
    if len(stores := [part.name for part in island if isinstance(part, Coil | Capacitor)]) > 2:
        raise InputError(
            f"there is no formula for more than two energy stores, and this circuit has "
            f"{len(stores)}: {', '.join(stores[:6])}{' and others' * (len(stores) > 6)}."
        )
    if len(island) > MOST_PARTS:
        raise InputError(f"there is no formula for a circuit of over {MOST_PARTS} parts.")


class _Loops:
    """The `live` branches, each with s times its impedance and s times its own voltage.

    If `ideal`, the milliohm that stands for no resistance is left out.
    """

    def __init__(self, live: Sequence[Branch], start: Stretch, ideal: bool) -> None:
        self._netlist, self._ideal = start.netlist, ideal
        # Without Max, sympy parts exp(-k*(t - 100)) into two factors, one of which overflows.
        t = sympy.Symbol("t")
        self._time = sympy.Max(0, t - sympy.Float(start.began)) if start.began else t
        self._held = by_name(start.netlist, start.span.stored_at(0.0))
        self._taken = {"t", *start.netlist.index}
        self.values: dict[Any, float] = {}
        self._shown: dict[Any, Any] = {}  # what each stand-in becomes in the formula
        self._initial: dict[Any, Any] = {}  # what the stores hold at first, which is put in last
        s = sympy.Dummy("s")
        terms = {branch: self._terms(branch, s) for branch in live}
        ring = sympy.ring([s, *self.values, *self._shown, *self._initial], sympy.QQ)[0]
        # Those with no impedance come first, so that loops which share only them are solved apart.
        self._live = sorted(live, key=lambda branch: terms[branch][0] != 0)
        self._z, self._e = ([ring(terms[b][i]) for b in self._live] for i in (0, 1))
        self._s, self._zero = ring.gens[0], ring.zero
        self._loops, closers = find_loops(self._live)
        strays = CONTACT_OHMS * sum(map(self._is_stray, live))
        slight = all(strays < 0.01 * b.ohms for b in live if not self._is_stray(b))
        self.sound = slight and all(terms[closer][0] != 0 for closer in closers)

    def _is_stray(self, branch: Branch) -> bool:
        own = isinstance(branch, Resistor) and branch.name in self._netlist.index
        return branch.ohms <= CONTACT_OHMS and not own

    def _symbol(self, branch: Branch, suffix: str, value: float) -> Any:
        name = branch.name + suffix
        while name in self._taken and (suffix or name == "t" or name != branch.name):
            name += "_"
        self._taken.add(name)
        self.values[symbol := sympy.Symbol(name)] = value
        return symbol

    def _stand_in(self, shown: Any) -> Any:
        self._shown[symbol := sympy.Dummy()] = shown
        return symbol

    def _terms(self, branch: Branch, s: Any) -> tuple[Any, Any]:
        ohms = sympy.S.Zero if self._ideal else sympy.Rational(str(branch.ohms))
        if not self._is_stray(branch):
            ohms = self._symbol(branch, "" if isinstance(branch, Resistor) else "_R", branch.ohms)
        held = sympy.S.Zero
        if abs(value := self._held.get(branch.name, 0.0)) > 1e-15:
            self._initial[held := sympy.Dummy()] = sympy.Float(value)
        if isinstance(branch, Source):
            return ohms * s, self._symbol(branch, "", branch.volts)
        if isinstance(branch, Capacitor):
            return ohms * s + self._stand_in(1 / self._symbol(branch, "", branch.farads)), -held
        if isinstance(branch, Coil):
            relay = any(each.coil == branch.name for each in self._netlist.relays)
            henries = self._symbol(branch, "_L" * relay, branch.henries)
            return ohms * s + henries * s**2, henries * held * s
        return ohms * s, 0

    def solve(self, part: Branch, quantity: str) -> Any:
        """The formula, or None if ideal parts would pass an infinite current for an instant."""
        if quantity == "current":
            weights = [self._zero + int(branch.name == part.name) for branch in self._live]
            ratios = list(self._through(weights))
        else:
            path = self._path(part) * (-1 if isinstance(part, Source) else 1)
            drops = self._through([int(way) * z for way, z in zip(path, self._z, strict=True)])
            ratios = [(-self._sum(path, self._e), self._s)]
            ratios += [(above, below * self._s) for above, below in drops]
        numbers = {symbol: sympy.Float(value) for symbol, value in self.values.items()}
        numbers |= self._initial
        found = [
            inverse(self._coefficients(above), self._coefficients(below), self._time, numbers)
            for above, below in ratios
            if above
        ]
        surges = any(abs(impulse.xreplace(numbers)) > 1e-12 for _, impulse in found)
        if surges and self._ideal and quantity == "current":
            return None
        return sympy.Add(*(each for each, _ in found)).xreplace(self._initial)

    def _path(self, part: Branch) -> Vector:
        """The way through each live branch, from the part's first node to its second."""
        meter = Resistor("", part.b, part.a)
        loops, closers = find_loops([*self._live, meter])
        return loops[-1, :-1] if closers and closers[-1] is meter else np.zeros(len(self._live))

    def _sum(self, ways: Vector, terms: Sequence[Any]) -> Any:
        return sum((int(way) * each for way, each in zip(ways, terms, strict=True)), self._zero)

    def _through(self, weights: Sequence[Any]) -> Iterator[tuple[Any, Any]]:
        """A weighted sum of the currents, by Cramer's rule: a ratio for each set of loops."""
        impeding = self._loops * [bool(z) for z in self._z]
        count, labels = connected_components(abs(impeding) @ abs(impeding).T)
        for chosen in (labels == label for label in range(count)):
            loops = self._loops[chosen]
            if not any(wanted := [self._sum(loop, weights) for loop in loops]):
                continue
            terms = np.linalg.det(impeding[chosen] @ impeding[chosen].T)
            if len(loops) > MOST_LOOPS or terms > MOST_TERMS:
                raise InputError(
                    "the formula would fill pages, since too many parts and loops bear on it. Put "
                    "one resistor in place of several."
                )
            matrix = [[self._sum(one * other, self._z) for other in loops] for one in loops]
            driven = [
                [*row, self._sum(one, self._e)] for row, one in zip(matrix, loops, strict=True)
            ]
            yield -determinant([*driven, [*wanted, self._zero]]), determinant(matrix)

    def _coefficients(self, polynomial: Any) -> list[Any]:
        powers = range(polynomial.degree(self._s) + 1)
        return [polynomial.coeff_wrt(self._s, n).as_expr().xreplace(self._shown) for n in powers]

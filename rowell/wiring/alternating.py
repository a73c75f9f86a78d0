"""The two currents of an electric road. The circuit is linear, so each is solved alone."""

import math
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace
from functools import cache, partial

from railway import Coil, Contact, Netlist, Settings, Trace
from railway.circuits.islands import islands
from railway.circuits.netlist import Branch, Condition
from railway.circuits.phasors import phase_of, phasor_currents, phasor_voltages, torque
from railway.circuits.solver import Solver
from railway.circuits.steady import steady_currents
from railway.circuits.traces import Conditions, position_traces
from railway.circuits.voltages import steady_voltages
from railway.core.trace import Named
from rowell.wiring.cores import Cores

LINE, PROPULSION = "alternator", "propulsion"
LEADS = -90.0  # degrees: the motor turns hardest when the track phase leads the line phase so


def _movers(branches: Sequence[Branch]) -> frozenset[str]:
    return frozenset(branch.worked_by for branch in branches if isinstance(branch, Contact))


def _transformers(netlist: Netlist) -> Iterator[Netlist]:
    """Each transformer on the line, with all that it feeds.

    The line is too stiff for one to disturb another. The motors' windings choke the signal current,
    so the straps between the bonds close no loop for it.
    """
    by_name = {branch.name: branch for branch in netlist.branches}
    apart = (LINE, PROPULSION, " primary", " strap")
    for island in islands([b for b in netlist.branches if not b.name.endswith(apart)]):
        names = {branch.name for branch in island}
        paths = tuple(path for path in netlist.paths if not names.isdisjoint(path.turns))
        primaries = [by_name[name] for path in paths for name in path.turns if name not in names]
        yield Netlist((by_name[LINE], *primaries, *island), paths=paths)


class Alternating(Solver):
    """Its `steady` currents are r.m.s., with any propulsion current counted in.

    That of a two-phase relay is the track current that would give its torque at the best phase.
    `direct_ohms` replaces the resistances that are different to direct current.
    """

    def __init__(
        self,
        netlist: Netlist,
        s: Settings,
        cores: Mapping[str, Cores],
        direct_ohms: Mapping[str, float],
    ) -> None:
        super().__init__(netlist)
        self.cores, self._hertz = cores, s["ac_frequency"]
        self._line_phase = s["line_phase_rating"]
        self._parts = [
            (part, _movers(part.branches).union(cores.keys() & part.index.keys()))
            for part in _transformers(netlist)
        ]
        (rails,) = (i for i in islands(netlist.branches) if any(b.name == PROPULSION for b in i))
        laid = tuple(replace(b, ohms=direct_ohms.get(b.name, b.ohms)) for b in rails)
        self.return_path, self._in_rails = Netlist(laid), _movers(laid)
        self._direct = cache(partial(steady_currents, self.return_path))
        self._fed = cache(self._solve_part)
        self.steady = cache(self._felt)

    def direct(self, condition: Condition) -> dict[str, float]:
        """The propulsion current (A) in every branch that is joined to the rails."""
        return self._direct(condition._replace(up=condition.up & self._in_rails))

    def phasors(self, condition: Condition) -> dict[str, complex]:
        """The signal current (A) in every branch."""
        amps, line = dict.fromkeys(self.netlist.index, 0j), 0j
        for part, felt in self._parts:
            amps |= self._fed(part, condition._replace(up=condition.up & felt))
            line += amps[LINE]
        return amps | {LINE: line}

    def _solve_part(self, part: Netlist, condition: Condition) -> dict[str, complex]:
        return phasor_currents(self._moved(part, condition), condition, self._hertz)

    def _moved(self, part: Netlist, condition: Condition) -> Netlist:
        """With each magnet's cores where they now are."""

        def wound(branch: Branch) -> Branch:
            made = self.cores.get(branch.name)
            if made and isinstance(branch, Coil) and branch.name in condition.up:
                return replace(branch, henries=made.henries(made.closed_gap))
            return branch

        return replace(part, branches=tuple(map(wound, part.branches)))

    def voltages(self, condition: Condition) -> dict[str, float]:
        """The r.m.s. voltage (V) across every branch, with any direct voltage counted in."""
        amps, volts = self.phasors(condition), dict.fromkeys(self.netlist.index, 0j)
        for part, _ in self._parts:
            volts |= phasor_voltages(self._moved(part, condition), condition, amps, self._hertz)
        direct = steady_voltages(self.return_path, condition, self.direct(condition))
        return {name: math.hypot(abs(volts[name]), direct.get(name, 0.0)) for name in volts}

    def _felt(self, condition: Condition) -> dict[str, float]:
        signal, direct = self.phasors(condition), self.direct(condition)
        amps = {name: math.hypot(abs(signal[name]), direct.get(name, 0.0)) for name in signal}
        for relay in self.netlist.relays:
            if relay.polar:
                turning = torque(signal[relay.name], signal[f"{relay.name} line phase"], LEADS)
                amps[relay.name] = turning / self._line_phase
        return amps

    def traces(self, history: Conditions) -> Named:
        """Each part's r.m.s. current (A) and voltage (V), and the phase of its signal current.

        What is joined to the rails has its two currents apart as well.
        """
        signal, volts = cache(self.phasors), cache(self.voltages)

        def branch(name: str) -> Named:
            def total(now: Condition) -> float:
                return math.hypot(abs(signal(now)[name]), self.direct(now).get(name, 0.0))

            steps = partial(Trace.steps, history)
            yield f"{name}/current", steps("A", total)
            yield f"{name}/voltage", steps("V", lambda now: volts(now)[name])
            yield f"{name}/phase", steps("deg", lambda now: phase_of(signal(now)[name]))
            if name in self.return_path.index:
                yield f"{name}/alternating current", steps("A", lambda now: abs(signal(now)[name]))
                yield f"{name}/direct current", steps("A", lambda now: self.direct(now)[name])
            if any(relay.polar and relay.name == name for relay in self.netlist.relays):
                yield f"{name}/turning current", steps("A", lambda now: self.steady(now)[name])

        for name in self.netlist.index:
            yield from branch(name)
        yield from position_traces(self.netlist, history)

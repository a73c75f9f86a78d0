"""The same parts as an electric road has them: transformers, reactance bonds and AC magnets.

Two currents share the rails. The circuit is linear, so each is solved alone.
"""

import math
from collections.abc import Iterable, Mapping
from dataclasses import replace
from functools import cache, partial

from railway.circuits.live import Solver
from railway.circuits.netlist import (
    Branch,
    Coil,
    Condition,
    Contact,
    FluxPath,
    Netlist,
    Relay,
    Resistor,
    Source,
)
from railway.circuits.phasors import phasor_currents, torque
from railway.circuits.rails import Ends, Rails
from railway.circuits.steady import steady_currents
from railway.provenance import Settings
from railway.units import FOOT
from rowell.double_track.cores import Cores, cores
from rowell.double_track.supply import Batteries

PROPULSION = "propulsion"
LEADS = -90.0  # degrees: the motor turns hardest when the track phase leads the line phase so
_PER_TURN = 1e-4  # H: a transformer's core, so good that its magnetising current hardly counts
_WINDING = 0.5  # ohms: of a primary, or of the signal transformer's secondary
_QUOTED = 1000 * FOOT


def rails(s: Settings) -> Rails:
    along = s["ac_rail_resistance"] / _QUOTED, s["ac_rail_inductance"] / _QUOTED
    return Rails(*along, 1 / (s["ac_ballast"] * _QUOTED), s["ac_frequency"])


def _line_phase_amps(s: Settings) -> float:
    reactance = math.tau * s["ac_frequency"] * s["line_phase_inductance"]
    return s["ac_signal_voltage"] / math.hypot(s["line_phase_resistance"], reactance)


class Transformers(Batteries):
    """Sections must be added in their order along the line, since their bonds are joined."""

    def __init__(self, s: Settings) -> None:
        self.paths: list[FluxPath] = []
        self.cores: dict[str, Cores] = {}
        self.lengths: dict[str, float] = {}
        self._sections: list[str] = []
        super().__init__(s)

    def feed_signals(self) -> None:
        volts = self.s["ac_line_voltage"]
        self.branches.append(Source("alternator", "LN", "L", _WINDING, volts=volts))
        self._transformer("signal", "N", "B", self.s["ac_signal_voltage"], _WINDING)

    def feed(self, name: str, a: str, b: str) -> None:
        self._transformer(name, a, b, self.s["ac_track_voltage"], self.s["ac_feed_resistance"])

    def _transformer(self, name: str, a: str, b: str, volts: float, ohms: float) -> None:
        """It has a turn to the volt, at the line voltage for which it was built."""
        primary, secondary = f"{name} primary", f"{name} secondary"
        self.branches += [
            Coil(primary, "L", "LN", _WINDING),
            Coil(secondary, a, b, ohms, henries=0.0),
        ]
        turns = {primary: self.s["ac_line_voltage"], secondary: -volts}
        self.paths.append(FluxPath(f"{name} transformer", turns, _PER_TURN))

    def rails(self, name: str, length: float) -> None:
        fed, far = (f"{name}+", f"{name}-"), (f"{name}R", f"{name}N")
        self.lay(name, fed, far, length)
        self._bond(f"{name} relay bond", *far, f"{name} tap in")
        self._bond(f"{name} feed bond", *fed, f"{name} tap out")
        for rear in self._sections[-1:]:
            strap = Resistor(f"{name} strap", f"{rear} tap out", f"{name} tap in", 1e-4)
            self.branches.append(strap)
        self._sections.append(name)

    def lay(self, name: str, fed: Ends, far: Ends, length: float) -> None:
        self.branches += rails(self.s).branches(name, fed, far, length)
        self.outside |= {f"{name} near ballast", f"{name} far ballast"}
        self.lengths[name] = length

    def _bond(self, name: str, one: str, other: str, tap: str) -> None:
        """One winding from rail to rail, tapped at its middle."""
        ohms, halves = self.s["bond_resistance"] / 2, (f"{name} 1", f"{name} 2")
        self.branches += [
            Coil(halves[0], one, tap, ohms, henries=0.0),
            Coil(halves[1], tap, other, ohms, henries=0.0),
        ]
        self.paths.append(FluxPath(name, dict.fromkeys(halves, 0.5), self.s["bond_inductance"]))

    def track_relay(self, name: str, a: str, b: str) -> None:
        s = self.s
        if s.choice("ac_relay") == "core":
            self._magnet(name, a, b, "track_relay")
            return
        for coil, phase, ends in ((name, "track", (a, b)), (f"{name} line phase", "line", "BN")):
            ohms, henries = s[f"{phase}_phase_resistance"], s[f"{phase}_phase_inductance"]
            self.branches.append(Coil(coil, ends[0], ends[1], ohms, henries=henries))
        pulls, time = (s["two_phase_pick_up"], s["two_phase_drop_away"]), s["track_relay_time"]
        self.relays.append(Relay(name, name, *pulls, time, time, polar=True))

    def _magnet(self, name: str, a: str, b: str, kind: str) -> None:
        made = self.cores[name] = cores(self.s, kind)
        pulls = made.balancing(made.open_gap), made.balancing(made.closed_gap)
        self.branches.append(Coil(name, a, b, made.ohms, henries=made.henries(made.open_gap)))
        time = self.s[f"{kind}_time"]
        self.relays.append(Relay(name, name, *pulls, time, time))

    def solver(self, inferred: Iterable[str]) -> "Alternating":
        s, first, last = self.s, self._sections[0], self._sections[-1]
        ohms, volts = s["propulsion_load"], s["propulsion_voltage"]
        motors = Source(PROPULSION, f"{last} tap out", f"{first} tap in", ohms, volts=volts)
        plain = self.netlist(inferred)
        whole = replace(
            plain,
            branches=(*plain.branches, motors),
            paths=tuple(self.paths),
            outside=plain.outside | {PROPULSION},
        )
        return Alternating(whole, s, self.cores, self.lengths)


class Alternating(Solver):
    """Its `steady` currents are r.m.s., with any propulsion current counted in.

    That of a two-phase relay is the track current that would give its torque at the best phase.
    """

    def __init__(
        self, netlist: Netlist, s: Settings, made: Mapping[str, Cores], lengths: Mapping[str, float]
    ) -> None:
        super().__init__(netlist)
        self.cores, self._s, self._lengths = made, s, lengths
        self.phasors = cache(self._phasors)
        self._direct = cache(partial(steady_currents, self._to_direct_current()))
        self._in_rails = frozenset(
            branch.worked_by
            for branch in netlist.branches
            if isinstance(branch, Contact) and branch.a.startswith(tuple(lengths))
        )
        self.steady = cache(self._felt)

    def direct(self, condition: Condition) -> dict[str, float]:
        """The propulsion current (A) in every branch."""
        return self._direct(condition._replace(up=condition.up & self._in_rails))

    def _to_direct_current(self) -> Netlist:
        """The rails' equivalent holds at one frequency only, so they are laid again."""
        track = replace(rails(self._s), hertz=0.0)
        ohms: dict[str, float] = {}
        for name, length in self._lengths.items():
            ohms |= {b.name: b.ohms for b in track.branches(name, ("", ""), ("", ""), length)}

        def laid(branch: Branch) -> Branch:
            if isinstance(branch, Source) and branch.name != PROPULSION:
                return replace(branch, volts=0.0)
            return replace(branch, ohms=ohms.get(branch.name, branch.ohms))

        return replace(self.netlist, branches=tuple(map(laid, self.netlist.branches)))

    def _phasors(self, condition: Condition) -> dict[str, complex]:
        """The signal current (A), with each magnet's cores where they now are."""

        def wound(branch: Branch) -> Branch:
            made = self.cores.get(branch.name)
            if made and isinstance(branch, Coil) and branch.name in condition.up:
                return replace(branch, henries=made.henries(made.closed_gap))
            return branch

        # The motors' windings choke the signal current.
        branches = tuple(wound(b) for b in self.netlist.branches if b.name != PROPULSION)
        netlist = replace(self.netlist, branches=branches)
        return phasor_currents(netlist, condition, self._s["ac_frequency"]) | {PROPULSION: 0j}

    def _felt(self, condition: Condition) -> dict[str, float]:
        signal, direct = self.phasors(condition), self.direct(condition)
        amps = {name: math.hypot(abs(signal[name]), direct[name]) for name in direct}
        for relay in self.netlist.relays:
            if relay.polar:
                turning = torque(signal[relay.name], signal[f"{relay.name} line phase"], LEADS)
                amps[relay.name] = turning / _line_phase_amps(self._s)
        return amps


def supply(s: Settings) -> Batteries:
    return Transformers(s) if s.choice("road") == "electric" else Batteries(s)

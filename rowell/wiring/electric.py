"""The same parts as an electric road has them: transformers, reactance bonds and AC magnets."""

from collections.abc import Callable, Iterable, Sequence
from dataclasses import replace
from itertools import zip_longest

from railway import Coil, Netlist, Relay, Resistor, Settings, Source
from railway.circuits.netlist import FluxPath
from railway.circuits.rails import Ends, Rails
from railway.circuits.solver import Solver
from railway.circuits.spots import Spot
from railway.core.units import FOOT
from rowell.wiring.alternating import LINE, PROPULSION, Alternating
from rowell.wiring.cores import Cores, cores_of
from rowell.wiring.spots import SUPPLY, UNDRAWN, SectionSpots, feeding, in_close_up, strap
from rowell.wiring.supply import Batteries, Lead

_PER_TURN = 1e-4  # H: a transformer's core, so good that its magnetising current hardly counts
_WINDING = 0.5  # ohms: of a primary, or of the signal transformer's secondary
_QUOTED = 1000 * FOOT


def rails(s: Settings) -> Rails:
    """The track, as the signal current finds it."""
    along = s["ac_rail_resistance"] / _QUOTED, s["ac_rail_inductance"] / _QUOTED
    return Rails(*along, 1 / (s["ac_ballast"] * _QUOTED), s["ac_frequency"])


class Transformers(Batteries):
    """Sections must be added in their order along the line, since their bonds are joined.

    With `close_up` the first two are laid out large, with their bonds, and the rest not at all.
    """

    def __init__(self, s: Settings, close_up: bool = False) -> None:
        self._close_up = close_up
        self.paths: list[FluxPath] = []
        self.cores: dict[str, Cores] = {}
        self.direct_ohms: dict[str, float] = {}  # the rails' equivalent holds at one frequency only
        self._sections: list[str] = []
        super().__init__(s)

    def feed_signals(self) -> None:
        volts = self.s["ac_line_voltage"]
        self.branches.append(Source(LINE, "LN", "L", _WINDING, volts=volts))
        spots = SectionSpots(feed=feeding(SUPPLY, "transformer"))
        self._transformer("signal", ("N", "B"), self.s["ac_signal_voltage"], _WINDING, spots)

    def section(
        self,
        name: str,
        length: float,
        spots: SectionSpots = UNDRAWN,
        leads: Sequence[Lead] = (),
        coil: str = "",
    ) -> None:
        if self._close_up:
            spots = in_close_up(len(self._sections), name, [mover for _, mover in leads])
        super().section(name, length, spots, leads, coil)

    def feed(self, name: str, a: str, b: str, spots: SectionSpots) -> None:
        volts, ohms = self.s["ac_track_voltage"], self.s["ac_feed_resistance"]
        self._transformer(name, (a, b), volts, ohms, spots)

    def _transformer(
        self, name: str, ends: Ends, volts: float, ohms: float, spots: SectionSpots
    ) -> None:
        """It has a turn to the volt, at the line voltage for which it was built."""
        primary, secondary = f"{name} primary", f"{name} secondary"
        self.branches += [
            Coil(primary, "L", "LN", _WINDING, spot=spots.primary),
            Coil(secondary, *ends, ohms, henries=0.0, spot=spots.feed),
        ]
        turns = {primary: self.s["ac_line_voltage"], secondary: -volts}
        self.paths.append(FluxPath(f"{name} transformer", turns, _PER_TURN))

    def rails(self, name: str, length: float, spots: SectionSpots) -> None:
        fed, far = (f"{name}+", f"{name}-"), (f"{name}R", f"{name}N")
        self.lay(name, fed, far, length, spots)
        self._bond(f"{name} relay bond", *far, f"{name} tap in", spots.relay_bond)
        self._bond(f"{name} feed bond", *fed, f"{name} tap out", spots.feed_bond)
        for rear in self._sections[-1:]:
            taps = f"{rear} tap out", f"{name} tap in"
            self.branches.append(Resistor(f"{name} strap", *taps, 1e-4, spot=spots.strap))
        self._sections.append(name)

    def lay(self, name: str, fed: Ends, far: Ends, length: float, spots: SectionSpots) -> None:
        """The rails and their ballast, for `length` (m)."""
        laid = zip_longest(rails(self.s).branches(name, fed, far, length), spots.rails)
        self.branches += [replace(branch, spot=spot) for branch, spot in laid]
        self.outside |= {f"{name} near ballast", f"{name} far ballast"}
        direct = replace(rails(self.s), hertz=0.0).branches(name, fed, far, length)
        self.direct_ohms |= {branch.name: branch.ohms for branch in direct}

    def _bond(
        self, name: str, one: str, other: str, tap: str, spots: Sequence[Spot | None]
    ) -> None:
        """One winding from rail to rail, tapped at its middle."""
        ohms, halves = self.s["bond_resistance"] / 2, (f"{name} 1", f"{name} 2")
        self.branches += [
            Coil(halves[0], one, tap, ohms, henries=0.0, spot=spots[0]),
            Coil(halves[1], tap, other, ohms, henries=0.0, spot=spots[1]),
        ]
        self.paths.append(FluxPath(name, dict.fromkeys(halves, 0.5), self.s["bond_inductance"]))

    def track_relay(self, name: str, a: str, b: str, spot: Spot | None) -> None:
        s = self.s
        if s.choice("ac_relay") == "core":
            self._magnet(name, a, b, "track_relay", spot)
            return
        phases = (name, "track", (a, b), spot), (f"{name} line phase", "line", ("B", "N"), None)
        for coil, phase, ends, drawn in phases:
            ohms, henries = s[f"{phase}_phase_resistance"], s[f"{phase}_phase_inductance"]
            self.branches.append(Coil(coil, *ends, ohms, henries=henries, spot=drawn))
        pulls, time = (s["two_phase_pick_up"], s["two_phase_drop_away"]), s["track_relay_time"]
        self.relays.append(Relay(name, name, *pulls, time, time, polar=True))

    def _magnet(self, name: str, a: str, b: str, kind: str, spot: Spot | None) -> None:
        made = self.cores[name] = cores_of(self.s, kind)
        pulls = made.balancing(made.open_gap), made.balancing(made.closed_gap)
        henries = made.henries(made.open_gap)
        self.branches.append(Coil(name, a, b, made.ohms, henries=henries, spot=spot))
        time = self.s[f"{kind}_time"]
        self.relays.append(Relay(name, name, *pulls, time, time))

    def netlist(self, inferred: Iterable[str]) -> Netlist:
        s, first, last = self.s, self._sections[0], self._sections[-1]
        ohms, volts = s["propulsion_load"], s["propulsion_voltage"]
        taps, spot = (f"{last} tap out", f"{first} tap in"), strap(0)
        motors = Source(PROPULSION, *taps, ohms, volts=volts, spot=spot)
        plain = super().netlist(inferred)
        return replace(
            plain,
            branches=(*plain.branches, motors),
            paths=tuple(self.paths),
            outside=plain.outside | {PROPULSION},
        )

    def solver(self, netlist: Netlist, shared: Callable[[Netlist], Solver]) -> Alternating:
        return Alternating(netlist, self.s, self.cores, self.direct_ohms)


def supply_for(s: Settings, close_up: bool) -> Batteries:
    """The parts of a steam road or an electric one, with none yet wired."""
    return Transformers(s, close_up) if s.choice("road") == "electric" else Batteries(s)

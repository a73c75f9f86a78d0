"""The parts from which a plan is wired, as a steam road has them: batteries and plain relays.

A section's rails run from its feed end, wires `+` and `-`, to its relay end, wires `R` and `N`.
"""

from collections.abc import Callable, Iterable, Sequence
from dataclasses import replace

from railway import Coil, Contact, Netlist, Relay, Resistor, Settings, Source
from railway.circuits.netlist import Branch
from railway.circuits.solver import Solver
from railway.circuits.spots import Spot
from railway.track.signal_circuit import local_battery
from rowell.wiring import circuit
from rowell.wiring.spots import SUPPLY, UNDRAWN, SectionSpots, feeding, magnet

Lead = tuple[str, str]  # a contact's name, and what works it


class Batteries:
    """Gathers the branches and relays of one signal location, each with its spot on the page."""

    def __init__(self, s: Settings) -> None:
        self.s = s
        self.branches: list[Branch] = []
        self.relays: list[Relay] = []
        self.outside: set[str] = set()
        self.feed_signals()

    def feed_signals(self) -> None:
        """Between wires B and N."""
        self.branches.append(replace(local_battery(self.s), spot=feeding(SUPPLY, "battery")))

    def contact(
        self, name: str, a: str, b: str, worked_by: str, spot: Spot | None, *, front: bool = True
    ) -> None:
        self.branches.append(Contact(name, a, b, worked_by=worked_by, front=front, spot=spot))

    def through(
        self, wire: str, prefix: str, leads: Sequence[Lead], spots: Iterable[Spot], last: str = ""
    ) -> str:
        """Lead a wire through front contacts, on `spots` in turn. Returns the last wire."""
        spots = iter(spots)
        for number, (name, worked_by) in enumerate(leads, 1):
            onward = last if last and number == len(leads) else f"{prefix}{number}"
            self.contact(name, wire, onward, worked_by, next(spots, None))
            wire = onward
        return wire

    def line_wire(self, name: str, a: str, b: str, spot: Spot) -> None:
        """A pole wire and its return."""
        self.branches.append(Resistor(name, a, b, self.s["line_resistance"], spot=spot))

    def section(
        self,
        name: str,
        length: float,
        spots: SectionSpots = UNDRAWN,
        leads: Sequence[Lead] = (),
        coil: str = "",
    ) -> None:
        """One track circuit of `length` (m), fed through `leads`.

        Its relay is wired straight to the rail, unless `coil` names another wire.
        """
        fed = f"{name}+0" if leads else f"{name}+"
        self.feed(name, f"{name}-", fed, spots)
        self.through(fed, f"{name}+", leads, spots.leads, last=f"{name}+")
        self.rails(name, length, spots)
        shunt, moved = self.s["train_shunt"], f"train in {name}"
        self.branches.append(
            Contact(f"{name} wheels", f"{name}R", f"{name}N", shunt, worked_by=moved)
        )
        self.outside.add(f"{name} wheels")
        self.track_relay(name, coil or f"{name}R", f"{name}N", spots.relay)

    def feed(self, name: str, a: str, b: str, spots: SectionSpots) -> None:
        ohms, volts = self.s["track_feed_resistance"], self.s["track_battery"]
        self.branches.append(Source(f"{name} battery", a, b, ohms, volts=volts, spot=spots.feed))

    def rails(self, name: str, length: float, spots: SectionSpots) -> None:
        """Every section has the resistances that `railway` gives a track circuit of any length."""
        each = self.s["rail_resistance"] / 2
        self.branches += [
            Resistor(f"{name} rail 1", f"{name}+", f"{name}R", each, spot=spots.rails[0]),
            Resistor(f"{name} rail 2", f"{name}N", f"{name}-", each, spot=spots.rails[1]),
            Resistor(f"{name} ballast", f"{name}R", f"{name}N", self.s["ballast_resistance"]),
        ]
        self.outside.add(f"{name} ballast")

    def track_relay(self, name: str, a: str, b: str, spot: Spot | None) -> None:
        self._magnet(name, a, b, "track_relay", spot)

    def line_relay(self, name: str, a: str, spot: Spot) -> None:
        self._magnet(name, a, "N", "line_relay", spot)

    def lock(self, name: str, a: str, spot: Spot) -> None:
        self._magnet(name, a, "N", "lock", spot)

    def cocking(self, home: str, under: Sequence[str]) -> list[str]:
        """The local circuits of a single instrument, if there is one. Returns their parts."""
        if self.s.choice("instruments") != "single":
            return []
        before = len(self.branches)
        self.branches += circuit.cocking_contacts(home, under, ("U24", "U32"))
        self.lock("magnet 24", "U24", magnet("magnet 24", "24"))
        self.lock("magnet 32", "U32", magnet("magnet 32", "32"))
        return [branch.name for branch in self.branches[before:]]

    def _magnet(self, name: str, a: str, b: str, kind: str, spot: Spot | None) -> None:
        self.branches.append(Coil(name, a, b, self.s[f"{kind}_resistance"], spot=spot))
        self.relays.append(circuit.timed_relay(self.s, name, kind))

    def netlist(self, inferred: Iterable[str]) -> Netlist:
        ours = frozenset(inferred).intersection(branch.name for branch in self.branches)
        return Netlist(
            tuple(self.branches), tuple(self.relays), inferred=ours, outside=frozenset(self.outside)
        )

    def solver(self, netlist: Netlist, shared: Callable[[Netlist], Solver]) -> Solver:
        return shared(netlist)

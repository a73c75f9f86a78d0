"""Its circuits, as the breadboard opens them. All are on the wayside: the engine has no wire."""

from collections.abc import Mapping
from dataclasses import asdict, replace

from railway import BenchCircuit, InputError, Netlist, Relay, Settings, Source
from railway.bench.board.alternating import MovingCoreRelay, TwoElementRelay
from rowell.single_track.wiring import circuits as single_track
from rowell.wiring.alternating import LEADS, PROPULSION, Alternating
from rowell.wiring.choice import wiring_of
from rowell.wiring.cores import Cores

_BY_HAND = "The machines' circuit breakers and any reversing relay's contacts are worked by hand."


def _alternating(netlist: Netlist, cores: Mapping[str, Cores], s: Settings) -> Netlist:
    """An electric road's signal current alone."""
    branches = tuple(
        replace(b, hertz=s["ac_frequency"]) if isinstance(b, Source) else b
        for b in netlist.branches
        if b.name != PROPULSION
    )
    relays = tuple(_on_alternating(relay, cores.get(relay.name), s) for relay in netlist.relays)
    return replace(netlist, branches=branches, relays=relays)


def _on_alternating(relay: Relay, cores: Cores | None, s: Settings) -> Relay:
    if cores:
        return MovingCoreRelay(**asdict(relay), closed_henries=cores.henries(cores.closed_gap))
    local, rated = f"{relay.name} line phase", s["line_phase_rating"]
    return TwoElementRelay(**asdict(relay), local=local, rated=rated, ideal=LEADS)


def _signal(s: Settings) -> BenchCircuit:
    if (plan := s.choice("plan")) == "single-track":
        return _single_track(s)
    wiring = wiring_of(s)(s)
    title = f"Rowell: one signal's circuits, on the {plan} plan"
    netlist, note = wiring.netlist, _BY_HAND
    if isinstance(solver := wiring.solver(), Alternating):
        netlist = _alternating(netlist, solver.cores, s)
        note += " No propulsion current flows."
    return BenchCircuit(title, netlist, tuple(wiring.from_ahead), note)


def _single_track(s: Settings) -> BenchCircuit:
    if s.choice("road") == "electric":
        raise InputError('road: the single track is wired only for "steam".')
    note = f"{_BY_HAND} No relay latches another here."
    return BenchCircuit("Rowell: the single track's circuits", single_track.netlist(s), (), note)


CIRCUITS = {"signal": _signal, "single-track": _single_track}

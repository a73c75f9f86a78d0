"""A small circuit that works one location's magnets. Its wiring is ours, on Morgan's principles.

Track circuit A is the approach. C runs from the far joints to the near ones, D from there to just
past the instrument, and E on to the end of the overlap.
"""

from collections.abc import Iterator, Sequence
from functools import partial

from railway import Coil, Contact, Netlist, Relay, Resistor, Settings, Source
from railway.circuits.netlist import Branch
from railway.track.signal_circuit import local_battery
from rowell.wiring.spots import feeding

SECTIONS = ("A", "C", "D", "E")
MAGNETS = {"M1": "home", "M2": "distant", "magnet 24": "24", "magnet 32": "32"}
BREAKERS = ("west R", "west 41", "cocked")


def timed_relay(s: Settings, name: str, kind: str) -> Relay:
    """A "track_relay", "line_relay" or "lock", worked by the coil of the same name."""
    time = s[f"{kind}_time"]
    return Relay(name, name, s[f"{kind}_pick_up"], s[f"{kind}_drop_away"], time, time)


def _track(s: Settings, name: str) -> Iterator[Branch]:
    feed, rail, back = (f"{name}{end}" for end in "BRN")
    ohms, volts = s["track_feed_resistance"], s["track_battery"]
    yield Source(f"{name} battery", back, feed, ohms, volts=volts)
    yield Resistor(f"{name} rail", feed, rail, s["rail_resistance"])
    yield Resistor(f"{name} ballast", rail, back, s["ballast_resistance"])
    yield Contact(f"{name} wheels", rail, back, s["train_shunt"], worked_by=f"train in {name}")
    yield Coil(name, rail, back, s["track_relay_resistance"])


def _signals(s: Settings) -> Iterator[Branch]:
    yield local_battery(s)
    yield Contact("A back", "B", "H1", worked_by="A", front=False)
    yield Contact("C front", "H1", "H2", worked_by="C")
    # Through H's own contact, or 41 would clear the home again once the distant had returned.
    yield Contact("breaker 41", "H1", "P", worked_by="west 41")
    yield Contact("H stick", "P", "H2", worked_by="H")
    yield Contact("D front", "H2", "H3", worked_by="D")
    yield Contact("E front", "H3", "H4", worked_by="E")
    yield Contact("switch controller", "H4", "H5", worked_by="switch", front=False)
    yield Coil("H", "H5", "N", s["line_relay_resistance"])
    yield Contact("H front", "B", "V", worked_by="H")
    yield Coil("M1", "V", "N", s["lock_resistance"])
    yield Contact("breaker R", "V", "W1", worked_by="west R")
    yield Contact("next block", "W1", "W2", worked_by="ahead")
    yield Coil("M2", "W2", "N", s["lock_resistance"])


def cocking_contacts(home: str, under: Sequence[str], wires: Sequence[str]) -> Iterator[Branch]:
    """From wire B to the `wires` of magnets 24 and 32, for a `home` relay and the track relays
    `under` the instrument.

    Magnet 24 lets go only once the home shaft starts back, so a stuck signal cannot fire it.
    """
    to_24, to_32 = partial(feeding, "magnet 24"), partial(feeding, "magnet 32")
    yield Contact(f"{home} to 24", "B", wires[0], worked_by=home, spot=to_24(home))
    yield Contact("shaft breaker", "B", wires[0], worked_by="cocked", spot=to_24("shaft", 1))
    yield Contact(f"{home} to 32", "B", wires[1], worked_by=home, spot=to_32(home))
    for row, name in enumerate(under, 1):
        back = f"{name} back"
        yield Contact(back, "B", wires[1], worked_by=name, front=False, spot=to_32(back, row))


def _cocking(s: Settings) -> Iterator[Branch]:
    yield from cocking_contacts("H", "CD", "FG")
    yield Coil("magnet 24", "F", "N", s["lock_resistance"])
    yield Coil("magnet 32", "G", "N", s["lock_resistance"])


def netlist(s: Settings) -> Netlist:
    """The one-signal plan's circuit."""
    branches = [branch for name in SECTIONS for branch in _track(s, name)] + list(_signals(s))
    if s.choice("instruments") == "single":
        branches += _cocking(s)
    names = frozenset(branch.name for branch in branches)
    relays = [timed_relay(s, name, "track_relay") for name in SECTIONS] + [
        timed_relay(s, "H", "line_relay")
    ]
    relays += [timed_relay(s, name, "lock") for name in MAGNETS if name in names]
    outside = frozenset(f"{name} {part}" for name in SECTIONS for part in ("wheels", "ballast"))
    return Netlist(tuple(branches), tuple(relays), inferred=names, outside=outside)

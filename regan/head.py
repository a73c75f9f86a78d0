"""A signal's semaphore, its overlap, and the feed of its ramp ("Ramp Circuits").

The article puts a line relay contact and the signal's circuit contacts in the ramp's feed, and
the detector and the next track section in the line circuit. Their arrangement is inferred.
"""

from collections.abc import Mapping

from railway.circuits.netlist import Branch, Coil, Condition, Contact, Relay, Resistor, Source
from railway.circuits.solver import Solver
from railway.core.aspects import Aspect
from railway.core.parameters import Settings
from railway.track.signal_circuit import SignalHead, local_battery

SHOE, LOAD = "shoe", "selector"  # a locomotive on the ramp, as the signal's battery finds it
IN_OVERLAP, DISPLACED = "train in overlap", "ramp displaced"
_ASPECTS: tuple[Aspect, ...] = ("stop", "caution", "clear")
_OPEN = 1e6  # ohms


def _overlap(s: Settings) -> tuple[Branch, ...]:
    """The track circuit beyond the next signal, and the two breaks in the line circuit."""
    return (
        Source("overlap battery", "ON", "OB", s["track_feed_resistance"], volts=s["track_battery"]),
        Resistor("overlap rail", "OB", "OR", s["rail_resistance"]),
        Contact("overlap wheels", "OR", "ON", s["train_shunt"], worked_by=IN_OVERLAP),
        Coil("OT", "OR", "ON", s["track_relay_resistance"]),
        Contact("OT front", "L5", "L6", worked_by="OT"),
        Contact("detector", "L6", "L7", worked_by=DISPLACED, front=False),
    )


def _mechanism(s: Settings) -> tuple[Branch, ...]:
    return (
        local_battery(s),
        Contact("HD front", "B", "M1", worked_by="HD"),
        Coil("45°", "M1", "N", s["signal_lamp_resistance"]),
        Contact("HD normal", "M1", "M2", worked_by="HD polar"),
        Contact("motor 45", "M2", "M3", worked_by="45°"),
        Coil("90°", "M3", "N", s["signal_lamp_resistance"]),
    )


def _feed(s: Settings) -> tuple[Branch, ...]:
    """The blade changes the battery's poles as it comes upright."""
    return (
        Source("ramp battery", "R-", "R+", s["ramp_battery_resistance"], volts=s["ramp_battery"]),
        Contact("clear feed", "R+", "F1", worked_by="90°"),
        Contact("clear return", "RR", "R-", worked_by="90°"),
        Contact("caution feed", "R-", "F1", worked_by="90°", front=False),
        Contact("caution return", "RR", "R+", worked_by="90°", front=False),
        Contact("ramp 45", "F1", "F2", worked_by="45°"),
        Contact("ramp HD", "F2", "F3", worked_by="HD"),
        Contact(SHOE, "F3", "F4", worked_by=SHOE),
        Resistor(LOAD, "F4", "RR", s["selector_resistance"]),
    )


def _blade(amps: Mapping[str, float], up: frozenset[str]) -> Aspect:
    return _ASPECTS[("45°" in up) * (1 + ("90°" in up))]


def head(s: Settings) -> SignalHead:
    full, rise = s["line_battery"] / s["signal_lamp_resistance"], s["blade_time"]
    track = s["track_relay_time"]
    relays = (
        Relay("OT", "OT", s["track_relay_pick_up"], s["track_relay_drop_away"], track, track),
        Relay("45°", "45°", full / 2, full / 4, rise, rise),
        Relay("90°", "90°", full / 2, full / 4, rise, rise / 2),
    )
    outside = frozenset({SHOE, LOAD, "overlap wheels"})
    described = frozenset({"ramp battery", "ramp HD", "ramp 45", "detector", "OT front"})
    branches = (*_overlap(s), *_mechanism(s), *_feed(s))
    return SignalHead(branches, relays, _blade, outside, described | {SHOE, LOAD}, feed="L7")


def offered(solver: Solver, now: Condition) -> tuple[float, float] | None:
    """The ramp's open-circuit voltage, and the resistance (ohms) behind it. None if cut off."""
    loaded = now._replace(up=now.up | {SHOE})
    ohms = solver.loop_resistance(loaded, LOAD)
    if not 0 < ohms < _OPEN:
        return None
    load = solver.netlist.branches[solver.netlist.index[LOAD]].ohms
    return round(solver.steady(loaded)[LOAD] * ohms, 6), round(ohms - load, 6)

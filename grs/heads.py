"""The three ways in which a signal closes its inductor's coil ("Construction of Inductor").

The article names the contacts in the inductor's circuit, except at a searchlight, where it gives
only the repeater relay. The rest of each head is inferred.
"""

from collections.abc import Mapping

from grs.circuit import INDUCTOR
from railway.circuits.netlist import Branch, Coil, Contact, Relay, Resistor
from railway.core.parameters import Settings
from railway.track.signals import LIT, Aspect, SignalHead, colour_light, local_battery

LINK = "test link"  # where the maintainer's test set goes in
_STATED = frozenset(
    (INDUCTOR, LINK, "cable", "inductor neutral", "inductor polar", "controller 90")
)


def _loop(s: Settings, first: tuple[str, str], second: tuple[str, str]) -> tuple[Branch, ...]:
    """The coil, its cable and two contacts in series, each given by name and by what works it."""
    return (
        Coil(INDUCTOR, "I0", "I1", s["inductor_resistance"]),
        Resistor(LINK, "I1", "I2"),
        Resistor("cable insulation", "I2", "I0", 1e8),
        Resistor("cable", "I2", "I3", s["cable_resistance"]),
        Contact(first[0], "I3", "I4", worked_by=first[1]),
        Contact(second[0], "I4", "I0", worked_by=second[1]),
    )


def _colour_light(s: Settings) -> SignalHead:
    plain = colour_light(s)
    loop = _loop(s, ("inductor neutral", "HD"), ("inductor polar", "HD polar"))
    return plain._replace(branches=plain.branches + loop, outside=frozenset({LINK}))


def _searchlight(s: Settings) -> SignalHead:
    """HD stands for the mechanism, whose vane carries the roundels before one lamp."""
    ohms = s["green_repeater_resistance"]
    branches = (
        local_battery(s),
        Resistor("lamp", "B", "N", s["signal_lamp_resistance"]),
        Contact("HD front", "B", "HE", worked_by="HD"),
        Contact("HD normal", "HE", "GE", worked_by="HD polar"),
        Coil("GP", "GE", "N", ohms),
        *_loop(s, ("GP first", "GP"), ("GP second", "GP")),
    )
    rated = s["line_battery"] / ohms
    repeater = Relay("GP", "GP", 0.6 * rated, 0.3 * rated, s["polar_time"], s["polar_time"])
    return SignalHead(branches, (repeater,), _vane_shows, frozenset({LINK}))


def _vane_shows(amps: Mapping[str, float], up: frozenset[str]) -> Aspect:
    if abs(amps["lamp"]) <= LIT or "HD" not in up:
        return "stop"
    return "clear" if "HD polar" in up else "caution"


def _semaphore(s: Settings) -> SignalHead:
    """The blade is lifted in two stages, and held at each for as long as it has current."""
    ohms = s["signal_lamp_resistance"]
    branches = (
        local_battery(s),
        Contact("HD front", "B", "HE", worked_by="HD"),
        Coil("blade 45", "HE", "N", ohms),
        Contact("HD normal", "HE", "GE", worked_by="HD polar"),
        Contact("controller 45", "GE", "ME", worked_by="blade 45"),
        Coil("blade 90", "ME", "N", ohms),
        *_loop(s, ("inductor neutral", "HD"), ("controller 90", "blade 90")),
    )
    rated, rise, fall = s["line_battery"] / ohms, s["blade_rise_time"], s["blade_fall_time"]
    stages = (
        Relay("blade 45", "blade 45", 0.6 * rated, 0.3 * rated, rise, 2 * fall),
        Relay("blade 90", "blade 90", 0.6 * rated, 0.3 * rated, rise, fall),
    )
    return SignalHead(branches, stages, _blade_shows, frozenset({LINK}))


def _blade_shows(amps: Mapping[str, float], up: frozenset[str]) -> Aspect:
    return "clear" if "blade 90" in up else "caution" if "blade 45" in up else "stop"


def head(s: Settings) -> SignalHead:
    kinds = {"colour-light": _colour_light, "searchlight": _searchlight, "semaphore": _semaphore}
    return kinds[s.choice("signal_type")](s)._replace(stated=_STATED)

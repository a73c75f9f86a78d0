"""What feeds a section of track: its axle circuit, and its loop circuit.

The bulletin names the parts and what controls them. Their order in the circuit is ours.
"""

import math
from collections.abc import Iterator
from functools import cache
from typing import Literal, NamedTuple

from railway.circuits.netlist import Branch, Coil, Condition, Contact, Netlist, Resistor, Source
from railway.circuits.phasors import phasor_currents
from railway.circuits.rails import Rails, received
from railway.core.parameters import Settings
from railway.core.units import FOOT
from union.design import Design

# An approach section lies before the braking point, and a braking section after it.
Role = Literal["approach", "braking", "cut-in", "cut-out", "dead"]
# What works the contacts. AHEAD is up while the next signal is off, BEYOND while the rest of the
# block is clear, and NORMAL, the pole changer, while nothing forbids H.
AHEAD, BEYOND, NORMAL, SWITCH, SLOW_ORDER = "ahead", "beyond", "normal", "switch", "slow order"
RAILS = "rails"
THOUSAND_FEET = 1000 * FOOT


class Supply(NamedTuple):
    """The axle feed as the rails see it, for each volt of its tap, and the loop current (A)."""

    volts: complex
    ohms: complex
    loop: complex


def rails(s: Settings, ballast: float, hertz: float | None = None) -> Rails:
    """Track whose `ballast` is so many ohms across 1,000 ft."""
    per_thousand = (s["rail_loop_resistance"], s["rail_loop_inductance"], 1 / ballast)
    ohms, henries, siemens = (each / THOUSAND_FEET for each in per_thousand)
    return Rails(ohms, henries, siemens, s["frequency"] if hertz is None else hertz)


def tap(s: Settings, role: Role, length: float) -> float:
    """The volts at which a maintainer sets the transformer, to work on wet ballast."""
    wet = [(rails(s, s["wet_ballast"]), length)]
    per_volt = abs(received(1.0, s["limiting_resistance"], wet, s["axle_resistance"]))
    if role == "cut-out":
        return s["cut_out_current"] / per_volt
    return min(s["axle_current"] / per_volt, s["highest_tap"])


def _control(name: str, a: str, b: str, by: str, wired: bool) -> Branch:
    """A contact, or plain wire where this kind of section has none."""
    if not wired:
        return Resistor(f"no {name}", a, b)
    return Contact(name, a, b, worked_by=by, front=by not in (SWITCH, SLOW_ORDER))


def _axle_circuit(s: Settings, design: Design, role: Role) -> Iterator[Branch]:
    blocked = role in ("approach", "braking")
    # An AC track circuit must stay alive, or the signal in the rear would go to stop.
    controlled = not (design.alternating or design.three_speed)
    yield Source("axle transformer", "AX6", "AX1", volts=1.0)
    yield _control("signal contact", "AX1", "AX2", AHEAD, controlled and role == "braking")
    yield _control("track relay contact", "AX2", "AX3", BEYOND, blocked)
    yield _control("switch contact", "AX3", "AX3A", SWITCH, blocked)
    yield _control("slow-order link", "AX3A", "AX4", SLOW_ORDER, controlled and blocked)
    yield Resistor("limiting resistor", "AX4", "AX5", s["limiting_resistance"])
    yield Resistor(RAILS, "AX5", "AX6")


def _loop_circuit(s: Settings, design: Design, role: Role) -> Iterator[Branch]:
    blocked = role in ("approach", "braking")
    # A cut-in or cut-out section is always alive, so M is the least that it can give.
    changes = design.three_speed
    yield Source("loop transformer", "LN", "LB", volts=s["loop_voltage"])
    yield _control("loop normal 1", "LB", "LP1", NORMAL, changes)
    yield _control("loop normal 2", "LP7", "LN", NORMAL, changes)
    if changes:
        yield Contact("loop reverse 1", "LN", "LP1", worked_by=NORMAL, front=False)
        yield Contact("loop reverse 2", "LP7", "LB", worked_by=NORMAL, front=False)
    yield _control("loop signal contact", "LP1", "LP2", AHEAD, role == "braking")
    yield _control("loop relay contact", "LP2", "LP2A", BEYOND, blocked)
    yield _control("loop slow-order link", "LP2A", "LP3", SLOW_ORDER, blocked)
    # Small beside the coils, so one typical length serves for every section.
    rail, length = rails(s, s["ballast"]), s["longest_section"] / 4
    for n in "12":
        ohms, henries = rail.ohms * length, rail.henries * length
        yield Resistor(f"exit coil {n}", "LP3", f"exit {n}", s["resistance_coil"])
        yield Coil(f"rail {n}", f"exit {n}", f"entrance {n}", ohms, henries=henries)
        yield Resistor(f"entrance coil {n}", f"entrance {n}", "LP6", s["resistance_coil"])
    yield Resistor("pole line", "LP6", "LP7", s["loop_line_resistance"])


def feed_netlist(s: Settings, design: Design, role: Role) -> Netlist:
    loop = _loop_circuit(s, design, role) if design.two_element else ()
    branches = (*_axle_circuit(s, design, role), *loop)
    names = [branch.name for branch in branches]
    outside = {RAILS, "rail 1", "rail 2", *(name for name in names if name.startswith("no "))}
    ours = ("limiting", "switch", "slow-order", "loop normal", "loop reverse")
    inferred = {name for name in names if any(word in name for word in ours)} - outside
    return Netlist(branches, inferred=frozenset(inferred), outside=frozenset(outside))


class Feeds:
    """The feeds of one installation. Sections of one role share their solutions."""

    def __init__(self, s: Settings, design: Design) -> None:
        self._hertz = s["frequency"]
        self.netlist = cache(lambda role: feed_netlist(s, design, role))
        self.supply = cache(self._supply)

    def currents(self, role: Role, condition: Condition, load: float) -> dict[str, complex]:
        """With `load` ohms in place of the rails, and the axle transformer on a tap of 1 V."""
        loaded = condition._replace(ohms=frozenset({(RAILS, load)}))
        return phasor_currents(self.netlist(role), loaded, self._hertz)

    def _supply(self, role: Role, condition: Condition) -> Supply:
        """Two loads are enough to find the source that the whole circuit amounts to."""
        if role == "dead":
            return Supply(0j, 1 + 0j, 0j)
        one, two = (self.currents(role, condition, load) for load in (1.0, 2.0))
        loop = one.get("pole line", 0j)
        if math.isclose(abs(one[RAILS]), 0, abs_tol=1e-9):
            return Supply(0j, 1 + 0j, loop)
        volts = 1 / (1 / two[RAILS] - 1 / one[RAILS])
        return Supply(volts, volts / one[RAILS] - 1, loop)

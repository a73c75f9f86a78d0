"""Where the ramps lie, and what each offers to a shoe."""

from collections.abc import Callable
from dataclasses import dataclass, field
from itertools import pairwise
from typing import Literal, NamedTuple

from railway.circuits.netlist import Condition
from railway.circuits.solver import Solver
from railway.core.aspects import Aspect
from railway.core.clock import Callback
from railway.core.errors import InputError, place
from railway.core.parameters import Settings
from railway.core.units import FOOT, show
from railway.track.line import Line
from railway.track.signals import Signal
from regan import head
from regan.circuit import Supply

Kind = Literal["ramp", "intermediate ramp", "clearing ramp", "siding ramp"]
SAME_PLACE = 10 * FOOT
LIVE = 1.0  # V: a ramp with less is called dead


class Site(NamedTuple):
    """A ramp lies from `start` to `end` (m). `signal` numbers the signal that feeds it."""

    start: float
    end: float
    kind: Kind
    signal: int | None = None


@dataclass(eq=False)
class Ramp:
    site: Site
    signal: Signal | None
    settings: Settings
    offered: Callable[[Solver, Condition], Supply] = head.offered  # a line shares one memory of it
    iced: bool = False
    out_of_line: float = 0.0  # m
    poles: int = 1  # of a clearing ramp's own battery: -1 if reversed, and 0 if dead
    watchers: list[Callback] = field(default_factory=list)  # told of every change
    onlookers: list[Callback] = field(default_factory=list)  # told when its signal's aspect changes
    _shown: Aspect | None = None

    def supply(self) -> Supply:
        """Its voltage to the rail, and the resistance (ohms) behind that. None if it has none."""
        if self.signal:
            return self.offered(self.signal.circuit.solver, self.signal.circuit.condition)
        s = self.settings
        live = self.site.kind == "clearing ramp"
        return (self.poles * s["ramp_battery"], s["ramp_battery_resistance"]) if live else None

    @property
    def face_ohms(self) -> float:
        return self.settings["ice_resistance" if self.iced else "face_resistance"]

    def stir(self) -> None:
        for watcher in tuple(self.watchers):
            watcher()
        if self.signal and self.signal.aspect != self._shown:
            self._shown = self.signal.aspect
            for onlooker in tuple(self.onlookers):
                onlooker()


def polarity(volts: float) -> str:
    return "dead" if abs(volts) < LIVE else "positive" if volts > 0 else "negative"


def height(site: Site, position: float, s: Settings) -> float:
    """How far (m) the ramp lifts a shoe that is at `position`."""
    inside = min(position - site.start, site.end - position)
    return s["ramp_lift"] * min(max(inside / s["ramp_incline"], 0.0), 1.0)


def homes(line: Line, s: Settings) -> frozenset[int]:
    """The numbers of the interlockings' home signals."""
    found = set()
    for where in s.places("interlockings"):
        near = [i for i, position in enumerate(line.signals) if abs(position - where) < SAME_PLACE]
        if not near:
            raise InputError(
                f"equipment: interlockings: no signal stands at {show(where, 'mi')}. "
                "Give the place of one of the line's signals."
            )
        found.add(near[0])
    return frozenset(found)


def _on_line(name: str, line: Line, s: Settings) -> tuple[float, ...]:
    with place(f"equipment: {name}"):
        for where in s.places(name):
            if not 0 <= where <= line.length:
                raise InputError(f"{show(where, 'mi')} is off the line. Move it onto the line.")
    return s.places(name)


def lay(line: Line, s: Settings) -> list[Site]:
    """The main track's ramps, in order."""
    length, limits = s["ramp_length"], _on_line("territory", line, s)
    if 2 * s["ramp_incline"] >= length:
        raise InputError("equipment: ramp_incline: make it less than half of ramp_length.")
    if limits and (len(limits) != 2 or limits[0] >= limits[1]):
        raise InputError('equipment: territory: give its start and end, as in ["1 mi", "9 mi"].')
    first, last = limits or (0.0, line.length)
    ends: list[tuple[float, Kind, int | None]] = [(last, "clearing ramp", None)] * bool(limits)
    interlocked = homes(line, s)
    for number, position in enumerate(line.signals):
        if first <= position <= last:
            ends.append((position - s["ramp_setback"], "ramp", number))
            if number in interlocked:
                ends.append((position - s["intermediate_setback"], "intermediate ramp", number))
    return in_order([Site(end - length, end, kind, number) for end, kind, number in ends])


def on_siding(line: Line, s: Settings) -> list[Site]:
    places = _on_line("siding_ramps", line, s)
    return [Site(start, start + s["ramp_length"], "siding ramp") for start in places]


def in_order(sites: list[Site]) -> list[Site]:
    sites = sorted(sites, key=lambda site: site.start)
    for one, other in pairwise(sites):
        if other.start <= one.end:
            raise InputError(
                f"two ramps overlap at {show(other.start, 'ft', 0)}. Put the signals, or the "
                f"ramps' places, more than {show(one.end - one.start, 'ft', 0)} apart."
            )
    return sites

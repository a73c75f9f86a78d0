"""All the machinery of one signal location, as a hashable state and the steps that it can take.

Magnets go in; boards, circuit breakers and instruments come out. The simulation times these same
steps on a clock, and a search takes them in every order.
"""

from collections.abc import Iterable
from functools import cache, lru_cache
from typing import NamedTuple

from railway.core.aspects import Aspect
from railway.core.errors import unknown
from railway.core.parameters import Settings
from rowell.machines import Faults, cocking, instrument, quadrant, selector, unit, winding
from rowell.machines.cocking import Cocking
from rowell.machines.quadrant import Quadrant
from rowell.machines.selector import DIRECTIONS, PLATE_CLEARS, SIGNALS, Selector
from rowell.machines.unit import LIFT, UNITS, Unit

# The locks V and W, the two magnets of the double lock X, and those of Plate 12.
MAGNETS = ("home", "distant", "west", "east", "24", "32")
_ASPECTS: tuple[Aspect, ...] = ("stop", "caution", "clear")
_remembered = lru_cache(maxsize=4096)  # far more states than a line meets, but not a search


class PowerMachineState(NamedTuple):
    """`low` names the springs with less than a turn left, and `empty` those that cannot turn."""

    units: tuple[Unit, ...]
    selector: Selector
    quadrants: tuple[Quadrant, ...]  # none with two-board signals
    cocking: Cocking | None  # none with instruments in duplicate
    strong: bool = True  # whether magnets 24 and 32 can hold spring 9
    latched: frozenset[str] = frozenset()
    low: frozenset[str] = frozenset()
    empty: frozenset[str] = frozenset()
    faults: Faults = frozenset()

    def unit(self, name: str) -> Unit:
        return self.units[UNITS.index(name)]

    @property
    def instruments(self) -> tuple[str, ...]:
        return ("L'",) if self.cocking else ("L", "L'")

    def parts(self) -> dict[str, str]:
        """Each part that can fail, and how."""
        fitted = (cocking.PARTS if self.cocking else {}) | (
            quadrant.PARTS if self.quadrants else {}
        )
        shoe = {f"{dogs} dogs" for dogs in selector.SHOE_DOGS if self.cocking}
        bars = {part: how for part, how in selector.PARTS.items() if part not in shoe}
        checks = dict.fromkeys(("interlock", "run-down device"), "broken")
        track = instrument.parts(self.instruments)
        return unit.PARTS | winding.PARTS | checks | bars | fitted | track


def at_rest(s: Settings, selected: str = "west", last: str = "west") -> PowerMachineState:
    """Wound and at danger, set for one direction, after a train that went in direction `last`."""
    for way in (selected, last):
        if way not in DIRECTIONS:
            raise unknown("direction", way, DIRECTIONS)
    turned = PLATE_CLEARS[selected]
    units = (Unit("home"), Unit("distant"), Unit("selector", bool(turned), turned, turned))
    lost = s["quadrant_lost_motion"] / s["quadrant_stroke"]
    quadrants = tuple(Quadrant(way, lost) for way in DIRECTIONS)
    works = PowerMachineState(
        units,
        Selector(shoe=2 * (last == "east")),
        quadrants if s.choice("boards") == "upper-quadrant" else (),
        Cocking() if s.choice("instruments") == "single" else None,
        cocking.magnets_hold(s),
    )
    return _followed(works)


@_remembered
def energised(works: PowerMachineState, magnets: frozenset[str]) -> PowerMachineState:
    """With the armatures where these magnets put them. Nothing else has yet moved."""
    for name in magnets.difference(MAGNETS):
        raise unknown("magnet", name, MAGNETS)
    home, distant, choosing = works.units
    west, east = (way in magnets for way in DIRECTIONS)
    units = (
        home.pulled("home" in magnets, works.faults),
        distant.pulled("distant" in magnets, works.faults),
        choosing.pulled(east, works.faults) if west != east else choosing,
    )
    latched = cocking.latches(magnets, works.strong, works.faults)
    return _followed(works._replace(units=units, latched=latched))


@_remembered
def shaken(works: PowerMachineState) -> PowerMachineState:
    """After a jolt, which moves only an armature whose mechanical lock has failed."""
    units = tuple(each.shaken(works.faults) for each in works.units)
    return works._replace(units=units, latched=cocking.jolted(works.latched, works.faults))


def broken(works: PowerMachineState, part: str) -> PowerMachineState:
    if part not in works.parts():
        raise unknown("part", part, works.parts())
    return failed(works, part)


def failed(works: PowerMachineState, part: str) -> PowerMachineState:
    """As `broken`, for a name that is known to be good."""
    return _followed(works._replace(faults=works.faults | {part}))


@_remembered
def under_way(works: PowerMachineState) -> tuple[str, ...]:
    """The parts that are in mid-stroke."""
    names = [f"{u.name} {part}" for u in works.units for part in ("wheel", "shaft")]
    places = [place for u in works.units for place in (u.wheel, u.shaft)]
    if works.cocking:
        names, places = [*names, "shaft 4"], [*places, works.cocking.shaft]
    return tuple(name for name, place in zip(names, places, strict=True) if place % 2)


@_remembered
def released(works: PowerMachineState) -> tuple[str, ...]:
    """The parts that are at rest with nothing to hold them."""
    free, faults = [], works.faults
    for each in works.units:
        if each.wheel_is_free(faults) and (each.wheel or not bolts(works, each.name)):
            free.append(f"{each.name} wheel")
        stalled = each.name in works.empty or works.selector.jams(each.name, faults)
        if each.shaft_is_free(faults) and not stalled:
            free.append(f"{each.name} shaft")
    if works.cocking and works.cocking.shaft_is_free(works.latched, faults):
        free.append("shaft 4")
    moving = under_way(works)
    return tuple(part for part in free if part not in moving)


def bolts(works: PowerMachineState, name: str) -> tuple[str, ...]:
    """The devices that stand in the way of a lock wheel's first half turn."""
    early = name == "distant" and works.unit("home").shaft != 2
    thrown = {"run-down device": name in works.low, "interlock": early}
    return tuple(bolt for bolt in thrown if thrown[bolt] and bolt not in works.faults)


@_remembered
def stepped(works: PowerMachineState, part: str) -> PowerMachineState:
    """After a released part has set off, or one that is under way has arrived."""
    if works.cocking and part == "shaft 4":
        return works._replace(cocking=works.cocking._replace(shaft=(works.cocking.shaft + 1) % 4))
    name, piece = part.split()
    old = works.unit(name)
    new = old.turned(piece, works.faults)
    return _followed(works._replace(units=tuple(new if u is old else u for u in works.units)))


@cache
def _selected(
    bars: Selector, home: int, distant: int, plates: int, faults: Faults, shoeless: bool
) -> Selector:
    missing = {f"{dogs} dogs" for dogs in selector.SHOE_DOGS if shoeless}
    return bars.moved(home, distant, plates, faults | missing)


def _followed(works: PowerMachineState) -> PowerMachineState:
    """Bring along all that the three shafts drive."""
    home, distant, plates = (LIFT[each.shaft] for each in works.units)
    faults = works.faults
    bars = _selected(works.selector, home, distant, plates, faults, bool(works.cocking))
    quadrants = tuple(
        q.moved(
            bars.board(f"{q.way} home", faults) / 2,
            bars.board(f"{q.way} distant", faults) / 2,
            faults,
        )
        for q in works.quadrants
    )
    cocked = works.cocking.pushed(home, works.latched, faults) if works.cocking else None
    return works._replace(selector=bars, quadrants=quadrants, cocking=cocked)


@_remembered
def settled(works: PowerMachineState, magnets: frozenset[str]) -> PowerMachineState:
    """Where everything stops, with these magnets energised. Springs are spent only by a runaway."""
    works = energised(works, magnets)
    seen: dict[PowerMachineState, str] = {}
    while parts := released(works) or under_way(works):
        if works in seen:
            loop = list(seen.values())[list(seen).index(works) :]
            spun = frozenset(part.split()[0] for part in loop)
            works, seen = works._replace(low=works.low | spun, empty=works.empty | spun), {}
            continue
        seen[works] = parts[0]
        works = stepped(works, parts[0])
    return works


def worked(works: PowerMachineState, steps: Iterable[Iterable[str]]) -> PowerMachineState:
    """After each set of magnets in turn has had its way."""
    for magnets in steps:
        works = settled(works, frozenset(magnets))
    return works


@_remembered
def aspect(works: PowerMachineState, way: str) -> Aspect:
    """A board that is short of a position counts as being in the more restrictive one."""
    if works.quadrants:
        return _ASPECTS[int(works.quadrants[DIRECTIONS.index(way)].bar_3)]
    home, distant = (works.selector.board(f"{way} {b}", works.faults) == 2 for b in UNITS[:2])
    return _ASPECTS[home * (1 + distant)]


@_remembered
def breakers(works: PowerMachineState) -> frozenset[str]:
    """The circuit breakers that are closed.

    "west R" is on that home board at clear, and "west 41" on that distant at danger. "set west" is
    one throw of the selector's. "cocked", which is ours, is on the home shaft at clear.
    """
    closed = {"cocked": works.unit("home").shaft == 2}
    for way in DIRECTIONS:
        closed[f"{way} R"] = works.selector.board(f"{way} home", works.faults) == 2
        closed[f"{way} 41"] = works.selector.board(f"{way} distant", works.faults) == 0
        closed[f"set {way}"] = works.unit("selector").shaft == PLATE_CLEARS[way]
    return frozenset(name for name in closed if closed[name])


def cranks(works: PowerMachineState) -> dict[str, float]:
    """The share of its throw by which each instrument's crank is raised."""
    shoe = works.selector.shoe / 2
    driven = (
        {"L'": 1 - LIFT[works.cocking.shaft] / 2} if works.cocking else {"L": 1 - shoe, "L'": shoe}
    )
    return {name: instrument.crank(name, share, works.faults) for name, share in driven.items()}


@_remembered
def raised(works: PowerMachineState) -> frozenset[str]:
    """The instruments that stand fully up."""
    up = (name for name, share in cranks(works).items() if share == 1)
    return frozenset(name for name in up if f"{name} spring bearing" not in works.faults)


@_remembered
def bound_for(works: PowerMachineState) -> dict[str, float]:
    """Where each moving part will be, from 0 to 1, when the strokes now under way have ended."""
    for part in under_way(works):
        works = stepped(works, part)
    places = {f"{u.name} wheel": u.wheel / 2 for u in works.units}
    places |= {f"{u.name} shaft": u.shaft / 2 for u in works.units}
    places |= {f"{signal} bar": works.selector.bar(signal) / 2 for signal in SIGNALS}
    places |= {signal: works.selector.board(signal, works.faults) / 2 for signal in SIGNALS}
    if works.cocking:
        places |= {"collar": works.cocking.collar / 2, "shaft 4": works.cocking.shaft / 2}
    return places | {"shoe": works.selector.shoe / 2} | cranks(works)

"""One alternating-current track circuit, or one lock, on the bench."""

from railway import Contact, InputError, Settings
from railway.circuits.netlist import Condition
from railway.circuits.rails import Ends
from railway.circuits.solver import Solver
from railway.core import units
from railway.core.errors import place
from railway.core.roots import bisect
from railway.core.units import FOOT, INCH, MILE, POUND_FORCE
from rowell.double_track.experiments import settings
from rowell.wiring.alternating import PROPULSION, Alternating
from rowell.wiring.cores import cores_of
from rowell.wiring.electric import Transformers
from rowell.wiring.spots import SectionSpots

LONGEST = 20 * MILE
_STUB = 1e-3  # m: of rail, on each side of a car that stands at the very end


class _Split(Transformers):
    """Its rails are laid in two lengths, with a car's wheels between them."""

    def __init__(self, s: Settings, car: float) -> None:
        super().__init__(s)
        self._car = car

    def lay(self, name: str, fed: Ends, far: Ends, length: float, spots: SectionSpots) -> None:
        wheels = f"{name} car 1", f"{name} car 2"
        super().lay(f"{name} beyond", fed, wheels, max(length - self._car, _STUB), spots)
        super().lay(name, wheels, far, max(self._car, _STUB), spots)
        self.branches.append(Contact("car", *wheels, self.s["train_shunt"], worked_by="car"))


def section(s: Settings, length: float, car: float = 0.0) -> Alternating:
    """A section T of `length` (m), whose lever "car" puts wheels `car` (m) from its relay."""
    parts = _Split(s, car)
    parts.section("T", length)
    return parts.solver(parts.netlist(()), Solver)


def share(solver: Alternating, *, up: bool, car: bool = False, broken: bool = False) -> float:
    """The relay's current, as a share of what holds it if it is `up`, or else of what lifts it."""
    levers = frozenset(["T"] * up + ["car"] * car)
    amps = solver.steady(Condition(levers, frozenset([("T rail 1", "open")] * broken)))["T"]
    (relay,) = solver.netlist.relays
    return amps / (relay.drop_away if up else relay.pick_up)


def longest(s: Settings) -> float:
    """The longest section (m) whose relay picks up."""

    def picks_up(length: float) -> bool:
        return share(section(s, length), up=False) >= 1

    return bisect(picks_up, 1.0, LONGEST, FOOT) if picks_up(1.0) else 0.0


def ac_relay(
    length: str | float, car: str | float | None = None, **equipment: object
) -> dict[str, float]:
    """How a relay fares on a section of some `length`, such as "4000 ft", as percentages.

    "to pick up" is its current as a share of what lifts it. "to hold" is the share of what keeps
    it up, and "to hold, rail broken" the same with one rail parted. Below 100 it is down. A `car`
    stands that far from the relay. Bare numbers are feet. Any `[equipment]` key can be set.
    """
    whole = units.quantity("length", length, "ft", 1, LONGEST / FOOT)
    with place("car"):
        stands = (
            0.0 if car is None else units.parse(car if isinstance(car, str) else f"{car} ft", "ft")
        )
        if not 0 <= stands <= whole:
            raise InputError("it must stand within the section.")
    solver, there = section(settings(**equipment), whole, stands), car is not None
    return {
        "to pick up": 100 * share(solver, up=False, car=there),
        "to hold": 100 * share(solver, up=True, car=there),
        "to hold, rail broken": 100 * share(solver, up=True, car=there, broken=True),
        "propulsion (A)": solver.direct(Condition())[PROPULSION],
    }


def ac_lock(**equipment: object) -> dict[str, list[float]]:
    """A lock's current and pull as its cores close. Any `[equipment]` key can be set."""
    s = settings(**equipment)
    made = cores_of(s, "lock")
    gaps = [made.open_gap + (made.closed_gap - made.open_gap) * i / 24 for i in range(25)]
    amps = [made.amps(s["ac_signal_voltage"], s["ac_frequency"], gap) for gap in gaps]
    return {
        "gap (in)": [gap / INCH for gap in gaps],
        "current (A)": amps,
        "pull (lbf)": [made.pull(*each) / POUND_FORCE for each in zip(amps, gaps, strict=True)],
    }

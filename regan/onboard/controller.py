"""The centrifugal speed controller: flyweights, a spring, and the two contacts that they open."""

from collections.abc import Callable
from functools import partial
from typing import NamedTuple

import numpy as np

from railway import Circuit, InputError, Settings, Threshold, Trace, Train, show
from railway.core.events import at
from railway.core.faults import Parts
from railway.core.trace import INSTANT, Named
from railway.core.units import GRAVITY, Vector
from regan.names import OVER_LOW, OVER_MEDIUM
from regan.parameters import medium_speed

_CREEP = 0.05  # m/s: enough to throw out weights that no spring holds


class Flyweights:
    """They stand where the spring's pull, which grows with their radius r, equals m ω² r.

    The wheel that drives them has lost `wear` (m) of its diameter.
    """

    def __init__(self, s: Settings, wear: float = 0.0) -> None:
        self._inner = s["flyweight_inner"]
        self._stroke = s["flyweight_outer"] - self._inner
        self._preload, self._rise = s["spring_inner"], s["spring_outer"] - s["spring_inner"]
        if min(self._stroke, self._rise, s["wheel_diameter"] - wear) <= 0:
            raise InputError(
                "equipment: make flyweight_outer more than flyweight_inner, spring_outer more "
                "than spring_inner, and wheel_diameter more than wheel_wear."
            )
        self.gearing = 2 / (s["wheel_diameter"] - wear)  # rad/s for each m/s
        self._whirl = s["flyweight"] / GRAVITY * self.gearing**2

    def spread(self, speed: float) -> float:
        """At `speed` (m/s): 0 at rest, and 1 at the stops."""
        pull = self._whirl * speed**2  # N for each metre of radius
        excess, stiffness = pull * self._inner - self._preload, self._rise - pull * self._stroke
        return 0.0 if excess <= 0 else 1.0 if excess >= stiffness else excess / stiffness

    def radius(self, spread: float) -> float:
        """How far (m) they stand from the spindle."""
        return self._inner + self._stroke * spread

    def spring_force(self, spread: float) -> float:
        """The pull (N) of a sound spring."""
        return self._preload + self._rise * spread


class FlyweightState(NamedTuple):
    """The flyweights, with any damage: `held` at one spread, or with their spring `slack`."""

    flyweights: Flyweights
    held: float | None = None
    slack: bool = False
    driven: bool = True

    def spread(self, speed: float) -> float:
        """At `speed` (m/s): 0 at rest, and 1 at the stops."""
        if self.held is not None:
            return self.held
        return min(abs(speed) / _CREEP, 1.0) if self.slack else self.flyweights.spread(speed)

    def radius(self, speed: float) -> float:
        """How far (m) they stand from the spindle, at `speed` (m/s)."""
        return self.flyweights.radius(self.spread(speed))

    def spring_force(self, speed: float) -> float:
        """The spring's pull (N), at `speed` (m/s)."""
        return 0.0 if self.slack else self.flyweights.spring_force(self.spread(speed))

    def rotation(self, speed: float) -> float:
        """How fast (rad/s) the spindle turns, at `speed` (m/s)."""
        return abs(speed) * self.flyweights.gearing * self.driven


def limits(s: Settings, freight: bool) -> dict[str, float]:
    """The speed (m/s) for which each of the two contacts is set."""
    return {OVER_LOW: s["low_speed"], OVER_MEDIUM: medium_speed(s, freight)}


def setting(limit: float, s: Settings) -> tuple[float, float]:
    """The spreads at which a contact closes and opens, set for `limit` (m/s) on a new wheel."""
    closes, opens = map(Flyweights(s).spread, (limit, limit + s["contact_allowance"]))
    if not 0 < closes < opens < 1:
        raise InputError(
            f"equipment: the flyweights are against a stop at {show(limit, 'mph')}. "
            "Change that limit, or spring_inner and spring_outer."
        )
    return closes, opens


class SpeedController:
    """It opens each of its contacts at the instant when the weights reach that setting."""

    def __init__(self, train: Train, circuit: Circuit) -> None:
        self._train, self._circuit, s = train, circuit, train.settings
        speeds = limits(s, train.consist.freight)
        self._spreads = {name: setting(limit, s) for name, limit in speeds.items()}
        self._states = [(0.0, FlyweightState(Flyweights(s, s["wheel_wear"])))]
        catalogue = {
            "controller drive": ("broken",),
            "controller spring": ("broken",),
            "flyweights": ("stuck",),
        }
        train.faults.add(Parts(catalogue, ["controller drive", "controller spring"]), self._damage)

    def _spread(self, speed: float) -> float:
        return self._states[-1][1].spread(speed)

    def opened(self) -> set[str]:
        """The contacts that the present speed holds open."""
        spread = self._spread(self._train.speed)
        return {name for name, (_, opens) in self._spreads.items() if spread >= opens}

    def start(self) -> None:
        self._thresholds = {name: Threshold(self._train.motion) for name in self._spreads}
        self._arm_all()

    def _arm_all(self) -> None:
        for name in self._spreads:
            self._arm(name)

    def _arm(self, name: str) -> None:
        (closes, opens), is_open = self._spreads[name], self._circuit.is_up(name)

        def margin(_: float, speed: float) -> float:
            return self._spread(speed) - closes if is_open else opens - self._spread(speed)

        self._thresholds[name].until(margin, partial(self._throw, name, not is_open))

    def _throw(self, name: str, is_open: bool) -> None:
        self._circuit.set(name, is_open)
        self._arm(name)

    def _damage(self, part: str, fault: str) -> None:
        state = self._states[-1][1]
        if part == "controller spring":
            state = state._replace(slack=True)
        elif state.held is None:
            state = state._replace(held=state.spread(self._train.speed) * (part == "flyweights"))
        if part == "controller drive":
            state = state._replace(driven=False)
        self._states.append((self._train.clock.now, state))
        self._arm_all()

    def traces(self, speed: Trace) -> Named:
        """The weights and their spring, which follow from the train's `speed`."""
        for name, read, unit in (
            ("controller drive/speed", FlyweightState.rotation, "rpm"),
            ("flyweights/spread", FlyweightState.spread, "%"),
            ("flyweights/radius", FlyweightState.radius, "in"),
            ("controller spring/force", FlyweightState.spring_force, "lb"),
        ):
            values = partial(self._values, read, speed)
            yield name, Trace.of(values, partial(self._times, speed), unit)

    def _times(self, speed: Trace) -> Vector:
        jumps = [max(time - lead, 0.0) for time, _ in self._states[1:] for lead in (0.0, INSTANT)]
        return np.union1d(speed.times, jumps)

    def _values(
        self, read: Callable[[FlyweightState, float], float], speed: Trace, times: Vector
    ) -> list[float]:
        speeds = zip(times.tolist(), speed.si.sample(times).tolist(), strict=True)
        return [read(at(self._states, time), each) for time, each in speeds]

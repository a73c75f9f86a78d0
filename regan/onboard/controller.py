"""The centrifugal speed controller: flyweights, a spring, and the two contacts that they open."""

from collections.abc import Callable
from functools import partial
from typing import NamedTuple

import numpy as np

from railway import Circuit, InputError, Settings, Trace, show
from railway.core.events import at
from railway.core.faults import Parts
from railway.core.trace import INSTANT, Named
from railway.core.units import Vector
from regan.flyweights import Flyweights
from regan.names import OVER_LOW, OVER_MEDIUM
from regan.onboard.mounting import Mounting, Watch
from regan.parameters import medium_speed

_CREEP = 0.05  # m/s: enough to throw out weights that no spring holds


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


def spreads(s: Settings, freight: bool) -> dict[str, tuple[float, float]]:
    """The spreads at which each of the two contacts closes and opens."""
    found = {}
    for lever, name in ((OVER_LOW, "low"), (OVER_MEDIUM, "freight" if freight else "passenger")):
        found[lever] = closes, opens = s[f"{name}_contact_closes"], s[f"{name}_contact_opens"]
        if not (closes > 0 and max(closes, opens) < 1):
            raise InputError(
                "equipment: the flyweights are against a stop at "
                f"{show(limits(s, freight)[lever], 'mph')}. Change that limit, or spring_inner "
                "and spring_outer."
            )
        if opens <= closes:
            raise InputError(
                f"equipment: make {name}_contact_opens more than {name}_contact_closes."
            )
    return found


class CentrifugalController:
    """It opens each of its contacts at the instant when the weights reach that setting.

    `speed` gives that of the wheel's rim (m/s). A `freight` engine has the lower medium speed.
    """

    def __init__(
        self, mounting: Mounting, circuit: Circuit, freight: bool, speed: Callable[[], float]
    ) -> None:
        self._clock, self._circuit, self._speed = mounting.clock, circuit, speed
        s = mounting.settings
        self._spreads = spreads(s, freight)
        self._states = [(0.0, FlyweightState(Flyweights(s, s["wheel_wear"])))]
        catalogue = {
            "controller drive": ("broken",),
            "controller spring": ("broken",),
            "flyweights": ("stuck",),
        }
        inferred = ["controller drive", "controller spring"]
        mounting.faults.add(Parts(catalogue, inferred), self._damage)

    def _spread(self, speed: float) -> float:
        return self._states[-1][1].spread(speed)

    def opened(self) -> set[str]:
        """The contacts that the present speed holds open."""
        spread = self._spread(self._speed())
        return {name for name, (_, opens) in self._spreads.items() if spread >= opens}

    def start(self, watch: Callable[[], Watch]) -> None:
        """Follow the speed from now on, with a new `watch` for each contact."""
        self._thresholds = {name: watch() for name in self._spreads}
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
            state = state._replace(held=state.spread(self._speed()) * (part == "flyweights"))
        if part == "controller drive":
            state = state._replace(driven=False)
        self._states.append((self._clock.now, state))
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

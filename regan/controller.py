"""The centrifugal speed controller: flyweights, a spring, and the two contacts that they open."""

from functools import partial
from typing import NamedTuple

from railway.circuits.live import Circuit
from railway.core.errors import InputError
from railway.core.faults import Parts
from railway.core.parameters import Settings
from railway.core.units import GRAVITY, show
from railway.train.motion.crossings import Threshold
from railway.train.train import Train
from regan.circuit import OVER_LOW, OVER_MEDIUM
from regan.parameters import medium_speed

_CREEP = 0.05  # m/s: enough to throw out weights that no spring holds


class Flyweights:
    """They stand where the spring's pull, which grows with their radius r, equals m ω² r."""

    def __init__(self, s: Settings, wear: float = 0.0) -> None:
        self._inner = s["flyweight_inner"]
        self._stroke = s["flyweight_outer"] - self._inner
        self._preload, self._rise = s["spring_inner"], s["spring_outer"] - s["spring_inner"]
        if min(self._stroke, self._rise, s["wheel_diameter"] - wear) <= 0:
            raise InputError(
                "equipment: make flyweight_outer more than flyweight_inner, spring_outer more "
                "than spring_inner, and wheel_diameter more than wheel_wear."
            )
        self._whirl = s["flyweight"] / GRAVITY * (2 / (s["wheel_diameter"] - wear)) ** 2

    def spread(self, speed: float) -> float:
        """At `speed` (m/s): 0 at rest, and 1 at the stops."""
        pull = self._whirl * speed**2  # N for each metre of radius
        excess, stiffness = pull * self._inner - self._preload, self._rise - pull * self._stroke
        return 0.0 if excess <= 0 else 1.0 if excess >= stiffness else excess / stiffness


class State(NamedTuple):
    """The flyweights, with any damage: `held` at one spread, or with their spring `slack`."""

    flyweights: Flyweights
    held: float | None = None
    slack: bool = False

    def spread(self, speed: float) -> float:
        if self.held is not None:
            return self.held
        return min(abs(speed) / _CREEP, 1.0) if self.slack else self.flyweights.spread(speed)


def setting(limit: float, s: Settings) -> tuple[float, float]:
    """The spreads at which a contact closes and opens, set for `limit` (m/s) on a new wheel."""
    closes, opens = map(Flyweights(s).spread, (limit, limit + s["contact_allowance"]))
    if not 0 < closes < opens < 1:
        raise InputError(
            f"equipment: the flyweights are against a stop at {show(limit, 'mph')}. "
            "Change that limit, or spring_inner and spring_outer."
        )
    return closes, opens


class Controller:
    def __init__(self, train: Train, circuit: Circuit) -> None:
        self._train, self._circuit, s = train, circuit, train.settings
        self.limits = {
            OVER_LOW: s["low_speed"],
            OVER_MEDIUM: medium_speed(s, train.consist.freight),
        }
        self.settings = {name: setting(limit, s) for name, limit in self.limits.items()}
        self.states = [(0.0, State(Flyweights(s, s["wheel_wear"])))]
        catalogue = {
            "controller drive": ("broken",),
            "controller spring": ("broken",),
            "flyweights": ("stuck",),
        }
        train.faults.add(Parts(catalogue, ["controller drive", "controller spring"]), self._damage)

    def _spread(self, speed: float) -> float:
        return self.states[-1][1].spread(speed)

    def opened(self) -> set[str]:
        """The contacts that the present speed holds open."""
        spread = self._spread(self._train.speed)
        return {name for name, (_, opens) in self.settings.items() if spread >= opens}

    def start(self) -> None:
        self._watches = {name: Threshold(self._train.motion) for name in self.settings}
        self._watch_all()

    def _watch_all(self) -> None:
        for name in self.settings:
            self._watch(name)

    def _watch(self, name: str) -> None:
        (closes, opens), is_open = self.settings[name], self._circuit.is_up(name)

        def margin(_: float, speed: float) -> float:
            return self._spread(speed) - closes if is_open else opens - self._spread(speed)

        self._watches[name].until(margin, partial(self._throw, name, not is_open))

    def _throw(self, name: str, is_open: bool) -> None:
        self._circuit.set(name, is_open)
        self._watch(name)

    def _damage(self, part: str, fault: str) -> None:
        state = self.states[-1][1]
        if part == "controller spring":
            state = state._replace(slack=True)
        elif state.held is None:
            state = state._replace(held=state.spread(self._train.speed) * (part == "flyweights"))
        self.states.append((self._train.clock.now, state))
        self._watch_all()

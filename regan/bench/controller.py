"""The speed controller, with its wheel turned by hand."""

from collections.abc import Callable, Iterable, Mapping
from functools import partial
from typing import Any

import numpy as np
from scipy.optimize import brentq

from railway import Circuit, InputError, Plate, Timer, Trace, Traces, show
from railway.bench.law import Axis, Law
from railway.circuits.netlist import is_closed
from railway.circuits.solver import Solver
from railway.core.clock import Callback, Clock
from railway.core.errors import place
from railway.core.units import GRAVITY, MPH, POUND_FORCE, quantity
from railway.train.consist import make_consist
from regan.bench.base import ReganMachine, part_of
from regan.drawings.bench import controller_plate
from regan.flyweights import Flyweights
from regan.names import OVER_LOW, OVER_MEDIUM
from regan.onboard.circuit import locomotive_netlist
from regan.onboard.controller import CentrifugalController, spreads

FASTEST = 200  # mph


class _Wheel:
    """Its rim's speed runs straight between `speeds` (m/s) at `times` (s)."""

    def __init__(self, clock: Clock) -> None:
        self.clock, self.times, self.speeds = clock, [0.0], [0.0]
        self.on_change: list[Callback] = []

    def speed(self, time: float | None = None) -> float:
        when = self.clock.now if time is None else time
        return float(np.interp(when, self.times[-2:], self.speeds[-2:]))

    def change(self, speed: float, lasts: float) -> None:
        self.times += [self.clock.now, self.clock.now + lasts]
        self.speeds += [self.speeds[-1], speed]
        for callback in self.on_change:
            callback()

    def trace(self) -> Trace:
        """With instants enough to draw what the weights do."""
        steps = np.linspace(self.times[:-1], self.times[1:], 41).ravel()
        times = np.unique([0.0, *steps, self.clock.now])
        return Trace.through(lambda: (times, np.interp(times, self.times, self.speeds)), "mph")


class _Watch:
    """It acts at the instant when the wheel's speed leaves no margin."""

    def __init__(self, wheel: _Wheel) -> None:
        self._wheel, self._timer = wheel, Timer(wheel.clock)
        wheel.on_change.append(self._arm)

    def until(self, margin: Callable[[float, float], float], action: Callback) -> None:
        self._margin, self._action = margin, action
        self._arm()

    def _left(self, time: float) -> float:
        """Less a rounding error, so that a contact closes at its very limit."""
        return self._margin(0.0, self._wheel.speed(time)) - 1e-12

    def _arm(self) -> None:
        now, end = self._wheel.clock.now, self._wheel.times[-1]
        self._timer.cancel()
        if self._left(now) <= 0:
            self._timer.at(now, self._action)
        elif self._left(end) <= 0:
            self._timer.at(brentq(self._left, now, end, xtol=1e-12), self._action)


class SpeedController(ReganMachine):
    """The speed controller, whose flyweights open a contact at each of two speeds.

    The Commission's order calls it centrifugal, with contacts set for the railway's speeds. The
    weights, their spring and their drive are ours, and they are always in balance. The `consist`
    decides only whether it is set for a passenger or a freight train.

    >>> controller = SpeedController()
    >>> controller.run_at("35 mph")
    >>> controller.open_contacts
    ('low',)
    >>> heavier = SpeedController(flyweight="2.2 lbf")
    >>> heavier.run_at("35 mph")
    >>> heavier.open_contacts
    ('low', 'medium')
    """

    _KEYS = (
        "reading", "medium_passenger", "medium_freight", "low_speed", "wheel_*", "flyweight*",
        "spring_*", "contact_allowance", "*_contact_closes", "*_contact_opens",
    )  # fmt: skip
    _SCOPE = ("wheel/speed", "flyweights/radius", "* contact/position")

    def __init__(
        self, *, consist: str | Mapping[str, object] = "passenger-1925", **equipment: object
    ) -> None:
        with place("consist"):
            self._consist, self._freight = consist, make_consist(consist, {}).freight
        super().__init__(**equipment)

    def _set_up(self) -> None:
        whole = locomotive_netlist(self._settings)
        self._contacts = [*whole.contacts_of(OVER_LOW), *whole.contacts_of(OVER_MEDIUM)]
        self._circuit = circuit = Circuit(Solver(part_of(whole, self._contacts)), self._clock)
        circuit.settle()
        self._wheel = wheel = _Wheel(self._clock)
        self._controller = CentrifugalController(self._stand(), circuit, self._freight, wheel.speed)
        self._controller.start(partial(_Watch, wheel))
        self._faults.add({c.name: whole.catalogue[c.name] for c in self._contacts}, circuit.fault)
        self._was, circuit.on_change = self.open_contacts, self._tell

    def _tell(self) -> None:
        was, self._was = self._was, self.open_contacts
        for name in sorted({*was} ^ {*self._was}):
            moves = "closes" if name in was else "opens"
            self._say(f"The {name} contact {moves}, at {self.speed:.2f} mph.")

    def run_at(self, speed: str | float, time: str | float = "10 s") -> None:
        """Bring the wheel evenly to `speed` (mph), in some `time` (s), and keep it there."""
        fast = quantity("speed", speed, "mph", 0, FASTEST)
        lasts = quantity("time", time, "s", 0.01, 86400)
        self._say(f"The wheel is brought to {show(fast, 'mph')}.")
        self._wheel.change(fast, lasts)
        self._run(lasts)

    @property
    def speed(self) -> float:
        """Of the wheel's rim, in mph."""
        return self._wheel.speed() / MPH

    @property
    def radius(self) -> float:
        """How far the weights stand from the spindle, in inches."""
        return self.traces["flyweights/radius"].last

    @property
    def open_contacts(self) -> tuple[str, ...]:
        """Which of "low" and "medium" are open."""
        now = self._circuit.condition
        return tuple(c.name.split()[0] for c in self._contacts if not is_closed(c, now))

    def _traces(self) -> Iterable[tuple[str, Trace]]:
        yield "wheel/speed", (speed := self._wheel.trace())
        yield from self._controller.traces(speed)
        yield from (each for each in self._circuit.traces() if each[0].endswith("/position"))

    def _state(self) -> str:
        opened = " and ".join(self.open_contacts) or "no contact"
        return f"{self.speed:.4g} mph, weights at {self.radius:.2f} in, {opened} open"

    def _draw(self, traces: Traces, duration: float) -> Plate:
        return controller_plate(self._settings, self._freight, traces, duration)

    def _laws(self) -> Mapping[str, Callable[[], Law]]:
        return {"balance": self._balance, "opening speed": self._opening_speed}

    def _values(self) -> dict[str, float]:
        s = self._settings
        values = {"W": s["flyweight"], "g": GRAVITY, "D": s["wheel_diameter"] - s["wheel_wear"]}
        values |= {"r_0": s["flyweight_inner"], "r_1": s["flyweight_outer"]}
        return values | {"F_0": s["spring_inner"], "F_1": s["spring_outer"]}

    def _run_up(self, speed: float, **changes: object) -> Traces:
        """The traces of a sound twin that is brought to `speed` (mph)."""
        equipment: dict[str, Any] = self._equipment() | changes
        twin = SpeedController(consist=self._consist, **equipment)
        twin.run_at(speed)
        return twin.traces

    def _balance(self) -> Law:
        from regan.bench import laws

        traces = self._run_up(60)
        speed, radius = traces["wheel/speed"].si, traces["flyweights/radius"].si
        axes = (
            Axis("Speed", "mph", speed.values),
            Axis("Flyweights' radius", "in", radius.sample(speed.times)),
        )
        return Law(
            "The flyweights balance their spring", laws.balance(), "v", self._values(), *axes
        )

    def _opening_speed(self) -> Law:
        """Of the medium contact, against the weights."""
        from regan.bench import laws

        s, values, found = self._settings, self._values(), {}
        values["r"] = Flyweights(s).radius(spreads(s, self._freight)[OVER_MEDIUM][1])
        for weight in values.pop("W") * np.linspace(0.5, 2, 7):
            traces = self._run_up(FASTEST, flyweight=weight / POUND_FORCE)
            for time in traces["medium contact/position"].when("open"):
                found[weight] = traces["wheel/speed"].si.at(time)
        if not found:
            raise InputError(f"the medium contact does not open below {FASTEST} mph.")
        axes = Axis("Flyweights", "lbf", [*found]), Axis("It opens at", "mph", [*found.values()])
        return Law("Where the medium contact opens", laws.opening_speed(), "W", values, *axes)

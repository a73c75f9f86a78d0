"""The centrifugal governor, with the auxiliary that checks it, turned by hand."""

from collections.abc import Callable, Iterable, Mapping

import numpy as np

from railway import InputError, Plate, Trace, Traces, show
from railway.bench.law import Axis, Law
from railway.core.units import GRAVITY, MPH, quantity
from union.bench.base import UnionMachine, one_of
from union.bench.hand import Hand
from union.drawings.bench_air import governor_plate
from union.onboard import governor
from union.onboard.governor import Governors
from union.wayside.design import limits_of

GOVERNOR_KEYS = ("governor_*", "low_speed", "medium_speed_[pf]*", "high_speed_*")
PACE = 10 * MPH  # m/s in each second: how fast a hand changes the speed unless told


def turn(hand: Hand, speed: str | float, time: str | float | None) -> tuple[float, float]:
    """Start the wheels toward a `speed` (mph). Returns it (m/s), and the seconds that it takes."""
    pace = quantity("speed", speed, "mph", 0, 200)
    usual = abs(pace - hand.motion.speed) / PACE
    takes = usual if time is None else quantity("time", time, "s", 0, 86400)
    hand.motion.turn(pace, takes)
    return pace, takes


class Governor(UnionMachine):
    """The centrifugal governor, which opens a port at each speed limit.

    The bulletin gives the limits, their change for freight service, and an auxiliary governor as a
    check. The weights, spring, spindle and ports are ours, and so is the check's 5 mph.

    >>> governor = Governor(speeds=3)
    >>> governor.run_at("50 mph")
    >>> governor.open_ports
    ('L', 'M')
    >>> heavy = Governor(governor_weights="8 lbf")
    >>> heavy.run_at("12 mph")
    >>> round(heavy.reading), heavy.open_ports, heavy.tripped
    (24, ('L',), True)
    """

    _KEYS = GOVERNOR_KEYS
    _SCOPE = ("train/speed", "*governor/speed", "governor/open ports", "check valve/position")

    def __init__(self, *, speeds: int = 2, **equipment: object) -> None:
        super().__init__(speeds, "passenger-1925", equipment)

    def _set_up(self) -> None:
        super()._set_up()
        self._hand = Hand(self._clock, self._settings, self._consist, self._say)
        self._limits = [(0.0, limits_of(self._settings, self._consist, self._design.three_speed))]
        self._governors = Governors(self._hand, self._limits[0][1], self._moved)
        self._governors.start()
        self._was = self.open_ports, self.tripped
        self._faults.add(governor.PARTS, self._governors.fault)

    def _moved(self) -> None:
        (ports, tripped), speed = self._was, show(self._hand.motion.speed, "mph", 1)
        self._was = self.open_ports, self.tripped
        for port in sorted({*ports} ^ {*self.open_ports}, key="LMH".index):
            self._say(f"At {speed} the {port} port {'shuts' if port in ports else 'opens'}.")
        if self.tripped != tripped:
            told = "the governors disagree, and the check valve trips"
            self._say(f"At {speed} {told if self.tripped else 'the check valve resets'}.")

    def run_at(self, speed: str | float, time: str | float | None = None) -> None:
        """Bring the wheels evenly to a `speed` (mph), in a `time` (s) or by 10 mph a second."""
        pace, takes = turn(self._hand, speed, time)
        self._say(f"The wheels are brought to {show(pace, 'mph')}.")
        self._run(takes)

    def set_for(self, service: str) -> None:
        """Set the high and medium speeds for "passenger" or "freight" service."""
        one_of("service", service, ("passenger", "freight"))
        if not self._design.three_speed:
            raise InputError("two speeds have one limit for all trains. Make it with speeds=3.")
        self._limits.append((self.time, limits_of(self._settings, self._consist, True, service)))
        self._say(f"The governor is set for {service} service.")
        self._governors.set_ports(self._limits[-1][1])
        self._run(0.0)

    @property
    def reading(self) -> float:
        """The mph for which its spindle stands."""
        return self._governors.shows(self._hand.motion.speed) / MPH

    @property
    def open_ports(self) -> tuple[str, ...]:
        """Which of "L", "M" and "H" are open, since their limits are exceeded."""
        limits, letters = self._limits[-1][1], self._design.lights[::-1]
        return tuple(each for each in letters if self._governors.over(limits.under(each)))

    @property
    def tripped(self) -> bool:
        """Whether the two governors have disagreed. On an engine, that applies the brakes."""
        return self._governors.tripped

    def _state(self) -> str:
        ports = f"open at {', '.join(self.open_ports)}" if self.open_ports else "all ports shut"
        return f"{self.reading:.1f} mph, {ports}" + ", and the check tripped" * self.tripped

    def _traces(self) -> Iterable[tuple[str, Trace]]:
        yield "train/speed", self._hand.trace("train/speed")
        yield from self._governors.traces()

    def _draw(self, traces: Traces, duration: float) -> Plate:
        return governor_plate(self._shown(traces, duration, 700, 400), self._limits)

    def _laws(self) -> Mapping[str, Callable[[], Law]]:
        return {"balance": self._balance}

    def _balance(self) -> Law:
        from union.derivations import derive_governor

        s, twin, (force, travel) = self._settings, self._twin(), derive_governor()
        twin.run_at(80)
        speeds, rise = (twin.traces[each].si for each in ("train/speed", "governor/travel"))
        values = {"m": s["governor_weights"] / GRAVITY, "r": s["governor_radius"]}
        values |= {"n": s["governor_gearing"], "D": s["governor_wheel"]}
        values["k"] = s["governor_spring"] / s["governor_travel"]
        times = np.linspace(0, twin.time, 17)
        axes = Axis("Speed", "mph", speeds.sample(times)), Axis("Travel", "in", rise.sample(times))
        balance = travel.xreplace({each: force for each in travel.free_symbols if each.name == "F"})
        return Law("The weights against the spring", balance, "v", values, *axes)

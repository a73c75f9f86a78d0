"""The electro-pneumatic valve, its exhaust control valve and capacity chamber, and the cocks.

The order says what they do; the passages between them are inferred. Main reservoir air comes by
cock 3 to the shoes, and from there, past the magnet's pin valve, to a piston that holds the main
valve in its running position. When that air is lost the main valve goes over. It cuts off the
brake valve's supply, and lets a control reservoir expand into the empty capacity chamber. The
exhaust control valve then vents the pipe until it is down to the pressure of the two.
"""

from typing import NamedTuple

from railway.core.clock import Callback
from railway.core.faults import Parts
from railway.core.parameters import Settings
from railway.core.units import ATMOSPHERE, show
from railway.train.train import Train

DEVICE = "EPV"
IN_SERVICE = frozenset({1, 3})  # the cocks that are open
_FAULTS = {
    "main valve": ("stuck",),
    "exhaust control valve": ("stuck",),
    "magnet exhaust": ("blocked",),
    "shoe port": ("blocked",),
    "shoe pipe": ("burst",),
    "capacity chamber": ("leaking", "flooded"),
    "control reservoir": ("leaking",),
    **{f"cock {number}": ("stuck",) for number in (1, 2, 3)},
}
_INFERRED = ("magnet exhaust", "shoe pipe", "control reservoir")


def expanded(pressure: float, ratio: float) -> float:
    """The gauge pressure (Pa) of a reservoir, once opened to an empty one `ratio` as large."""
    return (pressure + ATMOSPHERE + ratio * ATMOSPHERE) / (1 + ratio) - ATMOSPHERE


def reduction(pressure: float, s: Settings) -> float:
    """How far (Pa) a sound valve draws down a pipe that was charged to `pressure`."""
    return pressure - expanded(pressure, s["chamber_ratio"])


class State(NamedTuple):
    """`control` and `chamber` are gauge pressures (Pa)."""

    cocks: frozenset[int]
    shoe_air: bool
    over: bool  # the main valve is in its application position
    control: float
    chamber: float
    drawing: bool = False  # the exhaust control valve is free to vent the pipe

    @property
    def supplied(self) -> bool:
        """Whether main reservoir air reaches the engineman's brake valve."""
        return 2 in self.cocks or (1 in self.cocks and not self.over)


class Valve:
    def __init__(self, train: Train) -> None:
        self._train = train
        self.states = [(0.0, State(IN_SERVICE, True, False, train.consist.pipe_pressure, 0.0))]
        self._cocks = IN_SERVICE
        self._faults: set[tuple[str, str]] = set()
        self._inputs = (True, False, False)
        self._charge = train.consist.pipe_pressure
        self._drawn: float | None = None  # the reduction (Pa) that it now holds the pipe to
        self.why = "valve without current"  # the magnet has no current, in words for the record
        self.on_change: Callback = lambda: None
        train.faults.add(Parts(_FAULTS, _INFERRED), self._damage)

    @property
    def state(self) -> State:
        return self.states[-1][1]

    def reachable(self, cocks: frozenset[int]) -> frozenset[int]:
        """The cocks that are open after a man has tried to open just these."""
        stuck = {n for n in (1, 2, 3) if (f"cock {n}", "stuck") in self._faults}
        return (cocks - stuck) | (self._cocks & stuck)

    def turn(self, cocks: frozenset[int]) -> None:
        self._cocks = cocks
        self._settle()

    def work(self, magnet: bool, port_open: bool, stem_broken: bool) -> None:
        port_open &= not magnet  # the shut pin valve lies between it and the piston
        if (magnet, port_open, stem_broken) != self._inputs:
            self._inputs = (magnet, port_open, stem_broken)
            self._settle()

    def _damage(self, part: str, fault: str) -> None:
        self._faults.add((part, fault))
        self._settle()

    def _settle(self) -> None:
        (magnet, port_open, stem_broken), faults = self._inputs, self._faults
        shoe_air = 3 in self._cocks and not stem_broken and ("shoe pipe", "burst") not in faults
        way_out = ("magnet exhaust", "blocked") not in faults or (
            port_open and ("shoe port", "blocked") not in faults
        )
        # With the magnet down and no way out, the piston stays as it is.
        over = not shoe_air or (not magnet and (way_out or self.state.over))
        if ("main valve", "stuck") in faults:
            over = self.state.over
        if over and not self.state.over:
            self._charge = self._pipe_charge()
        drawing = over and 1 in self._cocks and ("exhaust control valve", "stuck") not in faults
        state = State(self._cocks, shoe_air, over, *self._pressures(over), drawing)
        if state != self.state:
            self.states.append((self._train.clock.now, state))
        self._work_pipe(state)
        self.on_change()

    def _pipe_charge(self) -> float:
        """The control reservoir charges as a car's does, and a check valve keeps its air in."""
        brake = self._train.brake
        if brake.feeding:
            return float(brake.air(self._train.clock.now).auxiliary[0])
        fed = max((i for i, wave in enumerate(brake.waves) if wave.kind == "charge"), default=0)
        return float(brake.waves[fed + 1].found.auxiliary[0])

    def _pressures(self, over: bool) -> tuple[float, float]:
        if not over:
            return self._train.consist.pipe_pressure, 0.0
        if any(fault == "leaking" for _, fault in self._faults):
            return 0.0, 0.0
        flooded = ("capacity chamber", "flooded") in self._faults
        both = expanded(self._charge, 0.0 if flooded else self._train.settings["chamber_ratio"])
        return both, both

    def _work_pipe(self, state: State) -> None:
        train, was = self._train, self._drawn
        fall = self._charge - state.control if state.drawing else 0.0
        self._drawn = drawn = fall if fall > 1 else None if state.supplied else 0.0
        if drawn == was:
            return
        if drawn is None:
            cause = "valve energised" if 1 in state.cocks else "device cut out"
            caption = "Main reservoir air reaches the brake valve: the brakes can now be released."
            train.permit_release(DEVICE, cause, caption)
        elif drawn and not was:
            cause = self.why if state.shoe_air else "no air at the shoe"
            caption = (
                f"The valve {'' if state.supplied else 'cuts off the main reservoir, and '}vents "
                f"the pipe from {show(self._charge, 'psi', 0)} to {show(state.control, 'psi', 0)}. "
                f"The cause: {cause}."
            )
            train.apply_brakes(DEVICE, drawn, cause, caption)
        elif drawn:
            train.brake.open_vent(DEVICE, drawn)
        else:
            train.note("supply-cut-off", "", "No air now reaches the brake valve, and none vents.")
            train.brake.open_vent(DEVICE, 0.0)

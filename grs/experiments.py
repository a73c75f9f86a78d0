"""The locomotive's equipment on a bench, with one inductor drawn past it at a steady speed.

A speed is text with a unit, or mph, and `equipment` takes the keys of a scenario's [equipment].
"""

import math
from collections.abc import Callable
from typing import Any

from grs.names import ENERGISED, GAP
from grs.onboard.circuit import locomotive_netlist
from grs.onboard.passing import Passing, named_inductor
from grs.parameters import PARAMETERS
from grs.wayside.inductors import reach
from railway import Settings, TransientCircuit
from railway.circuits.solver import Solver
from railway.core.clock import Clock
from railway.core.overrides import bench_settings
from railway.core.parameters import Defaults
from railway.core.roots import bisect
from railway.core.units import INCH, MPH, quantity

SLOWEST = 0.01 * MPH


def _speed(written: str | float) -> float:
    return quantity("speed", written, "mph", SLOWEST / MPH, 1000)


def _pass_over(speed: float, inductor: str, s: Settings) -> TransientCircuit:
    circuit = TransientCircuit(Solver(locomotive_netlist(s), GAP), Clock(), ENERGISED)
    circuit.settle()
    Passing(circuit, s).draw_past(*named_inductor(inductor, s), speed)
    circuit.clock.run(circuit.clock.now + 1)
    return circuit


def settings(defaults: Defaults | None = None, **equipment: object) -> Settings:
    """The system's own, for the bench."""
    return Settings(PARAMETERS, equipment, defaults=defaults)


def trips(s: Settings, speed: float, inductor: str = "open") -> bool:
    """Whether the EPV opens, at `speed` (m/s) and with the lever left alone."""
    return not _pass_over(speed, inductor, s).is_up("EPV")


def pulse(
    speed: str | float, inductor: str = "open", **equipment: object
) -> dict[str, list[float]]:
    """R1's current (mA) against the receiver's place (in), over an `inductor` or a plate."""
    rate, span = _speed(speed), reach(s := bench_settings(PARAMETERS, equipment))
    circuit = _pass_over(rate, inductor, s)
    circuit.clock.run(max(circuit.clock.now, 3 * span / rate))
    amps = dict(circuit.traces())["R1/current"].between(0, 3 * span / rate)
    return {
        "Receiver past the inductor's centre (in)": ((amps.times * rate - span) / INCH).tolist(),
        "Current in R1 (mA)": (1e3 * amps.values).tolist(),
    }


def limit(works: Callable[[float], bool], good: float, bad: float) -> float:
    """The last value from `good` toward `bad` that works, to 0.2%; NaN if `good` does not."""
    if not works(good):
        return math.nan
    if works(bad):
        return bad
    return math.exp(bisect(lambda x: works(math.exp(x)), math.log(good), math.log(bad), 0.002))


def least_speed(s: Settings, inductor: str = "open") -> float:
    """As `lowest_speed`, in m/s."""
    return limit(lambda speed: trips(s, speed, inductor), 30 * MPH, SLOWEST)


def greatest_gap(s: Settings, speed: float) -> float:
    """As `widest_gap` (in), at a `speed` in m/s."""
    return limit(lambda gap: trips(s.with_overrides({"air_gap": f"{gap} in"}), speed), 0.5, 24)


def lowest_speed(inductor: str = "open", **equipment: object) -> float:
    """The least speed (mph) at which the inductor applies the brakes; NaN if 30 mph does not."""
    return least_speed(bench_settings(PARAMETERS, equipment), inductor) / MPH


def widest_gap(speed: str | float, **equipment: object) -> float:
    """The widest gap (in) across which an open inductor applies the brakes; NaN if none does."""
    return greatest_gap(bench_settings(PARAMETERS, equipment), _speed(speed))


def timing_derivation() -> tuple[Any, ...]:
    """The time element in sympy: its balance of currents, voltage, time and capacitance."""
    from grs.derivations import derive

    return tuple(derive())

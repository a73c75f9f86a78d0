"""The locomotive's equipment on a bench, with one inductor drawn past it at a steady speed.

Quantities are text with units, and `equipment` takes the keys of a scenario's [equipment].
"""

import math
from collections.abc import Callable, Mapping
from typing import Any

from grs.circuit import ENERGISED, GAP, INDUCTOR, locomotive_netlist
from grs.inductors import plate_ohms, reach
from grs.parameters import PARAMETERS
from grs.receiver import Passage, peak_permeance
from railway.circuits.live import Solver, TransientCircuit
from railway.core.clock import Clock
from railway.core.errors import unknown
from railway.core.parameters import Settings
from railway.core.units import INCH, MPH, quantity

SLOWEST = 0.01 * MPH


def _speed(written: str) -> float:
    return quantity("speed", written, "mph", SLOWEST / MPH, 1000)


def _pass_over(speed: float, inductor: str, equipment: Mapping[str, object]) -> TransientCircuit:
    s = Settings(PARAMETERS, equipment)
    closed = s["inductor_resistance"] + s["cable_resistance"]
    loops = {"open": math.inf, "closed": closed, "plate": plate_ohms(s)}
    if inductor not in loops:
        raise unknown("inductor", inductor, loops)
    clock = Clock()
    circuit = TransientCircuit(Solver(locomotive_netlist(s), GAP), clock, ENERGISED)
    circuit.settle()
    circuit.set_ohms(INDUCTOR, loops[inductor])
    lasts = 2 * reach(s) / speed
    circuit.sweep(Passage((-reach(s), speed), lasts, peak_permeance(s), reach(s)))
    clock.run(lasts + 1)
    return circuit


def trips(speed: float, inductor: str = "open", **equipment: object) -> bool:
    """Whether the EPV opens, at `speed` (m/s) and with the lever left alone."""
    return not _pass_over(speed, inductor, equipment).is_up("EPV")


def pulse(speed: str, inductor: str = "open", **equipment: object) -> dict[str, list[float]]:
    """R1's current against the receiver's place, over an open or closed inductor or a plate."""
    rate, span = _speed(speed), reach(Settings(PARAMETERS, equipment))
    record = _pass_over(rate, inductor, equipment).record()
    times, amps = record.currents(3 * span / rate)
    return {
        "Receiver past the inductor's centre (in)": ((times * rate - span) / INCH).tolist(),
        "Current in R1 (mA)": (1e3 * amps[:, record.netlist.index["R1"]]).tolist(),
    }


def edge(works: Callable[[float], bool], good: float, bad: float) -> float:
    """The last value from `good` toward `bad` that works, to 0.2%; NaN if `good` does not."""
    if not works(good):
        return math.nan
    if works(bad):
        return bad
    while abs(math.log(good / bad)) > 0.002:
        middle = math.sqrt(good * bad)
        good, bad = (middle, bad) if works(middle) else (good, middle)
    return good


def lowest_speed(inductor: str = "open", **equipment: object) -> float:
    """The least speed (mph) at which the inductor applies the brakes; NaN if 30 mph does not."""
    return edge(lambda speed: trips(speed, inductor, **equipment), 30 * MPH, SLOWEST) / MPH


def widest_gap(speed: str, **equipment: object) -> float:
    """The widest gap (in) across which an open inductor applies the brakes; NaN if none does."""
    rate = _speed(speed)

    def works(gap: float) -> bool:
        changed: dict[str, Any] = equipment | {"air_gap": f"{gap} in"}
        return trips(rate, "open", **changed)

    return edge(works, 0.5, 24)


def timing_derivation() -> tuple[Any, ...]:
    """The time element in sympy: its balance of currents, voltage, time and capacitance."""
    from grs.timing import derive

    return tuple(derive())

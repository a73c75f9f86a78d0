"""Questions about the machines, answered with numbers. `equipment` is as in a scenario."""

import math
from collections.abc import Iterator
from typing import Any

import numpy as np

from railway import InputError
from railway.core.errors import quoted
from railway.core.units import FOOT, INCH, MPH, from_si, quantity
from railway.train.consist import make_consist
from rowell.experiments.bench import (
    CLEAR,
    MOST_AXLES,
    RESTORE,
    SET,
    BenchMove,
    MachineBench,
    settings,
)
from rowell.machines import engine, instrument, limits, power, winding
from rowell.machines.unit import UNITS

EFFECTS = (
    "no instrument raised at danger",
    "speed control lost",
    "false signal, but the train is tripped",
    "stops or slows trains",
    "none seen",
)
# Short springs, so that one which is never wound runs down within the trial.
_SHORT = {"home_cylinder_turns": 4, "distant_cylinder_turns": 3, "selector_cylinder_turns": 2}
_TRIAL = ("west", "west", "east", "east", "west", "east", "west")


def power_budget(**equipment: object) -> list[dict[str, Any]]:
    """For each cylinder: what it holds when full, and what one operation takes from it.

    A signal's operation is its clearing and its return. The selector's is one reversal.
    """
    return [
        {
            "cylinder": each.name,
            "turns": each.turns,
            "torque (lb·ft)": round(each.torque / winding.FOOT_POUND, 1),
            "stored (ft·lb)": round(each.energy / winding.FOOT_POUND),
            "operations held": int(each.turns / turns),
            "axles to an operation": each.per_turn * turns,
        }
        for each, turns in zip(
            winding.springs(settings(equipment | {"wound_at_start": "100 %"})),
            (1, 1, 0.5),
            strict=True,
        )
    ]


def treadle_force(**equipment: object) -> float:
    """The most (lb) with which a wheel must press the treadle, friction and the governors aside."""
    s = settings(equipment | {"wound_at_start": "100 %"})
    torque = sum(each._replace(held=each.held - 1).torque for each in winding.springs(s))
    return from_si(winding.on_treadle(s, torque), "lbf")


def endurance(axles: int, **equipment: object) -> dict[str, float]:
    """How many trains of so many axles get each board, before it first fails to clear.

    Infinite if they wind as much as they spend.
    """
    if isinstance(axles, bool) or not isinstance(axles, int) or not 0 <= axles <= MOST_AXLES:
        raise InputError(f"axles: {quoted(axles)} is not a whole number from 0 to {MOST_AXLES}.")
    bench, served = MachineBench(settings(equipment)), dict.fromkeys(UNITS[:2], math.inf)
    seen: set[winding.Springs] = set()
    while bench.machine.springs not in seen and served["home"] == math.inf:
        seen.add(bench.machine.springs)
        bars = bench.do(CLEAR).machine.state.selector
        for board in served:
            if not bars.bar(f"west {board}"):
                served[board] = min(served[board], len(seen) - 1)
        bench.do(RESTORE, BenchMove(wheels=axles))
    return served


def trip_speeds(consist: str = "passenger-1910", **equipment: object) -> dict[str, float]:
    """The speeds (mph) above which an engine is tripped at caution, and even at clear.

    Above the third, "scraper", the crest has not sprung back when the plates reach it.
    """
    s = settings(equipment)
    setback = engine.setback(s, make_consist(consist, {}))
    races = {aspect: limits.race(s, setback, aspect) / MPH for aspect in ("caution", "clear")}
    return races | {"scraper": limits.scraper(s) / MPH}


def rebound(speed: str | float, **equipment: object) -> dict[str, list[float]]:
    """A raised instrument's crest, against the scraper's place. A bare `speed` is in mph."""
    rate = quantity("speed", speed, "mph", 0, 300)
    s = settings(equipment)
    places = np.linspace(-1, 1, 161) * s["instrument_bar_length"]
    heights = [instrument.ridden(s, s["instrument_rise"], x, rate, frozenset()) for x in places]
    return {
        "Scraper past the crest (ft)": (places / FOOT).tolist(),
        "Height of the crest (in)": [height / INCH for height in heights],
    }


def race_derivation() -> Any:
    """The sympy equations behind `trip_speeds`, as a named tuple."""
    from rowell.derivations import derive

    return derive()


def _during(bench: MachineBench, *moves: BenchMove) -> list[power.PowerMachineState]:
    began, before = bench.clock.now, bench.machine.state
    states = bench.do(*moves).machine.history.states
    return [before, *(state for time, state in states if time >= began)]


def _at_danger(bench: MachineBench, way: str) -> Iterator[str]:
    """A train passes danger, and shakes the machine. Its wheels energise only magnet 32."""
    for state in _during(bench, BenchMove("32", wheels=4), BenchMove(off="32")):
        if not power.raised(state) and not power.under_way(state):
            yield EFFECTS[0]
        elif power.aspect(state, way) != "stop":
            yield EFFECTS[2]


def _at_caution(bench: MachineBench, way: str) -> Iterator[str]:
    """Speed control needs a raised instrument, and breaker 41 closed by the distant at danger."""
    states = _during(bench.do(BenchMove("home 24 32")), BenchMove(wheels=8))
    if not power.raised(bench.machine.state) or any(
        f"{way} 41" not in power.breakers(s) for s in states
    ):
        yield EFFECTS[1]


def _passes(bench: MachineBench, way: str, part: str | None) -> Iterator[str]:
    """A train gets a clear signal, and passes. `part` fails while the signal is clear."""
    order = bench.machine.state.instruments[:: 1 if way == "west" else -1]
    bench.do(CLEAR)
    if part:
        bench.machine.fail(part)
    held = power.aspect(bench.do(BenchMove()).machine.state, way) != "clear"
    if power.aspect(bench.machine.state, "east" if way == "west" else "west") != "stop":
        yield EFFECTS[2]  # the instrument that is up for this train is the other's near one
    held |= not power.raised(bench.machine.state).isdisjoint(order[:-1])
    bench.do(RESTORE)
    # As in the circuit, magnet 24 lets go only once the home shaft has left its clear place.
    bench.do(BenchMove(off="24" * ("cocked" not in power.breakers(bench.machine.state))))
    if held or order[-1] in power.raised(bench.machine.state):
        yield EFFECTS[3]
    bench.do(BenchMove(wheels=20), BenchMove(off="32"))


def _effects(equipment: dict[str, object], part: str, at_clear: bool) -> Iterator[str]:
    bench = MachineBench(settings(_SHORT | equipment))
    if not at_clear:
        bench.machine.fail(part)
    # An east-bound part is at clear only for an east-bound train.
    first = _TRIAL.index("east" if part.startswith("east") else "west")
    for number, way in enumerate(_TRIAL):
        yield from _at_danger(bench.do(SET[way]), way)
        yield from _at_caution(bench, way)
        yield from _passes(bench, way, part if at_clear and number == first else None)


def breakages(**equipment: object) -> dict[str, str]:
    """The worst of EFFECTS that each part of a location has, when it fails at danger or at clear.

    Seven trains then come, from both directions. The magnets are worked by hand, with no circuit,
    and no race is run.
    """
    parts = power.at_rest(settings(equipment)).parts()
    return {
        f"{part} {how}": min(
            {*_effects(equipment, part, False), *_effects(equipment, part, True), EFFECTS[-1]},
            key=EFFECTS.index,
        )
        for part, how in parts.items()
    }

"""A division's day, timed beside SUMO: `division.py`, or `division.py SYSTEM` for a profile."""

import cProfile
import gc
import os
import pstats
import statistics
import subprocess
import sys
import tempfile
import time
from collections.abc import Callable
from pathlib import Path

import tomli_w
from day import Day

import trainstop
from trainstop import registry

SYSTEMS = ("grs", "regan", "union-two-speed", "union-three-speed", "rowell")
HELD = Day(slow_mph=30)
LARGER = {"ten times the trains": Day(trains=300), "ten times the line": Day(1650, 1180)}


def forget() -> None:
    """Empty every cache of ours. Only pint's table of units stays, as an import would."""
    for name, module in list(sys.modules.items()):
        if name.partition(".")[0] in ("railway", *registry.packages()):
            for key, value in vars(module).items():
                if hasattr(value, "cache_clear") and key != "_registry":
                    value.cache_clear()
    gc.collect()


def warm(day: Day, system: str) -> float:
    """Seconds to check the scenario and run it."""
    table = day.scenario(system)
    forget()
    start = time.perf_counter()
    run = trainstop.run(trainstop.Scenario(table))
    took = time.perf_counter() - start
    kinds = list(run.events.kind)
    if kinds.count("left-line") != day.trains or "automatic-application" in kinds:
        raise SystemExit(f"Under {system}, not every train got through unhindered.")
    return took


def process(*words: str) -> tuple[float, float]:
    """The seconds, and the peak memory (MB), of one `trainstop` command."""
    start = time.perf_counter()
    child = subprocess.Popen([sys.executable, "-m", "trainstop", *words], stdout=subprocess.DEVNULL)
    _, status, usage = os.wait4(child.pid, 0)
    if status:
        raise SystemExit(f"trainstop {' '.join(words)} failed.")
    return time.perf_counter() - start, usage.ru_maxrss / 1000


def whole(day: Day, system: str) -> tuple[float, float]:
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder, "day.toml")
        path.write_text(tomli_w.dumps(day.scenario(system)), encoding="utf-8")
        return process("run", str(path), "--json")


def median(measure: Callable[[], float], repeats: int) -> float:
    return statistics.median(measure() for _ in range(repeats))


def compare() -> None:
    import peer

    # First, while this process is small: a child's peak memory starts from its parent's.
    wholes = {system: sorted(whole(Day(), system) for _ in range(5))[2] for system in SYSTEMS}
    larger = {(s, name): whole(day, s)[1] for s in SYSTEMS for name, day in LARGER.items()}
    print(f"trainstop --help: {median(lambda: process('--help')[0], 9):.2f} s")
    coarse = median(lambda: peer.seconds(Day(), 1), 5)
    fine = median(lambda: peer.seconds(HELD, 0.1), 3)
    print(f"SUMO: {coarse:.2f} s at a 1 s step; with trains held, {fine:.1f} s at a 0.1 s step")
    for system, (took, memory) in wholes.items():
        warm(Day(3, 2, 1), system)
        day = statistics.median(warm(Day(), system) for _ in range(5))
        held = statistics.median(warm(HELD, system) for _ in range(3))
        print(f"{system}\n  warm: {day:.2f} s, {day / coarse:.2f} of SUMO's")
        print(f"  whole process: {took:.2f} s, {took / coarse:.2f} of SUMO's, in {memory:.0f} MB")
        print(f"  trains held: {held:.1f} s, {held / fine:.2f} of SUMO's")
        for name, large in LARGER.items():
            ratios = warm(large, system) / day, larger[system, name] / memory
            print(f"  {name}: {ratios[0]:.1f} times the time, {ratios[1]:.1f} times the memory")


def profile(system: str, day: Day) -> None:
    warm(Day(3, 2, 1), system)
    scenario = trainstop.Scenario(day.scenario(system))
    with cProfile.Profile() as profiler:
        trainstop.run(scenario)
    pstats.Stats(profiler).sort_stats("tottime").print_stats(30)


if __name__ == "__main__":
    if sys.argv[1:]:
        profile(sys.argv[1], HELD if "held" in sys.argv else Day())
    else:
        compare()

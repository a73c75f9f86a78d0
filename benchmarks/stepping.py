"""What one frame of 1/60 s costs a train simulator that steps each system.

A train whose engineman is asleep runs past a caution, and is braked by its equipment. Times are
this thread's own processor time, so that other work on the machine counts for little. Each case
has a fresh process, so that it pays every cost of first use.
"""

import math
import statistics
import subprocess
import sys
from array import array
from time import thread_time

import trainstop
from trainstop import registry
from trainstop.studies import proving_ground as g

FRAME, FRAMES = 1 / 60, 60 * 330
READS = ("express/train/position", "express/engine/pipe", "express/train/mean cylinder")
LIGHT = "signal 3/signal/aspect"
BRAKING = 0.03  # mph/s for each psi in the cylinders: the caller's own physics


def measure(system: str, imposed: bool) -> str:
    """A row of the table."""
    table = g.table(system, "", [g.train("asleep"), g.standing(g.MID_BLOCK)])
    began = thread_time()
    sim = trainstop.start(trainstop.Scenario(table))
    start, costs, kinds, speed = thread_time() - began, array("d"), set[str](), 60.0
    for frame in range(FRAMES):
        began = thread_time()
        if imposed:
            *_, cylinder = (sim.read(name) for name in READS)
            sim.read(LIGHT)
            speed = max(speed + (0.2 * math.cos(frame / 500) - BRAKING * cylinder) * FRAME, 0.0)
            sim.impose(g.NAME, speed=speed)
        events = sim.step(FRAME)
        costs.append(1e3 * (thread_time() - began))
        kinds.update(event["kind"] for event in events)
    if system != "none" and "automatic-application" not in kinds:
        raise SystemExit(f"{system}: the brakes were never applied, so this is no fair trial.")
    median, high = statistics.median(costs), statistics.quantiles(costs, n=1000)[-1]
    how = "imposed, 4 reads" if imposed else "free"
    return f"| {system} | {how} | {median:.3f} | {high:.2f} | {max(costs):.1f} | {start:.2f} |"


def main() -> None:
    print("| system | speed | median (ms) | 99.9% (ms) | worst (ms) | start (s) |")
    print("| --- | --- | --- | --- | --- | --- |", flush=True)
    for system in registry.systems():
        for how in ("free", "imposed"):
            subprocess.run([sys.executable, __file__, system, how], check=True)


if __name__ == "__main__":
    if len(sys.argv) == 3:
        print(measure(sys.argv[1], sys.argv[2] == "imposed"))
    else:
        main()

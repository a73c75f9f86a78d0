"""Questions about a machine that its traces answer. They serve for a run or a bench."""

import math

from railway import Traces
from rowell.machines.instrument import SIDES


def state_of(traces: Traces, name: str, time: float = math.inf) -> str:
    """The state of the trace of this name at `time` (s), or else at the end."""
    return traces[name].state(min(time, traces.end))


def has_failed(traces: Traces, part: str, time: float = math.inf) -> bool:
    """Whether a part has failed by `time` (s), or else by the end."""
    return f"{part}/fault" in traces and state_of(traces, f"{part}/fault", time) != "sound"


def instruments(traces: Traces) -> list[str]:
    """The names of the track instruments that a power machine works."""
    return [name for name in SIDES if f"{name}/height" in traces]


def raised(traces: Traces, time: float = math.inf) -> list[str]:
    """The instruments that stand fully up at `time` (s), or else at the end."""
    return [
        name
        for name in instruments(traces)
        if state_of(traces, f"{name} crank/position", time) == "up"
        and not has_failed(traces, f"{name} spring bearing", time)
    ]


def set_off(traces: Traces, part: str) -> list[float]:
    """Each time (s) at which a wheel, shaft or crank left a place of rest."""
    position = traces[f"{part}/position"]  # the odd ones are under way
    return [float(time) for time in position.times[position.values % 2 == 1]]


def strokes(traces: Traces) -> list[float]:
    """Each time (s) at which the rack was worked."""
    return [float(time) for time in traces["rack/strokes"].times[1:]]

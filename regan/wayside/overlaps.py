"""How far each signal's control reaches into the next block.

A ramp stands at its signal, so a train that is tripped there stops beyond it. The overlap is room
for that stop, from the medium speed that the ramp before has enforced.
"""

import numpy as np

from railway import Settings
from railway.core.units import FOOT
from railway.track.line import Line
from railway.train.consist import make_consist
from regan.parameters import medium_speed
from regan.penalty import automatic_stop
from regan.wayside import ramps

DESIGN_TRAINS = ("passenger-1925", "freight-1925")
AHEAD = 3400 * FOOT  # the grade is judged over the longest overlap that the article mentions


def _needed(line: Line, s: Settings) -> list[float]:
    """Beyond each signal: the longer of the two design trains' stops (m), with the margin."""
    stops = []
    for name in DESIGN_TRAINS:
        consist = make_consist(name, s.overrides, s.defaults)
        grades = [min(line.grades_between(x - consist.length, x + AHEAD)) for x in line.signals]
        speed = medium_speed(s, consist.freight) + s["contact_allowance"]
        stops.append(automatic_stop(consist, s).distance(speed, grades))
    return list((np.max(stops, axis=0) * (1 + s["braking_margin"])).tolist())


def lengths(line: Line, s: Settings) -> tuple[float, ...]:
    """The overlap (m) that lies beyond each signal. It holds the signal before that one at stop.

    There is none at a home signal, and none is longer than the block that it lies in.
    """
    if len(line.signals) < 2:
        return (0.0,) * len(line.signals)
    fixed = [s["overlap_length"]] * len(line.signals)
    wanted = fixed if s.choice("overlap_rule") == "fixed" else _needed(line, s)
    blocks = np.diff([*line.signals, line.length]).tolist()
    without = ramps.homes(line, s) | {0}
    pairs = enumerate(zip(wanted, blocks, strict=True))
    return tuple(0.0 if i in without else min(pair) for i, pair in pairs)

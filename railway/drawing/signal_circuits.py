"""Where a block signal's track circuit, line circuit and lamps lie on the page."""

from collections.abc import Mapping
from itertools import pairwise

import numpy as np

from railway.circuits.layout import Layout, Spot, row
from railway.drawing.plate import Plate
from railway.drawing.schematic import Schematic
from railway.track.signals import SignalRecord

_MOVERS = {"ahead": "", "train": "", "switch": "switch", "HD polar": "HD polar"}

# The signal stands at the left, and the far end of its block at the right.
TRACK = Layout(
    {
        "track battery": Spot([(360, 130), (500, 130), (500, 60), (470, 60)], (500, 95), ""),
        "rail": row(60, 470, 420, 360, "rails"),
        "ballast": Spot([(360, 60), (360, 130)], (360, 95)),
        "wheels": Spot([(190, 60), (190, 98), (290, 98), (290, 130)], (240, 98), "wheels"),
        "TR": Spot([(190, 60), (30, 60), (30, 130), (290, 130)], (80, 130)),
    },
    [[(190, 60), (360, 60)], [(290, 130), (360, 130)]],
    movers=_MOVERS,
)
LINE = Layout(
    {
        "line battery": Spot([(440, 170), (500, 170), (500, 50), (420, 50)], (500, 110), ""),
        "pole changer 1": row(50, 420, 380, 330, ""),
        "pole changer 3": Spot([(440, 170), (440, 90), (330, 90), (330, 50)], (380, 90), ""),
        "pole changer 4": Spot([(330, 170), (330, 130), (420, 130), (420, 50)], (380, 130), ""),
        "pole changer 2": row(170, 330, 380, 440, ""),
        "line": row(50, 330, 275, 220, "line wire"),
        "switch controller": row(50, 220, 170, 120, ""),
        "TR front": row(50, 120, 75, 30, ""),
        "HD": Spot([(30, 50), (30, 170), (330, 170)], (80, 170)),
    },
    [],
    movers=_MOVERS,
)
LAMPS = Layout(
    {
        "local battery": Spot([(380, 170), (30, 170), (30, 130)], (70, 170), ""),
        "HD back": row(130, 30, 80, 250, ""),
        "HD front": row(50, 30, 80, 130, ""),
        "HD normal": row(50, 130, 190, 250, ""),
        "HD reverse": Spot([(130, 50), (130, 90), (250, 90)], (190, 90), ""),
        "green lamp": row(50, 250, 310, 380),
        "yellow lamp": row(90, 250, 310, 380),
        "red lamp": row(130, 250, 310, 380),
    },
    [[(30, 50), (30, 130)], [(380, y) for y in (50, 90, 130, 170)]],
    movers=_MOVERS,
)


_REMARKS = {
    ("train", True): "Wheels enter the block, and short-circuit the track relay TR.",
    ("train", False): "The last wheels leave the block.",
    ("TR", False): "TR drops, and opens the line circuit.",
    ("TR", True): "TR picks up, and closes the line circuit.",
    ("HD", False): "The line relay HD drops: the signal goes to stop.",
    ("HD", True): "The line relay HD picks up: the signal comes off.",
    ("ahead", False): "The next signal goes to stop, and its pole changer reverses the line.",
    ("ahead", True): "The next signal comes off, and its pole changer sets the line to normal.",
    ("HD polar", False): "HD's polar armature goes to reverse, for yellow.",
    ("HD polar", True): "HD's polar armature goes to normal, for green.",
}


Remarks = Mapping[tuple[str, bool], str]  # for a lever or an armature, going up or down


def remarks(signal: SignalRecord, own: Remarks | None = None) -> list[tuple[float, str]]:
    """A caption for each thing that moves in a signal's circuit. A head may have its `own`."""
    told, known = [], {**_REMARKS, **(own or {})}
    for (_, was), (time, now) in pairwise(signal.conditions):
        for name in sorted((was.up ^ now.up) - {"switch"}):  # a switch has an event of its own
            plain = f"{name[0].upper()}{name[1:]} {'picks up' if name in now.up else 'drops'}."
            told.append((time, known.get((name, name in now.up), plain)))
    return told


def schematic(
    plate: Plate, signal: SignalRecord, end: float, own: Remarks | None = None
) -> Schematic:
    """A signal's currents hold steady from each change in its circuit to the next."""
    solver, history = signal.solver, signal.conditions
    plate.remarks += remarks(signal, own)
    amps = np.array([list(solver.steady(condition).values()) for _, condition in history])
    times = np.repeat([*(time for time, _ in history), end], 2)[1:-1]
    return Schematic(plate, solver.netlist, history, times, np.repeat(amps, 2, axis=0))

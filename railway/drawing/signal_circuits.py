"""A block signal's track circuit, line circuit and lamps, drawn and told."""

from collections.abc import Mapping

from railway.circuits.layout import Layout
from railway.circuits.traces import position_of
from railway.drawing.plate import Plate
from railway.drawing.schematic import Schematic
from railway.simulation.record import SignalRecord
from railway.track import signal_circuit

_MOVERS = {"ahead": "", "train in block": "", "switch": "switch", "HD polar": "HD polar"}
TRACK = Layout(signal_circuit.TRACK, movers=_MOVERS)
LINE = Layout(signal_circuit.LINE, movers=_MOVERS)
HEAD = Layout(signal_circuit.HEAD, movers=_MOVERS)

_REMARKS = {
    ("train in block", True): "Wheels enter the block, and short-circuit the track relay TR.",
    ("train in block", False): "The last wheels leave the block.",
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


def moves(signal: SignalRecord) -> list[tuple[float, str, bool]]:
    """The time (s) and name of each armature or lever that moves, and whether it goes up."""
    netlist = signal.netlist
    found = (
        (time, name, bool(up))
        for name in netlist.movers
        for trace in [signal.traces[position_of(netlist, name)]]
        for time, up in zip(trace.times[1:].tolist(), trace.values[1:], strict=True)
    )
    return sorted(found, key=lambda each: each[0])


def remarks(signal: SignalRecord, own: Remarks | None = None) -> list[tuple[float, str]]:
    """A time (s) and a caption for each move in a signal's circuit. A head may have its `own`."""
    known = {**_REMARKS, **(own or {})}
    return [
        (
            time,
            known.get((name, up), f"{name[0].upper()}{name[1:]} {'picks up' if up else 'drops'}."),
        )
        for time, name, up in moves(signal)
        if name != "switch"  # which has an event of its own
    ]


def schematic(plate: Plate, signal: SignalRecord, own: Remarks | None = None) -> Schematic:
    """A signal's circuit, ready to draw. Its moves are added to the plate's captions."""
    plate.remarks += remarks(signal, own)
    return Schematic(plate, signal.netlist, signal.traces)

"""The lamp stop's plate: the usual panels, and its circuit, moved by the run's traces."""

from lampstop.onboard import ladder, netlist
from railway import Plate, Record, Schematic, panel, plain_scene

CREDIT = "An invented system. No railway had it."


def engine_view(record: Record, train: str, signal: int | None) -> Plate:
    """One train. `signal` is for plates of the wayside, and this system has none."""
    scene = plain_scene(record, train, 310, "The invented lamp stop, on the engine", CREDIT)
    s = record.spec.settings
    circuit = Schematic(scene.plate, netlist(s), scene.train.traces).draw_ladder(ladder(s))
    scene.plate.add(panel(6, 390, 1088, 300, "The engine's circuit (invented)", circuit))
    return scene.plate

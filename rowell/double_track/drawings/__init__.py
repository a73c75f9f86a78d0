"""The plates of the plans for a plain line, and the choice of a plate to suit a plan."""

from collections.abc import Collection, Mapping

from railway import InputError, Plate, Record
from railway.drawing.plain import train_view
from railway.drawing.scene import View
from rowell.double_track.drawings.block import block_view
from rowell.double_track.drawings.electric import electric_view
from rowell.double_track.drawings.plate_16 import plate_16_view
from rowell.wiring.parameters import DOUBLE_TRACK, PLANS

# Each view, and the plans that it can show.
_OWN: dict[str, tuple[View, Collection[str]]] = {
    "double-track": (block_view, DOUBLE_TRACK),
    "plate-16": (plate_16_view, ("plate-16",)),
    "electric": (electric_view, (*DOUBLE_TRACK, "plate-16")),
}


def joined(machines: Mapping[str, View], single_track: Mapping[str, View]) -> dict[str, View]:
    """Every view of the system. The first, "plan", is whichever best suits the scenario's."""
    every = {name: (view, ("single-track",)) for name, view in single_track.items()} | _OWN
    every |= {name: (view, PLANS) for name, view in machines.items()}

    def suited(record: Record) -> list[str]:
        s = record.spec.settings
        names = [name for name, (_, plans) in every.items() if s.choice("plan") in plans]
        return [name for name in names if name != "electric" or s.choice("road") == "electric"]

    def guarded(name: str) -> View:
        def view(record: Record, train: str, signal: int | None) -> Plate:
            if name not in (names := suited(record)):
                s = record.spec.settings
                raise InputError(
                    f"the view {name!r} does not apply to the {s.choice('plan')} plan on "
                    f"{'an' if s.choice('road') == 'electric' else 'a'} {s.choice('road')} road. "
                    f"Choose from: {', '.join(names)}."
                )
            return every[name][0](record, train, signal)

        return view

    def plan(record: Record, train: str, signal: int | None) -> Plate:
        if not record.signals:
            return train_view(record, train, signal)
        return every[suited(record)[0]][0](record, train, signal)

    return {"plan": plan} | {name: guarded(name) for name in every}

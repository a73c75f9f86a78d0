"""What the three plates share: a signal's circuit at work, its captions, and its lock circuits."""

from collections.abc import Collection
from xml.etree.ElementTree import Element

import numpy as np

from railway import InputError, Record, Scene, Schematic
from railway.circuits.layout import Layout
from railway.circuits.spots import Point
from railway.drawing.svg import at, circle, group, text
from rowell import captions
from rowell.double_track.captions import circuit_remarks
from rowell.drawings import parts
from rowell.drawings.channels import MachineChannels
from rowell.wiring.choice import wiring_of
from rowell.wiring.spots import SUPPLY

CREDIT = (
    "A reconstruction, not to scale. Heavy wires carry current. Solid wires follow Morgan's words; "
    "dashed ones are inferred."
)


def chosen(record: Record, train: str, signal: int | None) -> int:
    """The signal asked for, or else the one that tripped the train, or the first that it nears."""
    if not record.signals:
        raise InputError("this view does not apply to a line that has no signals.")
    if signal is not None:
        return signal
    places = np.array([each.position for each in record.signals])
    if trips := record.of_kind("automatic-application", train):
        return int(np.abs(places - trips[0].position).argmin())
    return min(int(np.searchsorted(places, record.trains[train].spec.at)), len(places) - 1)


class SignalDrawing:
    """The circuit and machine of the signal of this `number`, from 0, on a plate."""

    def __init__(self, scene: Scene, number: int, close_up: bool = False) -> None:
        spec, self.plate, self.number = scene.record.spec, scene.plate, number
        self.signal = scene.record.signals[number]
        self._wiring = wiring_of(spec.settings)(spec.settings, close_up)
        self.netlist, self.traces = self._wiring.netlist, self.signal.traces
        self.sections = [each for each in self._wiring.sections(spec.line) if each.signal == number]
        # A two-phase relay is shown with the part of its current that turns it.
        turning = {
            f"{relay.name}/current": self.traces[f"{relay.name}/turning current"]
            for relay in self.netlist.relays
            if relay.polar
        }
        self.shown = {**self.traces, **turning}
        self.circuit = Schematic(self.plate, self.netlist, self.shown)
        self.channels = MachineChannels(self.plate, self.traces, spec.settings)

    def has(self, branch: str) -> bool:
        return branch in self.netlist.index

    def draw(self, panel: str) -> Element:
        """The branches whose spots are on `panel`. Their labels already say what works them."""
        return self.circuit.draw(Layout(panel, movers=dict.fromkeys(self.netlist.movers, "")))

    def tell(self, only: Collection[str] = (), prefix: str = "") -> None:
        """Caption everything, or `only` what befalls those sections."""
        told = list(circuit_remarks(self.signal, self._wiring.solver(), only))
        if not only:
            told += captions.remarks(self.traces, "signals")
        self.plate.remarks += [(time, prefix + words) for time, words in told]

    def show_at(self) -> None:
        """A still is of the moment before the train reaches the signal, or is tripped by it."""
        falls = self.signal.aspect.when("stop")
        self.plate.still = max(falls[0] - 1.2, 0.0) if falls else None


def terminal(point: Point, name: str, side: int) -> Element:
    """Of the local supply. Its name goes to the left for a `side` of -1."""
    return at(*point, circle(0, 0, 3, "ink blank"), text(12 * side, 4, name, "wire"))


def magnet(drawing: SignalDrawing, name: str) -> Element:
    """A magnet between B and N, behind contacts in parallel: 230 px wide."""
    return group(drawing.draw(name), terminal((10, 0), "B", -1), terminal((205, 0), "N", 1))


def cocking(drawing: SignalDrawing) -> list[Element]:
    """The local circuits of magnets 24 and 32, if the instrument is single."""
    return [magnet(drawing, name) for name in ("magnet 24", "magnet 32") if drawing.has(name)]


def local_supply(drawing: SignalDrawing) -> Element:
    """100 px wide."""
    return group(drawing.draw(SUPPLY), terminal((10, 0), "N", -1), terminal((80, 0), "B", 1))


def break_mark(drawing: SignalDrawing, section: str) -> Element:
    """A cross, once a rail of the section is broken."""
    faults = (drawing.traces.get(f"{section} rail {number}/fault") for number in (1, 2))
    breaks = [t for each in faults if each for t, state in each.changes if "open" in state]
    if not breaks:
        return group()
    return drawing.plate.when(
        drawing.plate.time, round(min(breaks), 6), parts.cross(), until=np.inf
    )

"""What the three plates share: a signal's circuit at work, its captions, and its lock circuits."""

from collections.abc import Collection, Iterator, Mapping, Sequence
from itertools import pairwise
from xml.etree.ElementTree import Element

import numpy as np

from railway.circuits import explain
from railway.circuits.layout import Layout
from railway.circuits.netlist import Contact
from railway.circuits.spots import Point, Spot
from railway.core.errors import InputError
from railway.drawing.scene import Scene
from railway.drawing.schematic import Schematic
from railway.drawing.svg import at, circle, group, path, text
from railway.simulation.record import Record, SignalRecord
from rowell import captions
from rowell.drawings.channels import MachineChannels
from rowell.wayside.installation import scheme
from rowell.wiring.base import TrackSection

CREDIT = (
    "A reconstruction, not to scale. Heavy wires carry current. Solid wires follow Morgan's words; "
    "dashed ones are inferred."
)
_NAMES = {
    "H": "the home relay H",
    "J": "the distant relay J",
    "M1": "the home lock M1",
    "M2": "the distant lock M2",
    "east call": "the east-bound relay",
}
_BREAKERS = {
    "west R": "Breaker R",
    "west 41": "Breaker 41",
    "cocked": "The home shaft's breaker",
    "west XX": "The west-bound pair of special contacts",
    "east XX": "The east-bound pair of special contacts",
    "called": "A back point in the rear",
}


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


def sections(record: Record, number: int) -> list[TrackSection]:
    every = scheme(record.spec.settings).sections(record.spec.line)
    return [each for each in every if each.signal == number]


class Worked:
    """One signal's circuit and machine, on a plate."""

    def __init__(self, scene: Scene, number: int) -> None:
        record, self.plate, self.number = scene.record, scene.plate, number
        self.signal = record.signals[number]
        solver, history = self.signal.solver, self.signal.conditions
        self.netlist, self.sections = solver.netlist, sections(record, number)
        amps = np.array([list(solver.steady(condition).values()) for _, condition in history])
        times = np.repeat([*(time for time, _ in history), record.spec.duration], 2)[1:-1]
        self.circuit = Schematic(self.plate, self.netlist, history, times, amps.repeat(2, axis=0))
        self.motion = MachineChannels(self.plate, record.wayside[number])
        self._movers = {b.worked_by: "" for b in self.netlist.branches if isinstance(b, Contact)}

    def has(self, branch: str) -> bool:
        return branch in self.netlist.index

    def draw(self, spots: Mapping[str, Spot]) -> Element:
        return self.circuit.draw(Layout(spots, [], movers=self._movers))

    def tell(self, only: Collection[str] = (), prefix: str = "") -> None:
        """Caption everything, or `only` what befalls those sections."""
        told = list(_remarks(self.signal, only))
        if not only:
            told += captions.remarks(self.motion.record, "signals")
        self.plate.remarks += [(time, prefix + words) for time, words in told]

    def show_at(self) -> None:
        """A still is of the moment before the train reaches the signal, or is tripped by it."""
        aspects = self.signal.aspects
        falls = [time for (_, was), (time, now) in pairwise(aspects) if now == "stop" != was]
        self.plate.still = max(falls[0] - 1.2, 0.0) if falls else None


def _remarks(signal: SignalRecord, only: Collection[str]) -> Iterator[tuple[float, str]]:
    solver = signal.solver
    relays = {relay.name for relay in solver.netlist.relays}
    names = {name: f"relay {name}" for name in relays if "magnet" not in name} | _NAMES
    for (_, was), (time, now) in pairwise(signal.conditions):
        for motion in sorted(was.up ^ now.up):
            rises, section = motion in now.up, motion.removeprefix("train in ")
            if only and section not in only:
                continue
            result = explain.consequences(solver, was, motion, names)
            if motion in relays:
                name = names.get(motion, motion)
                words = f"{name[0].upper()}{name[1:]} {'picks up' if rises else 'drops'}."
            elif section != motion:
                words = f"{'Wheels enter' if rises else 'The last wheels leave'} section {section}."
            elif motion in _BREAKERS and (result or motion != "cocked"):
                words = f"{_BREAKERS[motion]} {'closes' if rises else 'opens'}."
            elif motion.startswith("next ") and result:
                contact = motion.removeprefix("next ").removesuffix(" closed")
                words = (
                    f"A contact of the next signal's {contact} {'closes' if rises else 'opens'}."
                )
            else:
                continue
            yield time, f"{words} {result}".strip()


def rung(y: float, start: float, end: float, labels: Mapping[str, str]) -> dict[str, Spot]:
    """Parts in series, evenly spaced from `start` to `end` (px). Each branch has its label."""
    edges = pairwise(np.linspace(start, end, len(labels) + 1).round(1).tolist())
    return {
        name: Spot([(a, y), (b, y)], ((a + b) / 2, y), label)
        for (name, label), (a, b) in zip(labels.items(), edges, strict=True)
    }


def beside(y: float, start: float, end: float, drop: float, label: str) -> Spot:
    """A part in parallel with that from `start` to `end`, and `drop` px below it."""
    route = [(start, y), (start, y + drop), (end, y + drop), (end, y)]
    return Spot(route, ((start + end) / 2, y + drop), label)


def terminal(point: Point, name: str, side: int) -> Element:
    """Of the local supply. Its name goes to the left for a `side` of -1."""
    return at(*point, circle(0, 0, 3, "ink blank"), text(12 * side, 4, name, "wire"))


def magnet(worked: Worked, name: str, label: str, contacts: Mapping[str, str]) -> Element:
    """A magnet between B and N, behind contacts in parallel: 230 px wide."""
    spots = {name: Spot([(80, 0), (205, 0)], (112, 0), label)}
    for i, (contact, words) in enumerate(contacts.items()):
        spots[contact] = (
            beside(0, 10, 80, 38 * i, words) if i else Spot([(10, 0), (80, 0)], (45, 0), words)
        )
    return group(worked.draw(spots), terminal((10, 0), "B", -1), terminal((205, 0), "N", 1))


def cocking(worked: Worked, home: str, under: Sequence[str]) -> list[Element]:
    """The local circuits of magnets 24 and 32, if the instrument is single."""
    if not worked.has("magnet 24"):
        return []
    backs = {f"{name} back": f"{name} back" for name in under}
    return [
        magnet(worked, "magnet 24", "24", {f"{home} to 24": home, "shaft breaker": "shaft"}),
        magnet(worked, "magnet 32", "32", {f"{home} to 32": home} | backs),
    ]


def local_supply(worked: Worked) -> Element:
    """100 px wide."""
    electric = worked.has("signal secondary")
    name, label = ("signal secondary", "transformer") if electric else ("local battery", "battery")
    spot = Spot([(10, 0), (80, 0)], (45, 0), label)
    return group(worked.draw({name: spot}), terminal((10, 0), "N", -1), terminal((80, 0), "B", 1))


def break_mark(worked: Worked, section: str) -> Element:
    """A cross, while a rail of the section is broken."""
    rails = {(f"{section} rail {number}", "open") for number in (1, 2)}
    broken = worked.circuit.state(lambda condition: not rails.isdisjoint(condition.faults))
    return worked.plate.when(broken, 1, path("M-7 -7 L7 7 M-7 7 L7 -7", "fault"))

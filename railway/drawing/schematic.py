"""A netlist drawn at work: wires that carry current are heavy, and contacts and armatures move."""

from collections.abc import Callable, Sequence
from itertools import pairwise
from xml.etree.ElementTree import Element

import numpy as np

from railway.circuits import netlist as parts
from railway.circuits.layout import Layout, Share, Spot, bus_lengths, check, junctions
from railway.circuits.netlist import Branch, Condition, Netlist
from railway.circuits.steady import Vector
from railway.drawing.plate import Plate
from railway.drawing.svg import Point, at, box, circle, group, line, path, text

FLOWING = 1e-4  # A: a wire with less is drawn dead
_CROSS = "M-8 -8 L8 8 M-8 8 L8 -8"
_PLAIN: dict[type[Branch], tuple[float, str]] = {  # half the width, and the outline
    parts.Resistor: (18, "M-18 0 l3 -5 l6 10 l6 -10 l6 10 l6 -10 l6 10 l3 -5"),
    parts.Coil: (20, "M-20 0" + " a5 7 0 0 1 10 0" * 4),
    parts.Capacitor: (3, "M-3 -9 v18 M3 -9 v18"),
    parts.Lamp: (11, "M-11 0 a11 11 0 0 1 22 0 a11 11 0 0 1 -22 0 h5 q6 -14 12 0 h5"),
    parts.Source: (9, "M-9 -4 v8 M-3 -10 v20 M3 -4 v8 M9 -10 v20"),
}
_GENERATOR = (11, "M-11 0 a11 11 0 0 1 22 0 a11 11 0 0 1 -22 0 M-5 -2.5 h10 M-5 2.5 h10")


class Schematic:
    """`amps[i]` holds every branch's current at `times[i]`, and is linear in between."""

    def __init__(
        self,
        plate: Plate,
        netlist: Netlist,
        conditions: Sequence[tuple[float, Condition]],
        times: Vector,
        amps: Vector,
    ) -> None:
        self.plate, self._netlist, self._conditions = plate, netlist, conditions
        self.times, self._amps = times, amps

    def current(self, share: Share) -> Vector:
        columns = (sign * self._amps[:, self._netlist.index[name]] for name, sign in share.items())
        return sum(columns, np.zeros(len(self.times)))

    def milliamps(self, branch: str, digits: int = 1) -> int:
        return self.plate.smooth(self.times, 1e3 * self.current({branch: 1}), digits)

    def state(self, test: Callable[[Condition], bool]) -> int:
        return self.plate.steps((time, test(condition)) for time, condition in self._conditions)

    def is_up(self, name: str) -> int:
        return self.state(lambda condition: name in condition.up)

    def _flowing(self, share: Share) -> int:
        flowing = np.abs(self.current(share)) > FLOWING
        changes = np.flatnonzero(np.diff(flowing, prepend=not flowing[0]))
        return self.plate.steps(zip(self.times[changes], flowing[changes], strict=True))

    def draw(self, layout: Layout) -> Element:
        netlist = self._netlist
        check(netlist, layout)
        drawn = [(b, layout.spots[b.name]) for b in netlist.branches if b.name in layout.spots]
        wires = [self._wire([a, b], share) for a, b, share in bus_lengths(netlist, layout)]
        wires += [self._wire(spot.route, {branch.name: 1}) for branch, spot in drawn]
        dots = (circle(x, y, 2.8, "solid") for x, y in junctions(netlist, layout))
        symbols = (
            at(*spot.centre, self._symbol(b, spot, layout)) for b, spot in drawn if not spot.plain
        )
        labels = (
            at(x, y, text(0, 0, wire, "wire"), self._fault_mark(f"wire {wire}"))
            for wire, (x, y) in layout.wire_labels.items()
        )
        return group(*wires, *dots, *symbols, *labels)

    def _wire(self, route: Sequence[Point], share: Share) -> Element:
        dashes = " dashed" * self._netlist.inferred.issuperset(share)
        live = self.plate.when(self._flowing(share), 1, line(route, f"live{dashes}"))
        return group(line(route, f"ink{dashes}"), live)

    def _fault_mark(self, part: str) -> Element:
        def faulty(condition: Condition) -> bool:
            return any(name == part for name, _ in condition.faults)

        if not self._conditions or not faulty(self._conditions[-1][1]):
            return group()
        return self.plate.when(self.state(faulty), 1, path(_CROSS, "fault"))

    def _symbol(self, branch: Branch, spot: Spot, layout: Layout) -> Element:
        label = branch.name if spot.label is None else spot.label
        relays = [relay for relay in self._netlist.relays if relay.name == branch.name]
        if isinstance(branch, parts.Contact):
            made = self._contact(
                branch, label, layout.movers.get(branch.worked_by, branch.worked_by)
            )
        elif relays:
            made = self._relay(relays[0], label)
        else:
            made = self._plain(branch, spot, label)
        return group(made, self._fault_mark(branch.name))

    def _plain(self, branch: Branch, spot: Spot, label: str) -> Element:
        half, outline = _GENERATOR if branch.name == "generator" else _PLAIN[type(branch)]
        x, y = spot.centre
        a, b = next(
            (a, b) for a, b in pairwise(spot.route)
            if min(a[0], b[0]) <= x <= max(a[0], b[0]) and min(a[1], b[1]) <= y <= max(a[1], b[1])
        )  # fmt: skip
        upright, backward = a[0] == b[0], b < a
        turn = 90 * upright + 180 * (backward and isinstance(branch, parts.Source))
        live = self.plate.when(self._flowing({branch.name: 1}), 1, path(outline, "live"))
        body = at(
            0, 0, box(-half, -3, 2 * half, 6, "blank"), path(outline), live, then=f"rotate({turn})"
        )
        return group(body, text(14, 4, label, "left") if upright else text(0, -15, label))

    def _contact(self, contact: parts.Contact, label: str, mover: str) -> Element:
        closed = self.state(lambda condition: parts.is_closed(contact, condition))
        blade = self.plate.moved("turn", closed, line([(0, 0), (24, 0)], "heavy"), gain=-30, zero=1)
        return group(
            box(-12, -3, 24, 6, "blank"),
            at(-12, 0, blade),
            circle(-12, 0, 2.8, "ink solid"),
            circle(12, 0, 2.8, "ink blank"),
            text(-2 * bool(mover), -8, label, "name right" if mover else "name"),
            text(2 if label else 0, -8, mover, "note left" if label else "note"),
        )

    def _relay(self, relay: parts.Relay, label: str) -> Element:
        plate, up = self.plate, self.is_up(relay.name)
        half, digits = max(20, 5 + 4 * len(label)), int(relay.pick_up < 0.005)
        armature = plate.moved(
            "turn", up, line([(0, 0), (2 * half, 0)], "heavy"), gain=-260 / half, zero=1
        )
        reading = text(half + 5, -6, style="small left")
        return group(
            box(-half, -11, 2 * half, 22, "ink blank", 2),
            plate.when(up, 1, box(-half, -11, 2 * half, 22, "heavy shade", 2)),
            text(0, 5, label, "name"),
            at(-half, 15, armature),
            plate.number(self.milliamps(relay.coil, digits), reading, " mA", digits=digits),
            plate.words(up, text(half + 5, 16, style="note left"), ("down", "up")),
        )

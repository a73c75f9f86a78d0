"""The line from siding A to beyond siding B: one column to a section, whatever its length."""

import math
from collections.abc import Iterator, Sequence
from itertools import pairwise
from xml.etree.ElementTree import Element

import numpy as np

from railway import sampling
from railway.circuits.spots import Point
from railway.core.events import at as in_force
from railway.drawing.svg import at, box, element, group, line, path, shortened, text
from railway.simulation.record import Record, TrainRecord
from railway.track.line import Siding
from rowell.drawings import symbols
from rowell.drawings.motion import Motion
from rowell.machines.instrument import SIDES
from rowell.single_track import plan
from rowell.single_track.drawings.circuit import relay
from rowell.single_track.drawings.trace import Trace
from rowell.single_track.plan import MAIN
from rowell.single_track.record import PlanRecord

ABOVE, BELOW = 112, 130  # px that it takes, about the main line at y = 0
SIDING = -34.0
_MAGNETS = {r.e: "E" for r in plan.REVERSING.values()} | {r.a: "A" for r in plan.REVERSING.values()}
_LIES = ("main", "ajar", "siding")


class Strip:
    """The middle of section i is at x = i * `column` (px)."""

    def __init__(self, record: Record, trace: Trace, column: float) -> None:
        self._record, self._trace, self._plate, self._column = record, trace, trace.plate, column
        self._wayside: PlanRecord = record.wayside
        self._joints = [0.0, *self._wayside.survey.joints[1:-1], record.spec.line.length]
        self._edges = [(i - 0.5) * column for i in range(len(MAIN) + 1)]
        self._sidings = dict(zip(plan.BESIDE, record.spec.line.sidings, strict=True))

    def draw(self) -> Element:
        left, right = self._edges[0], self._edges[-1]
        return group(
            text(left, -ABOVE + 14, "← EAST", "title left"),
            text(right, -ABOVE + 14, "WEST →", "title right"),
            line([(left, 0), (right, 0)], "heavy"),
            *self._side_tracks(),
            *(box(x - 2.5, -2.5, 5, 5, "ink blank") for x in self._edges[1:-1]),
            *(self._signal(number) for number in range(1, 6)),
            *self._relays(),
            *self._unset_relays(),
            *(self._train(name, train) for name, train in self._record.trains.items()),
        )

    def _x(self, position: float) -> float:
        return float(np.interp(position, self._joints, self._edges))

    def _corners(self, siding: Siding) -> list[Point]:
        places = (siding.start, *siding.clear, siding.end)
        corners = zip(places, (0.0, SIDING, SIDING, 0.0), strict=True)
        found = [(self._x(position), y) for position, y in corners if math.isfinite(position)]
        return found if math.isfinite(siding.start) else [(self._edges[0], SIDING), *found]

    def _side_tracks(self) -> Iterator[Element]:
        for name, siding in self._sidings.items():
            corners = self._corners(siding)
            middle = sum(x for x, y in corners if y) / 2
            yield line(corners, "heavy")
            yield from (box(x - 2.5, y - 2.5, 5, 5, "ink blank") for x, y in corners[1:] if y)
            yield text(middle - 4, SIDING - 31, name, "note right")
            yield at(middle + 16, SIDING - 35, self._relay(name))
        for switch, section in plan.SWITCHES.items():
            lie = self._plate.steps((t, _LIES.index(v)) for t, v in self._wayside.switches[switch])
            x = MAIN.index(section) * self._column
            yield self._plate.words(lie, text(x, 98, style="small"), _LIES)
            yield text(x, 85, switch, "name")

    def _signal(self, number: int) -> Element:
        motion = Motion(self._plate, self._wayside.locations[number - 1])
        reach, parts = self._column / 2, [text(0, -ABOVE + 14, f"Signal {number}", "name")]
        for way, heading in plan.HEADINGS.items():
            size = f"scale({-0.72 * heading} 0.72)"
            parts.append(at(-heading * 8, -14, symbols.signal(motion, way), then=size))
            side = "right" if heading > 0 else "left"
            parts.append(symbols.aspect(motion, way, -heading * 5, -ABOVE + 28, f"small {side}"))
        for name, side_ in SIDES.items():
            x = side_ * (reach + 13)
            parts += [at(x, 14, symbols.instrument(motion, name, 11, 9)), text(x, 28, name, "note")]
        return at(plan.Face(number, "west").cell * self._column, 0, *parts)

    def _relay(self, section: str) -> Element:
        name = plan.RELAY[section]
        return relay(self._trace, name, _MAGNETS.get(name, name), 30)

    def _relays(self) -> Iterator[Element]:
        column = self._column
        for i, section in enumerate(MAIN):
            yield at(i * column, 59, self._relay(section))
            yield text(i * column, 43, section, "name")
        for name, pair in plan.PAIRS.items():
            x = sum(map(MAIN.index, pair)) / 2 * column
            yield path(f"M{x - column / 2} 72 v5 h{column} v-5", "thin")
            closed = self._trace.up(plan.REVERSING[name].xx)
            yield self._plate.words(closed, text(x, 92, style="name"), (name, f"{name}: XX"))

    def _unset_relays(self) -> Iterator[Element]:
        centre = self._edges[MAIN.index("k")]
        for way, each in plan.UNSET.items():
            heading = plan.HEADINGS[way]
            label = text(centre - heading * 14, 119, style="name " + ("left", "right")[heading > 0])
            words = (f"Relay {each.name} UNSET, for the {way}-bound", f"Relay {each.name} set")
            yield self._plate.words(self._trace.up(each.b), label, words)

    def _train(self, name: str, train: TrainRecord) -> Element:
        plate, heading = self._plate, train.spec.heading
        if not math.isfinite(train.appeared):
            return group()
        times = self._times(train)
        ends = np.array([train.spec.extent(train.position(time)) for time in times])
        low, high = (np.interp(ends[:, i], self._joints, self._edges) for i in (0, 1))
        start, length = plate.smooth(times, low), plate.smooth(times, high - low)
        head = plate.smooth(times, high if heading > 0 else low)

        def body() -> Element:
            cars = plate.moved("width", length, box(0, -10, 1, 8, "freight"))
            pilot = path(f"M0 -2 v-7 l{-6 * heading} -6 h{-6 * heading} v13 Z", "ink solid")
            return group(plate.moved("x", start, cars), plate.moved("x", head, pilot))

        history = self._wayside.sidetracked[name]
        routes = list(dict.fromkeys(taken for _, taken in history))
        route = plate.steps((time, routes.index(taken)) for time, taken in history)
        drawn = (
            plate.when(route, i, *(_along(a, b, body()) for a, b in pairwise(self._route(taken))))
            for i, taken in enumerate(routes)
        )
        corners = {taken: np.array(self._route(taken)).T for taken in routes}
        heights = [
            np.interp(x, xs, ys)
            for time, x in zip(times, high if heading > 0 else low, strict=True)
            for xs, ys in [corners[in_force(history, time)]]
        ]
        tag = self._tag(name, head, plate.smooth(times, heights))
        gone = train.ended + (train.left_at is None)
        return plate.when(plate.time, train.appeared, *drawn, tag, until=gone)

    def _tag(self, name: str, head: int, height: int) -> Element:
        words = shortened(name, 14)
        wide = 3.0 * len(words) + 2
        tag = group(box(-wide, -30, 2 * wide, 14, "blank"), text(0, -19, words, "note"))
        within = {"low": self._edges[0] + wide, "high": self._edges[-1] - wide}
        return self._plate.moved("x", head, self._plate.moved("y", height, tag), **within)

    def _times(self, train: TrainRecord) -> list[float]:
        """The scale changes at every joint, and a wheel's crossing one is a moment of the plan."""
        crossings = (t for t, _ in self._wayside.moments if train.appeared <= t <= train.ended)
        times = np.concatenate([sampling.motion_times(self._record, train), list(crossings)])
        return [float(time) for time in np.unique(times.round(6))]

    def _route(self, taken: frozenset[Siding]) -> Sequence[Point]:
        corners = [point for siding in sorted(taken) for point in self._corners(siding)]
        first = [] if corners and corners[0][1] else [(self._edges[0], 0.0)]
        return [*first, *corners, (self._edges[-1], 0.0)]


def _along(one: Point, other: Point, body: Element) -> Element:
    """What of a train lies between two points, sheared to follow the track there."""
    (x, y), wide = one, other[0] - one[0]
    window = {"y": -20, "width": wide, "height": 22, "viewBox": f"{x:.2f} -20 {wide:.2f} 22"}
    slope = math.degrees(math.atan2(other[1] - y, wide))
    return at(x, y, element("svg", "", body, **window), then=f"skewY({slope:.2f})")

"""The speed controller: flyweights on a spindle, and the two contacts that their collar opens."""

from xml.etree.ElementTree import Element

import numpy as np

from railway import Plate, Settings, Trace, Traces, panel, show
from railway.drawing.svg import at, box, circle, group, line, path, text
from regan.drawings.shoe import PANEL, contact
from regan.names import OVER_LOW, OVER_MEDIUM
from regan.onboard.controller import limits, spreads

DEEP = 192
_SPRING = "controller spring/force"
_ARM, _SCALE = 58, 112  # px
_CLOSED, _WIDE = 0.4, 0.85  # the sine of an arm's angle, at rest and at the stops


def _machine(plate: Plate, traces: Traces, spread: Trace) -> Element:
    """Hung from the origin. The spring runs from ball to ball."""
    times, sine = spread.times, _CLOSED + (_WIDE - _CLOSED) * spread.values
    angle = plate.smooth(times, np.degrees(np.arcsin(sine)), 1)
    drop = plate.smooth(times, _ARM * np.sqrt(1 - sine**2), 1)
    slack = plate.channel(Trace.combine(np.logical_not, [traces[_SPRING]]))

    def arm(side: int) -> Element:
        link = plate.moved("turn", angle, line([(0, 0), (0, _ARM)]), gain=2 * side)
        ball = at(0, _ARM, link, circle(0, 0, 10, "ink hot"))
        return plate.moved("turn", angle, line([(0, 0), (0, _ARM)], "heavy"), ball, gain=-side)

    spring = plate.moved("width", plate.smooth(times, sine), _spring())
    return group(
        box(-2.5, -6, 5, 128, "ink iron"),
        plate.when(slack, 0, plate.moved("y", drop, spring)),
        plate.moved("y", drop, box(-11, -4, 22, 9, "ink livery", 2), gain=2),
        arm(1),
        arm(-1),
        circle(0, 0, 4, "solid"),
        path("M-20 122 h40 l-7 8 h-26 Z", "ink iron"),
        text(0, 146, "its drive is assumed", "note"),
    )


def _spring() -> Element:
    return line((x, 5 * (-1) ** i) for i, x in enumerate(np.linspace(-_ARM, _ARM, 15).tolist()))


def _scale(plate: Plate, traces: Traces, s: Settings, freight: bool, spread: int) -> list[Element]:
    """How far the weights are out, with a mark where each contact opens."""
    bar = box(0, -_SCALE, 10, _SCALE, "hot")
    parts = [plate.moved("height", spread, bar), box(0, -_SCALE, 10, _SCALE, "thin")]
    parts.append(text(5, 18, "spread", "note"))
    speeds = limits(s, freight)
    for name, word, y in ((OVER_MEDIUM, "medium", -78), (OVER_LOW, "low", -24)):
        mark = -_SCALE * spreads(s, freight)[name][1]
        label = f"{word}: {show(speeds[name], 'mph', 0)}"
        parts.append(line([(-4, mark), (16, mark), (34, y), (42, y)], "thin"))
        parts.append(at(46, y, contact(plate, traces, f"{word} contact", label)))
    return parts


def controller_panel(
    plate: Plate, traces: Traces, s: Settings, freight: bool, x: float, y: float
) -> Element:
    """PANEL px by DEEP, with its corner at `x`, `y` (px)."""
    return panel(x, y, PANEL, DEEP, "Speed controller", *controller(plate, traces, s, freight))


def controller(plate: Plate, traces: Traces, s: Settings, freight: bool) -> list[Element]:
    """The flyweights, and beside them the scale of their spread, with the contacts."""
    trace = traces["flyweights/spread"].si
    machine, spread = _machine(plate, traces, trace), plate.channel(trace, 3)
    return [at(92, 36, machine), at(196, 152, *_scale(plate, traces, s, freight, spread))]

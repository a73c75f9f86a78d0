"""The plates of the governor and the brake application group on the bench."""

import math
from collections.abc import Sequence
from xml.etree.ElementTree import Element

from railway import Plate, Trace, panel, show
from railway.core.units import MPH
from railway.drawing import cab as gauges
from railway.drawing.svg import at, box, circle, group, line, path, text
from union.drawings import air, cab
from union.drawings.scene import Shown
from union.onboard.governor import mark
from union.parameters import lasts
from union.wayside.design import Limits

STROKE = 230  # px that the spindle moves, for its whole travel
PORTS, SPINDLE = 330, 120  # px to the first port's zero, and down to the spindle
SWING = 34  # degrees through which the weights fly out


def _weights(shown: Shown, share: int) -> Element:
    """Each is on a bell crank, whose toe pushes the spindle."""
    cranks = []
    for side in (-1, 1):
        crank = line([(0, -side * 21), (0, 0), (52, 0)], "heavy"), circle(56, 0, 12, "ink iron")
        turned = shown.plate.moved("turn", share, *crank, gain=side * SWING, low=-60, high=60)
        cranks.append(at(76, side * 24, turned, circle(0, 0, 3.5, "ink blank")))
    yoke = path("M14 -5 H54 V-29 H80 V-20 H63 V20 H80 V29 H54 V5 H14 Z", "ink iron")
    return group(yoke, *cranks, text(32, 22, "drive", "note"), text(174, 50, "weights", "note"))


def _ports(shown: Shown, limits: Limits) -> list[Element]:
    s, plate, ports = shown.settings, shown.plate, shown.channel("governor/open ports")
    parts = []
    for rank, letter in enumerate(shown.design.lights[::-1]):
        if (limit := limits.under(letter)) < math.inf:
            x, y = STROKE * min(mark(s, limit) / s["governor_travel"], 1.2), -24 - 30 * (rank % 2)
            blows = line([(0, -14), (0, y)], "air"), at(0, y, gauges.puff())
            port = line([(0, -14), (0, y)], "heavy"), plate.when(ports, rank + 1, *blows, until=9)
            label = text(-16 * (not rank), y - 24, f"{letter} {limit / MPH:g}", "name")
            parts.append(at(x, 0, *port, label))
    return parts


def _spindle(shown: Shown, share: int) -> list[Element]:
    """From the origin of the scale. The spring lies between the piston and the far wall."""
    plate, wall = shown.plate, STROKE + 100
    coils = path("M0 0" + " l-5 -10 l-10 20 l-5 -10" * 16, "ink")
    squeeze = {"gain": -STROKE / 320, "zero": (wall - 12) / STROKE, "low": 0.1}
    rod = {"gain": STROKE / 254, "zero": -254 / STROKE, "high": 2.09}
    parts = [
        box(-14, -14, wall + 14, 28, "ink blank"),
        at(-254, 0, plate.moved("width", share, box(0, -2.5, 254, 5, "iron"), **rod)),
        at(wall, 0, plate.moved("width", share, coils, **squeeze)),
        plate.moved("x", share, box(0, -13, 12, 26, "solid"), gain=STROKE, high=1.2 * STROKE),
        text(wall - 30, -20, "spring", "note"),
        text(-100, -10, "spindle", "note"),
        text(STROKE / 2, 60, "the mph for which it stands", "note"),
    ]
    full = shown.settings["governor_full_speed"] / MPH
    for fifth in (1, 2, 3, 4, 5):
        x = STROKE * (fifth / 5) ** 2
        parts += [line([(x, 14), (x, 24)], "thin"), text(x, 38, f"{full * fifth / 5:g}", "small")]
    return parts


def governor_plate(shown: Shown, settings: Sequence[tuple[float, Limits]]) -> Plate:
    """`settings` are the limits for which it has been set, each from its time (s)."""
    plate, travel = shown.plate, shown.traces["governor/travel"].si
    share = plate.channel(travel, 4, 1 / shown.settings["governor_travel"])
    setting = plate.steps((time, i) for i, (time, _) in enumerate(settings))
    ports = (plate.when(setting, i, *_ports(shown, x)) for i, (_, x) in enumerate(settings))
    spindle = at(PORTS, SPINDLE, *_spindle(shown, share), *ports)
    dials = {"wheels": "train", "governor": "governor", "auxiliary": "auxiliary governor"}
    readings = [
        at(
            90 + 130 * i,
            62,
            gauges.dial(plate, shown.channel(f"{part}/speed", 1), 1, 120, name, "mph"),
        )
        for i, (name, part) in enumerate(dials.items())
    ]
    check = at(560, 66, air.slide(shown, "check valve", "check valve/position"))
    plate.add(
        panel(6, 6, 688, 228, "The governor", spindle, at(0, SPINDLE, _weights(shown, share))),
        panel(6, 240, 688, 138, "Its check", *readings, check),
    )
    return shown.credited(
        "A reconstruction, not to scale. The limits are the bulletin's. The weights, spring, ports "
        "and check valve are assumed."
    )


def _rules(shown: Shown) -> Element:
    s = shown.settings
    first, second = (show(s[f"{each}_reduction"], "psi") for each in ("first", "second"))
    rules = (
        "A change to L must be acknowledged, at any speed.",
        "Over a lower limit, he must brake.",
        "If not, the brakes apply: the slower, the later.",
        f"The pipe is let down {first}, and then {second}.",
        f"Unacknowledged, they are held {show(lasts(s, 'hold_constant'), 's', 0)}.",
        "He can release only from lap, and under the limit.",
    )
    lines = (text(14, 44 + 24 * i, words, "left") for i, words in enumerate(rules))
    return panel(6, 6, 362, 182, "The bulletin's rules", *lines)


def application_plate(shown: Shown, limits: Limits) -> Plate:
    """The rules, the state of each, and what the engineman sees."""
    plate, magnets = shown.plate, shown.traces["magnet valves/limit"]
    dials = {"speed": "train/speed", "brake pipe": "engine/pipe", "cylinder": "engine/cylinder"}
    fittings = [
        at(
            56 + 96 * i,
            64,
            gauges.dial(plate, shown.channel(x, 1), 1, 120, name, shown.traces[x].unit),
        )
        for i, (name, x) in enumerate(dials.items())
    ]
    valve, handle = shown.traces["brake valve/position"], line([(0, 0), (0, -32)], "heavy")
    turned = plate.moved("turn", plate.channel(valve), handle, gain=42, zero=1.5)
    words = plate.words(plate.channel(valve), text(0, 46, style="name"), valve.states)
    engineer = circle(0, 0, 15, "ink iron"), turned, words, text(0, 60, "engineer's valve", "note")
    lever = shown.channel("acknowledging valve/position")
    cut_out = Trace.combine(lambda cut_in: 1 - cut_in, [shown.traces["pneumatic cut-out/position"]])
    fittings += [
        at(390, 74, *engineer),
        at(530, 74, cab.lever(plate, lever, "acknowledger", ("normal", "over"))),
        at(
            670,
            74,
            cab.lever(plate, plate.channel(cut_out), "pneumatic cut-out", ("cut in", "cut out")),
        ),
    ]
    speeds = [show(each, "mph") if each < math.inf else "no limit" for each in limits]
    light = plate.channel(magnets)
    given = (
        circle(65, 66, 22, "heavy shade"),
        plate.words(light, text(65, 71, style="name"), magnets.states),
        plate.words(light, text(65, 112), [*speeds, "no limit"]),
    )
    plate.add(
        _rules(shown),
        air.reservoirs(shown, 374, 6),
        panel(6, 194, 130, 138, "Magnets", *given),
        air.valves(shown, 142, 194),
        panel(6, 338, 748, 142, "In the cab", *fittings),
    )
    return shown.credited(
        "A reconstruction. The bulletin gives rules but no piping, so none is drawn. The "
        "reservoirs and the valves' shapes are assumed."
    )

"""The plates of the axle circuit and the loop circuit on the bench."""

import math
from collections.abc import Sequence
from xml.etree.ElementTree import Element

from railway import Consist, Netlist, Plate, Schematic, Trace, panel, show
from railway.core.units import FOOT
from railway.drawing.svg import at, box, circle, group, line, path, text
from union.drawings import rails, relay, wayside
from union.drawings.rails import BOTTOM, FEED, MIDDLE, TOP
from union.drawings.scene import Shown
from union.wayside.sections import SectionSpec

ENTRANCE, SPAN = 112, 560  # px
Breaks = Sequence[tuple[float, float]]  # a time (s) and a place (m)
CREDIT = (
    "A reconstruction. The parts drawn solid are the bulletin's. Their order, the dashed ones and "
    "every value are assumed."
)


def _track_relay(shown: Shown) -> Element:
    plate, up = shown.plate, shown.channel("track relay/position")
    amps = shown.channel("track relay/current", 1, 1e3)
    return group(
        path(f"M6 {TOP} V54 H-66 V{MIDDLE - 11} M6 {BOTTOM} V120 H-66 V{MIDDLE + 11}", "thin"),
        box(-98, MIDDLE - 11, 64, 22, "ink blank", 2),
        plate.when(up, 1, box(-98, MIDDLE - 11, 64, 22, "heavy shade", 2)),
        plate.words(up, text(-66, MIDDLE + 5, style="name"), ("down", "up")),
        text(-56, 137, "track relay", "note"),
        plate.number(amps, text(-56, 152, style="small"), " mA"),
    )


def _signal(shown: Shown) -> Element:
    plate, off = shown.plate, shown.channel("signal relay/position")
    lamps = (
        plate.when(off, i, circle(0, 0, 8, f"ink {x}")) for i, x in enumerate(("stop", "clear"))
    )
    words = plate.words(off, text(0, -14, style="note"), ("signal at stop", "signal off"))
    return at(SPAN + 26, 42, line([(0, 8), (0, 24)], "heavy"), *lamps, words)


def _engine(shown: Shown, name: str, scale: float, back: float, *parts: Element) -> Element:
    """Its parts are drawn from a point `back` (m) from its head."""
    plate, feet = shown.plate, shown.channel(f"{name}/position", 1)
    moving = plate.moved("x", feet, *parts, gain=scale * FOOT, zero=back / FOOT)
    return plate.when(shown.channel(f"{name}/presence"), 1, moving)


def _plan(shown: Shown, built: SectionSpec, consist: Consist, breaks: Breaks) -> list[Element]:
    """The section from above, with its entrance at the origin."""
    plate, scale, depth = shown.plate, SPAN / built.end, BOTTOM - TOP + 8
    parts = [line([(-28, y), (SPAN + 60, y)]) for y in (TOP, BOTTOM)]
    parts += [at(x, 0, *rails.joints()) for x in (0, SPAN)]
    parts += [_track_relay(shown), _signal(shown)]
    parts.append(path(f"M{SPAN - 22} {FEED} h-3 V{BOTTOM} M{SPAN - 4} {FEED} V{TOP}", "thin"))
    parts.append(at(SPAN - 13, FEED, rails.transformer(plate, shown.traces["axle feed/voltage"])))
    parts.append(text(SPAN + 2, FEED + 15, "axle feed", "note left"))
    parts.append(text(SPAN / 2, 190, f"{show(built.end, 'ft', 0)} between the joints", "note"))
    amps, to_feed = shown.channel("axle circuit/current"), "axle circuit/distance to feed"
    live = (line([(0, y), (100, y)], "live") for y in (TOP, BOTTOM))
    reach = plate.moved("width", shown.channel(to_feed, 0, FOOT), *live, gain=scale / 100, low=0)
    flowing = plate.when(amps, 0.05, reach, line([(0, TOP), (0, BOTTOM)], "live"), until=math.inf)
    own = (box(-30, TOP - 4, 30, depth, "ink shade"), flowing, line([(0, 108), (0, 154)], "thin"))
    reading = plate.number(amps, text(0, 169, style="name"), " A in the axle", digits=2)
    parts.append(_engine(shown, "train", scale, 0.0, *own, reading))
    ahead = box(0, TOP - 4, 30, depth, "ink iron")
    parts.append(_engine(shown, "train ahead", scale, consist.engine_length, ahead))
    for time, where in breaks:
        cross = at(where * scale, TOP, path("M-6 -6 L6 6 M-6 6 L6 -6", "fault"))
        parts.append(plate.when(plate.time, round(time, 6), cross, until=math.inf))
    return parts


def axle_plate(
    shown: Shown, netlist: Netlist, built: SectionSpec, consist: Consist, breaks: Breaks
) -> Plate:
    """The section in plan, its feed, and the current's phase."""
    solved = Schematic(shown.plate, netlist, shown.traces)
    feed = wayside.axle_panel(shown.plate, solved, shown.traces, built.tap)
    plan = at(ENTRANCE, 0, *_plan(shown, built, consist, breaks))
    kind = "alternating" if shown.design.alternating else "direct"
    notes = (
        f"The track relay is the signals', and works on {kind} current.",
        f"The ballast is {show(shown.settings['ballast'], 'ohm')} across 1,000 ft.",
    )
    shown.plate.add(
        panel(6, 6, 748, 202, "The section, from above", plan),
        panel(6, 214, 392, 212, "Its feed", *feed),
        relay.phasors(shown, 454, 214),
        *(text(579, 382 + 18 * i, words, "note") for i, words in enumerate(notes)),
    )
    return shown.credited(CREDIT)


def loop_plate(
    shown: Shown, netlist: Netlist, built: SectionSpec, consist: Consist, breaks: Breaks
) -> Plate:
    """The section in plan, and the whole loop."""
    plate, amps = shown.plate, shown.traces["pole line/current"]
    sense = Trace.combine(rails.sense, [amps, shown.traces["pole line/phase"]], "count")
    solved, way = Schematic(plate, netlist, shown.traces), plate.channel(sense)
    senses = enumerate(("reversed", "open", "normal"), start=-1)
    words = group(*(plate.when(way, i, text(SPAN / 2 + 4, 54, x, "left")) for i, x in senses))
    label = text(SPAN / 2 - 4, 54, style="name right")
    size = plate.number(plate.channel(amps), label, " A", digits=2)
    loop = rails.loop(plate, way, SPAN), size, words
    plan = at(ENTRANCE, 0, *loop, *_plan(shown, built, consist, breaks))
    circuit = at(28, 0, *wayside.loop_panel(shown, solved, amps))
    plate.add(
        panel(6, 6, 748, 202, "The section, from above", plan),
        panel(6, 214, 748, 212, "The loop circuit", circuit),
    )
    return shown.credited(CREDIT)

"""A composite clearance diagram, built up one hazard at a time."""

from xml.etree.ElementTree import Element

from railway import Plate, Settings, panel
from railway.circuits.explain import listed
from railway.core.units import INCH
from railway.drawing.scene import WIDTH
from railway.drawing.svg import at, box, group, line, path, text
from union.forerunners import clearance
from union.forerunners.clearance import OBSTRUCTIONS, Obstruction, RampPlace
from union.forerunners.drawings.stage import CREDIT

ACROSS, UP = 20, 22  # px to the inch
TOP, BOTTOM = 11, -2.5  # in
ORDINARY = 3  # of the hazards, those that any designer allows for


def _hazard(hazard: Obstruction) -> Element:
    high, low = (TOP, hazard.height) if hazard.on_wheels else (hazard.height, BOTTOM)
    usual = OBSTRUCTIONS.index(hazard) < ORDINARY
    style = "ink shade" if usual else "ink iron" if hazard.on_wheels else "air blank"
    x, width = hazard.near * ACROSS, (hazard.far - hazard.near) * ACROSS
    y = -(TOP - 2) * UP if hazard.on_wheels else -hazard.height * UP - 6
    if usual and width > 400:
        y = -(TOP - 1) * UP if hazard.on_wheels else 40
        return group(box(x, -high * UP, width, (high - low) * UP, style), text(500, y, hazard.name))
    outline = box(x, -high * UP, width, (high - low) * UP, style.replace(" blank", ""))
    return group(outline, text(x + width / 2, y, hazard.name))


def _gear(place: RampPlace, s: Settings) -> Element:
    x, half = place.offset / INCH * ACROSS, clearance.WIDTH / INCH * ACROSS / 2
    shoe, top = (-height / INCH * UP for height in (place.height, place.height + s["ramp_overlap"]))
    return group(
        path(
            f"M{x - half} {top} h{2 * half} v8 H{x + 6} V22 h-12 V{top + 8} H{x - half} Z",
            "ink hot",
        ),
        line([(x - half, shoe), (x + half, shoe)], "heavy"),
    )


def _key() -> list[Element]:
    return [
        box(510, 8, 22, 8, "ink hot"),
        text(538, 16, "the ramp", "note left"),
        line([(620, 12), (642, 12)], "heavy"),
        text(650, 16, "the shoe, before it is lifted", "note left"),
        box(840, 10, 4, 4, "clear"),
        text(852, 16, "a place still free for the shoe", "note left"),
    ]


def clearance_plate(place: RampPlace, s: Settings) -> Plate:
    """A ramp at one place, with an obstruction added each second."""
    stages = range(ORDINARY, len(OBSTRUCTIONS) + 1)
    plate = Plate(WIDTH, 380, len(stages), "A ramp's clearances")
    parts = []
    for time, count in enumerate(stages):
        new = OBSTRUCTIONS[count - 1 : count] if time else OBSTRUCTIONS[:count]
        parts.append(plate.when(plate.time, time, *map(_hazard, new), until=len(stages)))
        free = clearance.free(OBSTRUCTIONS[:count], s)
        dots = " ".join(
            f"M{p.offset / INCH * ACROSS:.0f} {-p.height / INCH * UP:.0f} h3 v3 h-3 Z" for p in free
        )
        parts.append(plate.when(plate.time, time, path(dots, "clear"), until=time + 1 - 1e-6))
        struck = [each.name for each in new if each.strikes(place, s)]
        told = f"This gear is struck by {listed(struck)}." if struck else "This gear is clear."
        names = listed([each.name for each in new])
        plate.remarks.append((time, f"Allow for {names}. {told} Places left: {len(free)}."))
    rail = path("M-58 0 H0 V22 H-22 V55 H-36 V22 H-58 Z", "ink solid")
    scale = [text(x * ACROSS, 74, f"{x} in", "small") for x in range(0, 41, 10)]
    scale += [text(-86, 4 - y * UP, f"{y} in", "small right") for y in (0, 5, 10)]
    drawn = at(160, 272, *parts, rail, _gear(place, s), *scale)
    plate.add(panel(6, 6, WIDTH - 12, 354, "Looking along the track", drawn, *_key()))
    plate.add(text(WIDTH / 2, 373, CREDIT, "note"))
    struck = [each.name for each in OBSTRUCTIONS if each.strikes(place, s)]
    plate.verdict = f"Struck by {listed(struck)}." if struck else "Clear of every hazard."
    plate.still = len(stages) - 0.5
    return plate

"""The division as scenario files."""

import json
import math
import textwrap
from collections.abc import Iterable

from regan.division import road, timetable

NAMES = {"division-westbound": True, "division-eastbound": False}
_NOTE = """\
# Written by `python -m regan.division`. The true signal positions and timetable are unknown: both
# are synthesised from the article's figures. Miles run from {start}. A freight is taken
# off the line while it waits in a siding, so each of its legs is a train here."""
# Fifty cars are 3,000 tons: an adjusted rating, 3,370 or 3,470, counts an allowance for each car.
_CONSISTS = {
    "through": 'base = "passenger-1925"',
    "Peoria": 'base = "passenger-1925", cars = 6',
    "suburban": 'base = "passenger-1910", cars = 5',
    "freight": 'base = "freight-1925", cars = 50',
}


def _feet(places: Iterable[int]) -> str:
    listed = " ".join(f'"{place}_ft",' for place in places)
    rows = textwrap.fill(listed, 100, initial_indent="  ", subsequent_indent="  ")
    return f"[\n{rows.replace('_', ' ')}\n]"


def _train(leg: timetable.Leg) -> str:
    until = f', until = "{leg.places[-1]:g} mi"' * (leg.places[-1] < road.LENGTH)
    consist = f'{{ {_CONSISTS[leg.kind]}, top_speed = "{leg.speed:g} mph" }}'
    return (
        f'  {{ name = {json.dumps(leg.name)}, depart = "{leg.times[0]:g} min", '
        f'at = "{leg.places[0]:g} mi"{until}, consist = {consist} }},'
    )


def scenario(westbound: bool) -> str:
    """The text of one track's file."""
    legs, ends = timetable.day(westbound), ("Blue Island", "Rock Island")
    start, end = ends if westbound else ends[::-1]
    grades = (f'  {{ from = "{x:g} mi", grade = "{g:g} %" }},' for x, g in road.grades(westbound))
    lines = (
        _NOTE.format(start=start),
        "format = 1",
        f'title = "The Illinois division, synthesised: a day from {start} to {end}"',
        'system = "regan"',
        f'duration = "{math.ceil(max(leg.times[-1] for leg in legs) / 60 + 0.5)} h"',
        "train = [",
        *map(_train, legs),
        "]\n\n[equipment]",
        f'territory = ["0 mi", "{road.CLEARING_RAMP} mi"]',
        f"interlockings = {_feet(road.homes(westbound))}",
        "\n[line]",
        f'length = "{road.LENGTH} mi"',
        "grades = [",
        *grades,
        "]",
        f"signals = {_feet(road.signals(westbound))}",
    )
    return "\n".join(lines) + "\n"

"""A day's trains on one track. The article gives their numbers and speeds; the times are ours.

A freight cannot be overtaken on the main track, so it runs in legs from siding to siding, and
waits in each until it has a clear path to the next. Places are miles along the track, and times
are minutes from midnight.
"""

from collections.abc import Iterator
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from regan.division import road

THROUGH_SPEED, SUBURBAN_SPEED = 43.5, 40.2  # mph: the stated averages, so no station stop is made
FREIGHTS = {True: 12, False: 13}  # westbound, and eastbound
FREIGHT_SPEED, CLIMBING_SPEED = 20.0, 13.0  # mph, ours. The second is for planning only
HEADWAY, STARTING, SERVICING = 10, 2, 85  # min, ours. A freight is serviced at Bureau

# When each passenger train passes Blue Island, or for an eastbound one is due there.
_THROUGH = (1.0, 6.5, 10.5, 13.5, 17.0, 20.5, 23.0)
_PEORIA = (8.5, 15.0, 19.0)
_SUBURBAN = (5.5, 7.0, 9.0, 11.0, 14.0, 17.5, 19.5, 21.5)


class Leg(NamedTuple):
    """A train is at each of `places` at each of `times`."""

    name: str
    kind: str
    speed: float
    places: tuple[float, ...]
    times: tuple[float, ...]


def _passenger(westbound: bool) -> Iterator[Leg]:
    services = (
        ("through", _THROUGH, road.LENGTH, THROUGH_SPEED),
        ("Peoria", _PEORIA, road.BUREAU, THROUGH_SPEED),
        ("suburban", _SUBURBAN, road.JOLIET, SUBURBAN_SPEED),
    )
    for kind, hours, miles, speed in services:
        takes = round(60 * miles / speed) + STARTING
        start = 0.0 if westbound else road.along(miles, False)
        for number, hour in enumerate(hours, start=1):
            leaves = 60 * hour if westbound else 60 * (hour + 3) - takes
            places, times = (start, round(start + miles, 6)), (leaves, leaves + takes)
            yield Leg(f"{kind} {number}", kind, speed, places, times)


def _conflicts(leg: Leg, other: Leg) -> bool:
    """Whether two paths come within the headway, or cross. A train's length counts as a mile."""
    low, high = max(leg.places[0], other.places[0]), min(leg.places[-1], other.places[-1])
    if low > high + 1:
        return False
    gaps = np.interp([low, high], leg.places, leg.times)
    gaps -= np.interp([low, high], other.places, other.times)
    return bool(gaps.min() < HEADWAY and gaps.max() > -HEADWAY)


def _running_time(start: float, end: float, westbound: bool) -> int:
    zones = pairwise([*road.grades(westbound), (road.LENGTH, 0.0)])
    steep = sum(max(min(end, b) - max(start, a), 0) for (a, rise), (b, _) in zones if rise > 0.5)
    return round(60 * ((end - start - steep) / FREIGHT_SPEED + steep / CLIMBING_SPEED))


def _freight(name: str, ready: float, westbound: bool, others: list[Leg]) -> list[Leg]:
    sidings = sorted(road.along(mile, westbound) for mile in (0.0, *road.SIDINGS, road.LENGTH))
    legs: list[Leg] = []
    for start, end in pairwise(sidings):
        time = ready + SERVICING * (start == road.along(road.BUREAU, westbound))
        takes = _running_time(start, end, westbound)
        while True:
            runs_on = bool(legs) and time == ready
            ready_at = time + takes + STARTING * (not runs_on)
            leg = Leg(name, "freight", FREIGHT_SPEED, (start, end), (time, ready_at))
            if not any(_conflicts(leg, other) for other in others):
                break
            time += 5
        if runs_on:
            last = legs.pop()
            leg = last._replace(places=(*last.places, end), times=(*last.times, ready_at))
        legs.append(leg)
        ready = ready_at
    return [leg._replace(name=f"{name}{chr(ord('a') + i)}") for i, leg in enumerate(legs)]


def day(westbound: bool) -> list[Leg]:
    """In the order of their departure. Freight 3 runs as "freight 3a", "freight 3b" and so on."""
    legs, count = list(_passenger(westbound)), FREIGHTS[westbound]
    for number in range(count):
        legs += _freight(f"freight {number + 1}", 1440 * number // count, westbound, legs)
    return sorted(legs, key=lambda leg: leg.times[0])

"""Shapes in which the plans lay their parts on the page. All is in px."""

from collections.abc import Sequence
from itertools import pairwise
from typing import NamedTuple

from railway.circuits.spots import Spot

# The panels. A magnet with its own contacts, or with its own wire N, has one of its own name.
TRACK, CONTROLS, SUPPLY, CLOSE_UP = "track", "controls", "supply", "close-up"
GAUGE, WIDE_GAUGE = 22, 104  # between the rails: on a plan, and in the close-up
CLOSE_EDGES = (10, 544, 1078)  # the joints of the close-up's two sections
BOND = 36  # from a joint to its bond


class SectionSpots(NamedTuple):
    """Where one track circuit's parts lie. Those that are left out are not drawn."""

    rails: Sequence[Spot | None] = (None, None)
    feed: Spot | None = None
    leads: Sequence[Spot] = ()
    relay: Spot | None = None
    relay_bond: Sequence[Spot | None] = (None, None)
    feed_bond: Sequence[Spot | None] = (None, None)
    primary: Spot | None = None
    strap: Spot | None = None  # from the section in the rear


UNDRAWN = SectionSpots()


def rung(y: float, start: float, end: float, labels: Sequence[str], panel: str) -> list[Spot]:
    """Parts in series, evenly spaced from `start` to `end` (px), each with its label."""
    edges = (round(start + (end - start) * i / len(labels), 1) for i in range(len(labels) + 1))
    return [
        Spot([(a, y), (b, y)], ((a + b) / 2, y), label, panel=panel)
        for label, (a, b) in zip(labels, pairwise(edges), strict=True)
    ]


def beside(spot: Spot, drop: float, label: str) -> Spot:
    """In parallel with a level `spot`, and `drop` px below it."""
    (start, y), (end, _) = spot.route
    route = [(start, y), (start, y + drop), (end, y + drop), (end, y)]
    return Spot(route, ((start + end) / 2, y + drop), label, panel=spot.panel)


def magnet(name: str, label: str) -> Spot:
    """A magnet on the panel of its own `name`, which is 230 px wide."""
    return Spot([(80, 0), (205, 0)], (112, 0), label, panel=name)


def feeding(name: str, label: str, row: int = 0) -> Spot:
    """One of the contacts in parallel that feed that magnet."""
    first = Spot([(10, 0), (80, 0)], (45, 0), label, panel=name)
    return beside(first, 38 * row, label) if row else first


def on_plan(left: float, right: float, leads: Sequence[str] = ()) -> SectionSpots:
    """A section between two joints (px), fed through contacts that are labelled `leads`."""
    top, x = (right - 10, 0), right - 28
    rails = [top, (left + 10, 0)], [(left + 22, GAUGE), (x, GAUGE)]
    coil = [(left + 10, 0), (left + 10, 86), (left + 146, 86), (left + 146, 56), (left + 22, 56)]
    feed, contacts = [(x, GAUGE), (x, 86), (right - 10, 86), top], []
    if leads:
        start = right - 50 - 56 * len(leads)
        feed = [(x, GAUGE), (x, 104), (start, 104), (start, 138)]
        *contacts, last = rung(138, start, right - 10, leads, TRACK)
        contacts.append(last._replace(route=[*last.route, top]))
    return SectionSpots(
        [Spot(route, route[0], plain=True, panel=TRACK) for route in rails],
        Spot(feed, (x, 56), "", panel=TRACK),
        contacts,
        Spot([*coil, (left + 22, GAUGE)], (left + 54, 56), panel=TRACK),
    )


def strap(number: int) -> Spot:
    """The cable across the close-up's joint of this `number`, from 0, from bond to bond."""
    x, y = CLOSE_EDGES[number], WIDE_GAUGE / 2
    start, end = max(x - BOND, CLOSE_EDGES[0]), min(x + BOND, CLOSE_EDGES[-1])
    return Spot([(start, y), (end, y)], (start, y), plain=True, panel=CLOSE_UP)


def _bond(x: float) -> list[Spot]:
    half = WIDE_GAUGE / 2
    return [Spot([(x, y), (x, y + half)], (x, y + half / 2), "", panel=CLOSE_UP) for y in (0, half)]


def in_close_up(number: int, name: str, leads: Sequence[str]) -> SectionSpots:
    """An electric road's section of this `number`, from 0. Only the first two are drawn."""
    if number >= 2:
        return SectionSpots(strap=strap(2) if number == 2 else None)
    near, far, low = CLOSE_EDGES[number] + BOND, CLOSE_EDGES[number + 1] - BOND, WIDE_GAUGE
    rails = [(far, 0), (near, 0)], [(near, low), (far, low)]
    loop = [(near + 60, 142), (near + 200, 142), (near + 200, 180), (near, 180), (near, low)]
    up, x = [(far - 60, 142), (far - 60, 0), (far, 0)], far - 120
    feed, contacts = [(far, low), (far, 180), (far - 225, 180), (far - 225, 142)], []
    if leads:
        *contacts, last = rung(142, far - 225, far - 60, leads, CLOSE_UP)
        contacts.append(last._replace(route=[last.route[0], *up]))
    return SectionSpots(
        [Spot(route, (far, route[0][1]), plain=True, panel=CLOSE_UP) for route in rails],
        Spot(feed if leads else [*feed, *up], (x, 180), "", panel=CLOSE_UP),
        contacts,
        Spot([(near, 0), (near + 60, 0), *loop], (near + 100, 142), panel=CLOSE_UP),
        _bond(near),
        _bond(far),
        Spot([(x - 60, 208), (x + 60, 208)], (x, 208), "", panel=f"{name} primary"),
        strap(number),
    )

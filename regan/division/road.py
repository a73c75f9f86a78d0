"""The road. Places are in miles from Blue Island, unless they are `along` one track."""

from itertools import accumulate

LENGTH = 165.4
JOLIET, BUREAU, TISKILWA = 24.5, 98.0, 107.0
STATIONS = {
    "Blue Island": 0.0,
    "Joliet": JOLIET,
    "Bureau": BUREAU,
    "Tiskilwa": TISKILWA,
    "Rock Island": LENGTH,
}
# Of 240 ramps, 8 are intermediate and 2 are clearing ramps. That leaves 115 signals to a track.
SIGNALS = (240 - 8 - 2) // 2
SHORTEST, LONGEST = 3000, 13200  # ft

# Ours. Each of four interlockings has its intermediate ramp on each track.
INTERLOCKINGS = (JOLIET, 68.0, BUREAU, 155.0)
SIDINGS = (12.0, JOLIET, 36.0, 47.0, 60.0, 72.0, 85.0, BUREAU, 106.0, 122.0, 136.0, 150.0)
FIRST_SIGNAL, LAST_SIGNAL, CLEARING_RAMP = 0.2, 164.2, 165.3  # along the track

# Westward, in per cent. The line climbs 154 ft in the 14 mi from Tiskilwa, at most 0.6%. That
# three miles are so steep is our guess, and so is the level track everywhere else.
_GRADES = (
    (0.0, 0.0),
    (JOLIET - 6, -0.62),
    (JOLIET, 0.0),
    (TISKILWA, 0.6),
    (TISKILWA + 3, round((154 / 52.8 - 3 * 0.6) / 11, 4)),
    (TISKILWA + 14, 0.0),
)
_GOLDEN = (5**0.5 - 1) / 2


def along(mile: float, westbound: bool) -> float:
    """From the start of one track."""
    return mile if westbound else round(LENGTH - mile, 6)


def grades(westbound: bool) -> list[tuple[float, float]]:
    """Each (place along the track, rise in per cent), in order."""
    if westbound:
        return list(_GRADES)
    ends = [start for start, _ in _GRADES[1:]] + [LENGTH]
    zones = zip(ends, _GRADES, strict=True)
    return sorted((along(end, False), 0.0 - grade) for end, (_, grade) in zones)


def signals(westbound: bool) -> list[int]:
    """In feet along the track. Multiples of the golden ratio vary the blocks with no pattern."""
    shares = [0.6 + 0.8 * ((i + 200 * westbound) * _GOLDEN % 1) for i in range(SIGNALS - 3)]
    rest = (LAST_SIGNAL - FIRST_SIGNAL) * 5280 - SHORTEST - LONGEST
    blocks = [round(rest * share / sum(shares)) for share in shares]
    blocks.insert(17 if westbound else 95, SHORTEST)
    blocks.insert(56, LONGEST)
    return list(accumulate(blocks, initial=round(FIRST_SIGNAL * 5280)))


def homes(westbound: bool) -> list[int]:
    """The last signal (ft) before each interlocking."""
    places = signals(westbound)
    plants = (along(mile, westbound) * 5280 for mile in INTERLOCKINGS)
    return sorted(max(each for each in places if each < plant) for plant in plants)

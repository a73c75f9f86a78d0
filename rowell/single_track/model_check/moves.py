"""Where two trains can be on the plan, and the moves that the signals and switches allow them."""

from collections.abc import Iterator
from functools import cache
from typing import NamedTuple

from rowell.single_track.names import BESIDE, FACES, MAIN, SWITCHES, Face
from rowell.single_track.wiring.settling import Rest, Settler

LAST = len(MAIN) - 1
OUTER = frozenset(("z", "z'"))  # the next plan keeps trains apart here
# What the next plan's signals would need clear, to let a train on at each end.
WAY_IN = {1: MAIN[: MAIN.index("d") + 1], -1: MAIN[MAIN.index("y") :]}
_LOOP = range(MAIN.index("t"), MAIN.index("w") + 1)
_FACE_AT = {(face.cell, face.heading): face for face in FACES}
# By its section's place in MAIN: each switch, and the heading of a train that meets it facing.
_SWITCH_AT = {
    MAIN.index(section): (name, 1 if name == "B''" else -1) for name, section in SWITCHES.items()
}


class Footprint(NamedTuple):
    """A train covers these places in MAIN, or the part of siding B that lies beside them."""

    low: int
    high: int
    on_siding: bool = False


class TrainMove(NamedTuple):
    """A train comes to `to`, or leaves the plan, going toward `sense`. It passes `face`, if any."""

    to: Footprint | None
    sense: int
    face: Face | None = None


@cache
def sections(covers: Footprint | None) -> frozenset[str]:
    """The names of those that a train covers. One that is off the plan covers none."""
    if covers is None:
        return frozenset()
    names = MAIN[covers.low : covers.high + 1]
    return frozenset(
        "siding B" if covers.on_siding and n in BESIDE["siding B"] else n for n in names
    )


class Rules(NamedTuple):
    """A train may cover up to `longest` sections, and any number fewer, from move to move."""

    settler: Settler
    longest: int
    backing: bool

    def moves(self, rest: Rest, covers: Footprint | None, heading: int) -> Iterator[TrainMove]:
        """Each move that a train can make, whatever the signal that it would pass may show."""
        if covers is None:
            end = 0 if heading > 0 else LAST
            yield TrainMove(Footprint(end, end), heading)
            return
        can_stretch = covers.high - covers.low + 1 < self.longest
        for sense in (heading, -heading) if self.backing else (heading,):
            if covers.low < covers.high:
                low, high = covers.low + (sense > 0), covers.high - (sense < 0)
                beside = low <= _LOOP[-1] and high >= _LOOP[0]
                yield TrainMove(Footprint(low, high, covers.on_siding and beside), sense)
            cell = covers.high + 1 if sense > 0 else covers.low - 1
            if not 0 <= cell <= LAST:
                if covers.low == covers.high:
                    yield TrainMove(None, sense)
            elif can_stretch and self._may_foul(rest, covers, cell, sense):
                low, high = min(covers.low, cell), max(covers.high, cell)
                to = Footprint(low, high, self._track(rest, covers, cell))
                yield TrainMove(to, sense, _FACE_AT.get((cell, sense)))

    def _is_for_siding(self, rest: Rest, switch: str) -> bool:
        return bool(rest.state & self.settler.network.bit[f"{switch} siding"])

    def _may_foul(self, rest: Rest, covers: Footprint, cell: int, sense: int) -> bool:
        """A man stays in clear until a trailing switch, and the signal beyond it, are for him."""
        switch, facing = _SWITCH_AT.get(cell, ("", sense))
        if facing == sense:
            return True
        held = self.settler.aspect(rest, _FACE_AT[cell + sense, sense]) == "stop"
        return not held and self._is_for_siding(rest, switch) == covers.on_siding

    def _track(self, rest: Rest, covers: Footprint, cell: int) -> bool:
        if cell in _LOOP and (covers.high < _LOOP[0] or covers.low > _LOOP[-1]):
            return self._is_for_siding(rest, "B''" if cell == _LOOP[0] else "B'''")
        return covers.on_siding

"""Our own small circuit on a line. Each signal's sections overlap those of the next."""

from collections.abc import Sequence
from itertools import pairwise

from railway import InputError, Settings
from railway.core.aspects import Aspect
from railway.track.line import Line
from rowell.wiring import circuit
from rowell.wiring.base import Names, TrackSection, Wiring


class OneSignal(Wiring):
    """The least circuit that will work the machines."""

    from_ahead = frozenset({"ahead"})

    def __init__(self, s: Settings, close_up: bool = False) -> None:
        super().__init__(s)
        if s.choice("road") == "electric":
            raise InputError(
                'the one-signal plan has batteries. Choose another plan, or road = "steam".'
            )
        self.netlist = circuit.netlist(s)

    def sections(self, line: Line) -> Sequence[TrackSection]:
        s, found = self.s, []
        ends = [position + s["home_overlap"] for position in line.signals[1:]] + [line.length]
        for number, (here, end) in enumerate(zip(line.signals, ends, strict=False)):
            crest = here + s["instrument_distance"]
            near, beyond = crest - s["near_joint_distance"], crest + s["release_distance"]
            joints = pairwise((here, near, beyond, max(end, beyond + 1)))
            found += [TrackSection(number, n, *pair) for n, pair in zip("CDE", joints, strict=True)]
            found.append(TrackSection(number, "A", here - s["clearing_distance"], near))
        return found

    def to_rear(self, up: Names) -> Names:
        return self.from_ahead if self.road(up) != "stop" else frozenset()

    def road(self, up: Names) -> Aspect:
        if "switch" in up or not up.issuperset("CDE"):
            return "stop"
        return "clear" if "ahead" in up else "caution"

    def switches(self, section: TrackSection) -> list[tuple[int, str]]:
        return [] if section.name == "A" else [(section.signal, "switch")]

    def rail(self, section: str) -> str:
        return f"{section} rail"

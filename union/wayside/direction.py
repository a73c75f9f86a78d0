"""Which way a single or reversible track is fed."""

from collections.abc import Callable

from railway import Trace, Wayside
from railway.core.trace import Named
from union.wayside.sampling import settled

_TOWARD = {1: "toward the end of the line", -1: "toward the start of the line"}


class Direction:
    """On single track the first train sets it. On reversible track two operators must agree.

    They are at the two ends of the line, and their levers are locked while a train is on it.
    """

    def __init__(self, wayside: Wayside, turn: Callable[[int], None]) -> None:
        self._clock, self._note, self._length = wayside.clock, wayside.log.note, wayside.line.length
        self._automatic, self._turn = wayside.settings.choice("track") == "single", turn
        self._levers = [1, 1]
        self._trains = 0
        self.heading = 1
        self._headings = [(0.0, 1)]
        self._throws = [(0.0, 0, 1), (0.0, 1, 1)]  # a time, a station, and its lever's heading

    def enters(self, heading: int) -> None:
        """A train comes onto the line."""
        if self._automatic and not self._trains:
            self._set(heading)
        self._trains += 1

    def leaves(self) -> None:
        """A train leaves the line."""
        self._trains -= 1

    def throw_lever(self, where: float) -> None:
        """The operator nearer to `where` (m) tries to move his lever to its other position."""
        length, note = self._length, self._note
        station = int(where > length / 2)
        if self._trains:
            caption = "A traffic lever will not move: the track between the stations is occupied."
            note(station * length, "traffic-lever", "locked", caption)
            return
        self._levers[station] *= -1
        self._throws.append((self._clock.now, station, self._levers[station]))
        caption = f"An operator sets his lever for traffic {_TOWARD[self._levers[station]]}."
        note(station * length, "traffic-lever", "moved", caption)
        if self._levers[0] == self._levers[1]:
            self._set(self._levers[0])

    def _set(self, heading: int) -> None:
        if heading != self.heading:
            self.heading = heading
            self._headings.append((self._clock.now, heading))
            caption = f"The track is now fed for traffic {_TOWARD[heading]}."
            self._note(0.0, "traffic", _TOWARD[heading], caption)
            self._turn(heading)

    def traces(self) -> Named:
        """The direction, and any levers. Lever 1 is at the start of the line."""
        ways = list(_TOWARD.values())
        yield "traffic/direction", Trace.of_states(settled(self._headings), ways, _TOWARD.get)
        for station in () if self._automatic else (0, 1):
            own = [(time, way) for time, each, way in self._throws if each == station]
            yield f"traffic lever {station + 1}/position", Trace.of_states(own, ways, _TOWARD.get)

"""Which way a single or reversible track is fed."""

from collections.abc import Callable

from railway.simulation.simulation import Simulation

_TOWARD = {1: "toward the end of the line", -1: "toward the start of the line"}


class Direction:
    """On single track the first train sets it. On reversible track two operators must agree.

    They are at the two ends of the line, and their levers are locked while a train is on it.
    """

    def __init__(self, simulation: Simulation, turn: Callable[[int], None]) -> None:
        self._simulation, self._turn = simulation, turn
        self._automatic = simulation.spec.settings.choice("track") == "single"
        self._levers = [1, 1]
        self._trains = 0
        self.heading = 1

    def enters(self, heading: int) -> None:
        if self._automatic and not self._trains:
            self._set(heading)
        self._trains += 1

    def leaves(self) -> None:
        self._trains -= 1

    def throw_lever(self, where: float) -> None:
        """The nearer operator tries to move his lever to its other position."""
        length, note = self._simulation.spec.line.length, self._simulation.note
        station = int(where > length / 2)
        if self._trains:
            caption = "A traffic lever will not move: the track between the stations is occupied."
            note(station * length, "traffic-lever", "locked", caption)
            return
        self._levers[station] *= -1
        caption = f"An operator sets his lever for traffic {_TOWARD[self._levers[station]]}."
        note(station * length, "traffic-lever", "moved", caption)
        if self._levers[0] == self._levers[1]:
            self._set(self._levers[0])

    def _set(self, heading: int) -> None:
        if heading != self.heading:
            self.heading = heading
            caption = f"The track is now fed for traffic {_TOWARD[heading]}."
            self._simulation.note(0.0, "traffic", _TOWARD[heading], caption)
            self._turn(heading)

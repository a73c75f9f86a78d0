"""The reset lever, which its clockwork holds over for long enough to stop the train."""

import math
from collections.abc import Callable

from grs import captions
from grs.names import RESET
from railway import Circuit, Settings, Timer, Trace, show
from railway.circuits import explain
from railway.core.trace import Named, Points

Note = Callable[[str, str, str], None]  # an event's kind, detail and caption


def reset_time(freight: bool, s: Settings) -> float:
    """How long (s) the clockwork runs."""
    return s["reset_time_freight" if freight else "reset_time_passenger"]


class Reset:
    """Its clockwork `runs` so many seconds. While `stuck`, it does not put the lever back."""

    def __init__(self, circuit: Circuit, runs: float, note: Note) -> None:
        self._circuit, self._clock, self._note = circuit, circuit.clock, note
        self._clockwork, self._runs = Timer(circuit.clock), runs
        self._moves: list[float] = []
        self.stuck = False

    def move(self, hold: float = 0.0) -> None:
        """Wind the clockwork. It cannot put the lever back before a hand's `hold` (s) is over."""
        circuit = self._circuit
        if circuit.is_up(RESET):
            return
        self._moves.append(self._clock.now)
        follows = explain.consequences(circuit.solver, circuit.condition, RESET, captions.NAMES)
        caption = (
            f"The reset lever {self._contacts()}, until its clockwork has run down in "
            f"{show(self._runs, 's')}. {follows}"
        )
        self._note("lever", "reset moved", caption)
        circuit.set(RESET, True)
        self._clockwork.after(max(self._runs, hold), self._returns)

    def let_go(self) -> None:
        if self._clockwork.due < math.inf:
            self._clockwork.at(self._moves[-1] + self._runs, self._returns)

    def _returns(self) -> None:
        if not self.stuck:
            caption = f"The clockwork has run down. The reset lever {self._contacts()}."
            self._note("lever", "reset returned", caption)
            self._circuit.set(RESET, False)

    def _contacts(self) -> str:
        moved = explain.contacts_moved(self._circuit.solver, self._circuit.condition, RESET)
        return moved or "moves"

    def traces(self) -> Named:
        """The time that the clockwork has left to run."""
        yield "clockwork/time left", Trace.through(self._time_left, "s")

    def _time_left(self) -> Points:
        end, points = self._clock.now, [(0.0, 0.0)]
        for moved in self._moves:
            ran = min(self._runs, end - moved)
            points += [(moved, 0.0), (moved, self._runs), (moved + ran, self._runs - ran)]
        times, left = zip(*points, (end, points[-1][1]), strict=True)
        return times, left

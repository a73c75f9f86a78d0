"""The reset lever, which its clockwork holds over for long enough to stop the train."""

import math

from grs import captions
from grs.names import RESET
from railway import Circuit, Consist, Settings, Timer, Trace, Train, show
from railway.circuits import explain
from railway.core.trace import Named, Points


def reset_time(consist: Consist, s: Settings) -> float:
    """How long (s) the clockwork runs."""
    return s["reset_time_freight" if consist.freight else "reset_time_passenger"]


class Reset:
    """While it is `stuck`, the clockwork does not put the lever back."""

    def __init__(self, train: Train, circuit: Circuit) -> None:
        self._train, self._circuit = train, circuit
        self._clockwork, self._runs = Timer(train.clock), reset_time(train.consist, train.settings)
        self._moves: list[float] = []
        self.stuck = False

    def move(self, hold: float = 0.0) -> None:
        """Wind the clockwork. It cannot put the lever back before a hand's `hold` (s) is over."""
        circuit = self._circuit
        if circuit.is_up(RESET):
            return
        self._moves.append(self._train.clock.now)
        follows = explain.consequences(circuit.solver, circuit.condition, RESET, captions.NAMES)
        caption = (
            f"The reset lever {self._contacts()}, until its clockwork has run down in "
            f"{show(self._runs, 's')}. {follows}"
        )
        self._train.note("lever", "reset moved", caption)
        circuit.set(RESET, True)
        self._clockwork.after(max(self._runs, hold), self._returns)

    def let_go(self) -> None:
        if self._clockwork.due < math.inf:
            self._clockwork.at(self._moves[-1] + self._runs, self._returns)

    def _returns(self) -> None:
        if not self.stuck:
            caption = f"The clockwork has run down. The reset lever {self._contacts()}."
            self._train.note("lever", "reset returned", caption)
            self._circuit.set(RESET, False)

    def _contacts(self) -> str:
        moved = explain.contacts_moved(self._circuit.solver, self._circuit.condition, RESET)
        return moved or "moves"

    def traces(self) -> Named:
        """The time that the clockwork has left to run."""
        yield "clockwork/time left", Trace.through(self._time_left, "s")

    def _time_left(self) -> Points:
        end, points = self._train.clock.now, [(0.0, 0.0)]
        for moved in self._moves:
            ran = min(self._runs, end - moved)
            points += [(moved, 0.0), (moved, self._runs), (moved + ran, self._runs - ran)]
        times, left = zip(*points, (end, points[-1][1]), strict=True)
        return times, left

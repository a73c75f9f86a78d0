"""What a wiring plan tells the line: its circuit, its joints, and its wires to other signals."""

from collections.abc import Callable, Sequence
from functools import cache
from typing import NamedTuple

from railway import Netlist, Settings
from railway.circuits.solver import Solver
from railway.core.aspects import Aspect
from railway.track.line import Line
from rowell.machines import power
from rowell.machines.power import PowerMachineState
from rowell.wiring.circuit import MAGNETS

Names = frozenset[str]


class TrackSection(NamedTuple):
    """A section whose relay belongs to a signal's circuit, from `start` to `end` (m)."""

    signal: int
    name: str
    start: float
    end: float


class RelayOutputs(NamedTuple):
    """What one state of a signal's relays does outside its own circuit."""

    magnets: Names
    to_rear: Names  # the contacts that it holds up in the circuit of the signal in the rear
    latched: Names
    road: Aspect  # what the signal would show, if a train were to call for it


class Wiring:
    """One pattern of circuit serves every signal, so that all share its solutions.

    `close_up` changes only the spots: it lays the parts out as an electric road's plate has them.
    """

    netlist: Netlist
    from_ahead: Names = frozenset()  # every contact that the next signal's relays work
    breakers: Names = frozenset({"west R", "west 41", "cocked"})
    latches: Names = frozenset()  # every special contact of a reversing relay
    speed_control = True
    # A section that a train must have come through to call the signal, and what that has latched.
    run_up: tuple[str, str] | None = None

    def __init__(self, s: Settings, close_up: bool = False) -> None:
        self.s = s
        self.read, self.sense = cache(self._read), cache(self._sense)
        self._outputs: dict[RelayOutputs, RelayOutputs] = {}

    def solver(self, shared: Callable[[Netlist], Solver] = Solver) -> Solver:
        """For all its signals. `shared` gives that of a plain netlist."""
        return shared(self.netlist)

    @staticmethod
    def extra_lag(s: Settings) -> float:
        """How much longer (s) than `limits.dead_time` a clear signal takes to respond."""
        return 0.0

    def _read(self, up: Names) -> RelayOutputs:
        magnets = frozenset(magnet for coil, magnet in MAGNETS.items() if coil in up)
        outputs = RelayOutputs(magnets, self.to_rear(up), self.latched(up), self.road(up))
        return self._outputs.setdefault(outputs, outputs)  # equal ones are then the same one

    def _sense(self, state: PowerMachineState) -> tuple[Names, Aspect]:
        """The circuit's breakers that a machine holds closed, and what its boards show."""
        return power.breakers(state) & self.breakers, power.aspect(state, "west")

    def sections(self, line: Line) -> Sequence[TrackSection]:
        raise NotImplementedError

    def to_rear(self, up: Names) -> Names:
        return frozenset()

    def road(self, up: Names) -> Aspect:
        raise NotImplementedError

    def callers(self, sections: Sequence[TrackSection]) -> dict[int, list[TrackSection]]:
        """For each signal, the other signals' sections whose back points also call it."""
        return {}

    def latched(self, up: Names) -> Names:
        """The special contacts of a reversing relay that close, or stay closed, in this state."""
        return frozenset()

    def rail(self, section: str) -> str:
        return f"{section} rail 1"

    def switches(self, section: TrackSection) -> list[tuple[int, str]]:
        """The signals, each with its lever, that an open switch in a section holds."""
        raise NotImplementedError


def overlap_end(s: Settings, here: float, following: float) -> float:
    """Where the overlap of the signal at `here` ends (m). A short block has a shorter one."""
    beyond = here + s["instrument_distance"] + s["release_distance"]
    room = beyond + 0.75 * (following - s["instrument_distance"] - beyond)
    return max(min(here + s["home_overlap"], room), beyond + 0.01)

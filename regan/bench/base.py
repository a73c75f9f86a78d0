"""What the five machines share: a mounting in place of the train, and parts of a circuit."""

from collections.abc import Callable, Collection, Iterable
from dataclasses import dataclass

from railway import FaultBoard, Machine, Netlist, Settings
from railway.circuits.netlist import Branch
from railway.core.clock import Clock
from railway.core.errors import place, unknown
from railway.core.trace import Named
from regan.parameters import PARAMETERS


@dataclass
class Stand:
    """It carries a mechanism as a train would. Each event's caption goes to `say`."""

    settings: Settings
    clock: Clock
    faults: FaultBoard
    say: Callable[[str], None]

    def note(self, kind: str, detail: str, caption: str) -> None:
        self.say(caption)


class ReganMachine(Machine):
    """A machine that is made with Regan's parameters."""

    _PARAMETERS = PARAMETERS

    def _stand(self) -> Stand:
        return Stand(self._settings, self._clock, self._faults, self._say)

    def _equipment(self) -> dict[str, object]:
        """What makes a sound twin of it."""
        return {key: value for key, value in self._settings.overrides.items() if self._reads(key)}


def run_out(clock: Clock) -> None:
    """Run until no armature has a move left to make."""
    while clock.queue:
        clock.run(clock.queue[0][0])


def one_of(name: str, given: object, words: Collection[str]) -> str:
    """The argument `name`, which must be one of `words`."""
    if not isinstance(given, str) or given not in words:
        with place(name):
            raise unknown("choice", given, words)
    return given


def part_of(netlist: Netlist, branches: Iterable[Branch]) -> Netlist:
    """Some branches of a circuit, with the relays that they work."""
    kept = tuple(branches)
    names = {branch.name for branch in kept}
    relays = tuple(relay for relay in netlist.relays if relay.coil in names)
    return Netlist(kept, relays, inferred=netlist.inferred, outside=netlist.outside)


def of_parts(traces: Named, parts: Collection[str]) -> Named:
    """Only the traces of those `parts`."""
    return ((name, trace) for name, trace in traces if name.rpartition("/")[0] in parts)

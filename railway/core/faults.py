"""Any part, of any system, is given a fault by name through a FaultBoard."""

import re
from collections.abc import Callable, Iterable, Mapping, Sequence
from functools import partial

from railway.core.clock import Clock
from railway.core.errors import place, unknown
from railway.core.trace import Named, Trace

Catalogue = Mapping[str, tuple[str, ...]]
Faults = frozenset[tuple[str, str]]  # each broken part, with its fault
SOUND = "sound"


class Parts(dict[str, tuple[str, ...]]):
    """A catalogue that knows which of its parts no source describes."""

    def __init__(self, parts: Catalogue, inferred: Iterable[str]) -> None:
        super().__init__(parts)
        self.inferred = frozenset(inferred)


def _plain(part: str) -> str:
    """ "wire P2", "P2" and "p2" are one part."""
    return re.sub(r"^(wire|relay|contact) ", "", " ".join(part.lower().replace("_", " ").split()))


class FaultBoard:
    """The parts of one train or one signal, and the ways in which each can fail."""

    def __init__(self) -> None:
        self._groups: list[tuple[Catalogue, Callable[[str, str], None]]] = []
        self._done: list[tuple[float, str, str]] = []

    def add(self, catalogue: Catalogue, apply: Callable[[str, str], None]) -> None:
        """Offer some parts, as in {"arm": ("stuck",)}. `apply(part, fault)` breaks one of them."""
        self._groups.append((catalogue, apply))

    def parts(self) -> dict[str, tuple[str, ...]]:
        """Each part's name, and its faults."""
        return {part: faults for group, _ in self._groups for part, faults in group.items()}

    def inferred(self) -> set[str]:
        """The parts that no source describes."""
        return {part for group, _ in self._groups for part in getattr(group, "inferred", ())}

    def has(self, part: str) -> bool:
        """Whether a part of this name is on the board."""
        return find_part(part, self.parts()) is not None

    def prepare(self, part: str, fault: str, clock: Clock) -> Callable[[], None]:
        """Check the names now, and return the action that does the damage."""
        for catalogue, apply in self._groups:
            if name := find_part(part, catalogue):
                if fault not in catalogue[name]:
                    with place(name):
                        raise unknown("fault", fault, catalogue[name])
                return partial(self._damage, apply, name, fault, clock)
        raise unknown("part", part, self.parts())

    def _damage(
        self, apply: Callable[[str, str], None], part: str, fault: str, clock: Clock
    ) -> None:
        self._done.append((clock.now, part, fault))
        apply(part, fault)

    def traces(self) -> Named:
        """A `fault` trace for each part that has been broken."""
        history: list[tuple[float, Faults]] = [(0.0, frozenset())]
        for time, part, fault in self._done:
            history.append((time, history[-1][1] | {(part, fault)}))
        return fault_traces(history)


def fault_traces(history: Sequence[tuple[float, Faults]]) -> Named:
    """For each part that ever fails: "sound", and then the faults that it has."""
    for part in sorted({part for _, faults in history for part, _ in faults}):
        own = [
            (time, " and ".join(sorted(how for name, how in faults if name == part)) or SOUND)
            for time, faults in history
        ]
        states = list(dict.fromkeys([SOUND, *(state for _, state in own)]))
        yield f"{part}/fault", Trace.of_states(own, states)


def find_part(part: str, names: Iterable[str]) -> str | None:
    """The one of `names` that a user's spelling of a part means, if any."""
    wanted = _plain(part)
    return next((name for name in names if _plain(name) == wanted), None)

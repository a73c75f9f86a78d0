"""What the six machines share: the choice of two speeds or three, and a consist."""

from collections.abc import Sequence
from numbers import Real
from typing import Any, TypeVar

from railway import InputError, Machine, Plate, Traces
from railway.core.errors import place, quoted, unknown
from railway.core.units import quantity
from railway.train.consist import make_consist
from union.drawings.scene import Shown
from union.parameters import PARAMETERS
from union.wayside.design import design_of

M = TypeVar("M", bound="UnionMachine")
MOVE = 1.0  # s: that a hand takes over a move
DESIGN_KEYS = ("relay", "track_circuits")


def one_of(what: str, given: object, known: Sequence[str]) -> str:
    """The word `given`, if it is `known`."""
    if not isinstance(given, str) or given not in known:
        raise unknown(what, given, known)
    return given


def amperes(name: str, written: object) -> float:
    """A current in the rails, which may be reversed. A bare number is in amperes."""
    bare = isinstance(written, Real) and not isinstance(written, bool)
    return quantity(name, f"{written} A" if bare else written, "mA", -1e6, 1e6)


class UnionMachine(Machine):
    """A machine of the system with 2 or 3 `speeds`, made for a bundled `consist`."""

    _PARAMETERS = PARAMETERS

    def __init__(self, speeds: int, consist: str, equipment: dict[str, object]) -> None:
        if not isinstance(speeds, int) or speeds not in (2, 3):
            raise InputError(f"speeds: {quoted(speeds)} is not a Union system. Give 2 or 3.")
        self._speeds = speeds
        with place("consist"):
            self._consist = make_consist(consist, {})
        self._made_with: dict[str, Any] = {"speeds": speeds}  # whatever is not [equipment]
        super().__init__(**equipment)

    def _set_up(self) -> None:
        self._design = design_of(self._settings, self._speeds == 3)

    def _twin(self: M, **changes: object) -> M:
        """A new and sound one, made as this was."""
        made: Any = type(self)
        twin: M = made(**self._made_with | self._settings.overrides | changes)
        return twin

    def _shown(self, traces: Traces, duration: float, width: int, height: int) -> Shown:
        plate = Plate(width, height, duration, self._title())
        return Shown(plate, traces, self._settings, self._design)

    def _hears(self, kind: str, detail: str, caption: str) -> None:
        """What in a run would be an event."""
        self._say(caption)

"""The Rowell-Potter safety stop, as C. W. Morgan described it in 1911."""

from importlib import import_module
from typing import TYPE_CHECKING, Any

if TYPE_CHECKING:
    from rowell.drawings.hand import by_hand
    from rowell.search import opposing_signals
    from rowell.studies import (
        breakages,
        endurance,
        power_budget,
        race_derivation,
        rebound,
        treadle_force,
        trip_speeds,
    )

__all__ = [
    "breakages",
    "by_hand",
    "endurance",
    "opposing_signals",
    "power_budget",
    "race_derivation",
    "rebound",
    "treadle_force",
    "trip_speeds",
]

# Each name loads its module when first used, so that a run imports no drawing and no study.
_HOMES = {"by_hand": "drawings.hand", "opposing_signals": "search"}


def __getattr__(name: str) -> Any:
    if name not in __all__:
        raise AttributeError(f"module 'rowell' has no attribute {name!r}")
    return getattr(import_module(f"rowell.{_HOMES.get(name, 'studies')}"), name)


def __dir__() -> list[str]:
    return __all__

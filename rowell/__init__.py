"""The Rowell-Potter safety stop, as C. W. Morgan described it in 1911."""

from typing import TYPE_CHECKING

from railway.core.lazy import on_first_use

if TYPE_CHECKING:
    from rowell.drawings.hand import by_hand
    from rowell.experiments.measurements import (
        breakages,
        endurance,
        power_budget,
        race_derivation,
        rebound,
        treadle_force,
        trip_speeds,
    )
    from rowell.experiments.states import opposing_signals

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

__getattr__ = on_first_use(
    __name__,
    {
        ".drawings.hand": ("by_hand",),
        ".experiments.states": ("opposing_signals",),
        ".experiments.measurements": __all__,
    },
)


def __dir__() -> list[str]:
    return __all__

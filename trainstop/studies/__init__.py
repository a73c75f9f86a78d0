"""Studies across the systems. A row's `scenario` is a name that `trainstop.run` takes."""

from importlib import import_module
from typing import TYPE_CHECKING, Any

if TYPE_CHECKING:
    from trainstop.studies.figures import plot_bands, plot_hazard
    from trainstop.studies.tables import faults, guesses, hazards, headways, rules, stopping_bands

__all__ = [
    "faults",
    "guesses",
    "hazards",
    "headways",
    "plot_bands",
    "plot_hazard",
    "rules",
    "stopping_bands",
]


def __getattr__(name: str) -> Any:
    if name not in __all__:
        raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
    home = "figures" if name.startswith("plot") else "tables"  # a worker loads neither
    return getattr(import_module(f"{__name__}.{home}"), name)

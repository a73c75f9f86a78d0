"""Studies across the systems. A row's `scenario` is a name that `trainstop.run` takes."""

from typing import TYPE_CHECKING

from railway.core.lazy import on_first_use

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

__getattr__ = on_first_use(
    __name__, {".figures": ("plot_bands", "plot_hazard"), ".tables": __all__}
)

"""How far does the train go? `trainstop.stop` tries one stop; these answer by formula.

A quantity is text with a unit, or else a number or array in mph, feet or per cent of grade.
`equipment` takes the keys of a scenario's [equipment], such as rail="wet".
"""

from importlib import import_module
from typing import TYPE_CHECKING, Any

from trainstop.stopping.answers import distance, highest_speed, steepest_grade

if TYPE_CHECKING:
    from trainstop.stopping.figures import measured, plot_eras, plot_measured, plot_stop
    from trainstop.stopping.steps import derivation

__all__ = [
    "derivation",
    "distance",
    "highest_speed",
    "measured",
    "plot_eras",
    "plot_measured",
    "plot_stop",
    "steepest_grade",
]


def __getattr__(name: str) -> Any:
    if name not in __all__:
        raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
    home = "steps" if name == "derivation" else "figures"  # sympy and matplotlib are slow to load
    return getattr(import_module(f"{__name__}.{home}"), name)

"""American automatic train control systems, brought back to working order.

>>> import trainstop
>>> run = trainstop.run("grs/missed-acknowledgment")
>>> run.outcome
'safe'
"""

from typing import TYPE_CHECKING

from railway.errors import InputError
from railway.lazy import on_first_use

if TYPE_CHECKING:
    from trainstop.breaking import break_part
    from trainstop.cab.widget import drive
    from trainstop.controls import Choice, Slider, Upload, explore, what_if
    from trainstop.plots import chart
    from trainstop.profiles.checking import LineCheck, check_line
    from trainstop.profiles.profile import Profile
    from trainstop.profiles.reader import read_profile
    from trainstop.running import Run, run
    from trainstop.saved import open_run
    from trainstop.scenario import Scenario, load
    from trainstop.stopping.answers import Stop, stop
    from trainstop.tables import claims, parameters, scenarios

__all__ = [
    "Choice",
    "InputError",
    "LineCheck",
    "Profile",
    "Run",
    "Scenario",
    "Slider",
    "Stop",
    "Upload",
    "break_part",
    "chart",
    "check_line",
    "claims",
    "drive",
    "explore",
    "load",
    "open_run",
    "parameters",
    "read_profile",
    "run",
    "scenarios",
    "stop",
    "what_if",
]

__getattr__ = on_first_use(
    __name__,
    {
        "breaking": ("break_part",),
        "cab.widget": ("drive",),
        "controls": ("Choice", "Slider", "Upload", "explore", "what_if"),
        "plots": ("chart",),
        "profiles.checking": ("LineCheck", "check_line"),
        "profiles.profile": ("Profile",),
        "profiles.reader": ("read_profile",),
        "saved": ("open_run",),
        "running": ("Run", "run"),
        "scenario": ("Scenario", "load"),
        "stopping.answers": ("Stop", "stop"),
        "stopping": (),
        "studies": (),
        "tables": ("claims", "parameters", "scenarios"),
    },
)


def __dir__() -> list[str]:
    return __all__

"""Regan ramp train control with speed control, on the Rock Island's Illinois division, 1923.

Its machines, each of which draws itself in a notebook, and has an example in its `help`:

    Ramp                the rail beside a signal: positive, negative or dead
    Shoe                the stem that rides up it, with its contacts and its air port
    IndicationSelector  the polarised relay that remembers the last ramp
    SpeedController     the flyweights that open a contact at each limit
    Valve               the valve that takes 30% off the brake pipe, and its three cocks

>>> import regan
>>> selector = regan.IndicationSelector()
>>> selector.pass_ramp("negative", "60 mph")
>>> selector.indication
'caution'

For the same equipment in a train: `trainstop.run("regan/caution-overspeed")`.
"""

from typing import TYPE_CHECKING

from railway.core.lazy import on_first_use
from regan.experiments import highest_medium_speed, overlap_study, overrun

if TYPE_CHECKING:
    from railway import Plate
    from regan.bench.controller import SpeedController
    from regan.bench.ramp import Ramp
    from regan.bench.selector import IndicationSelector
    from regan.bench.shoe import Shoe
    from regan.bench.valve import Valve

__all__ = [
    "IndicationSelector",
    "Ramp",
    "Shoe",
    "SpeedController",
    "Valve",
    "division_chart",
    "highest_medium_speed",
    "overlap_study",
    "overrun",
]

__getattr__ = on_first_use(
    __name__,
    {
        ".bench.controller": ("SpeedController",),
        ".bench.ramp": ("Ramp",),
        ".bench.selector": ("IndicationSelector",),
        ".bench.shoe": ("Shoe",),
        ".bench.valve": ("Valve",),
    },
)


def __dir__() -> list[str]:
    return __all__


def division_chart(
    westbound: object, eastbound: object, start: str = "0 h", span: str | None = None
) -> "Plate":
    """The time-distance chart of two runs, one on each track. `trainstop.explore` plays it.

    It shows `span` of time from `start`, or else all that there is. Both are text with a unit.
    """
    from regan.drawings.chart import both_tracks  # a run that is not drawn need not load these

    return both_tracks(westbound, eastbound, start, span)

"""The Rowell-Potter safety stop, as C. W. Morgan described it in 1911.

Passing wheels wind springs, which clear the signals; a bar beside the rail sets the brakes of an
engine that passes one at danger. Each machine can be taken in the hand. See help() on any of them.

    PowerMachine     the springs that wheels wind, their governors, and the locks that let them go
    Selector         lets one of two opposing signals clear, never both
    QuadrantBars     add the home's stroke to the distant's, to give one board three positions
    TrackInstrument  the bars beside the rail, which rise at danger
    EngineMachine    the engine's side of the trip: lifted by the bars, it opens the brake pipe

>>> import rowell
>>> machine = rowell.PowerMachine(wound_at_start="50 %")
>>> machine.wind(axles=12)
>>> round(machine.traces["home cylinder/torque"].last, 1)  # lb*ft
48.8
"""

from typing import TYPE_CHECKING

from railway.core.lazy import on_first_use

if TYPE_CHECKING:
    from rowell.bench.engine_machine import EngineMachine
    from rowell.bench.power_machine import PowerMachine
    from rowell.bench.quadrant_bars import QuadrantBars
    from rowell.bench.selector import Selector
    from rowell.bench.track_instrument import TrackInstrument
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
    "EngineMachine",
    "PowerMachine",
    "QuadrantBars",
    "Selector",
    "TrackInstrument",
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
        ".bench.engine_machine": ("EngineMachine",),
        ".bench.power_machine": ("PowerMachine",),
        ".bench.quadrant_bars": ("QuadrantBars",),
        ".bench.selector": ("Selector",),
        ".bench.track_instrument": ("TrackInstrument",),
        ".drawings.hand": ("by_hand",),
        ".experiments.states": ("opposing_signals",),
        ".experiments.measurements": __all__,
    },
)


def __dir__() -> list[str]:
    return __all__

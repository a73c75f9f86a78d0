"""Union Switch & Signal continuous train control, and its forerunners, from Bulletin 105, 1929.

Its machines, from the rails to the brake. Each takes `speeds=2` or `speeds=3`, and draws itself:

    AxleCircuit        a section of track: its feed, its rails and its track relay
    LoopCircuit        the second current, along both rails and back by the pole line
    Receiver           the coils over the rails, the reversing lever's controller and the amplifier
    TrainControlRelay  the relay that the currents turn, with the lights that it works
    Governor           weights against a spring, which open a port at each limit
    ApplicationGroup   the rules for delaying, applying and releasing the brakes

>>> import union
>>> relay = union.TrainControlRelay()
>>> relay.energise(track="15 mA", local="10 mA")
>>> relay.light
'H'

For the same equipment in a train: `trainstop.run("union/missed-acknowledgment")`.
"""

from typing import TYPE_CHECKING

from railway.core.lazy import on_first_use

if TYPE_CHECKING:
    from union.bench.application import ApplicationGroup
    from union.bench.governor import Governor
    from union.bench.receiver import Receiver
    from union.bench.relay import TrainControlRelay
    from union.bench.track import AxleCircuit, LoopCircuit
    from union.experiments import (
        axle_current,
        delays,
        headways,
        longest_block,
        ramp_derivation,
        timing_derivation,
    )
    from union.forerunners.plates import clearances, ramp_test, train_stop

__all__ = [
    "ApplicationGroup",
    "AxleCircuit",
    "Governor",
    "LoopCircuit",
    "Receiver",
    "TrainControlRelay",
    "axle_current",
    "clearances",
    "delays",
    "headways",
    "longest_block",
    "ramp_derivation",
    "ramp_test",
    "timing_derivation",
    "train_stop",
]

# Loaded late, so that a run imports no drawing.
__getattr__ = on_first_use(
    __name__,
    {
        ".bench.application": ("ApplicationGroup",),
        ".bench.governor": ("Governor",),
        ".bench.receiver": ("Receiver",),
        ".bench.relay": ("TrainControlRelay",),
        ".bench.track": ("AxleCircuit", "LoopCircuit"),
        ".forerunners.plates": ("clearances", "ramp_test", "train_stop"),
        ".experiments": __all__,
    },
)


def __dir__() -> list[str]:
    return __all__

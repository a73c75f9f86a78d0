"""The General Railway Signal inductive train stop on the North Western, about 1952.

Its machines, each of which draws itself in a notebook, and has an example in its `help`:

    TimeElement        the RC timer that limits how long the lever may be held
    Inductor           the iron beside the track, and the signal that closes its coil
    Receiver           the two coils on the engine, and the pulse that an inductor gives them
    LocomotiveCircuit  the relays, valve, whistle and levers, all together

>>> import grs
>>> engine = grs.LocomotiveCircuit()
>>> engine.pass_over("open", "60 mph")
>>> engine
<LocomotiveCircuit at 0.528409 s: R1, R2, R3, EPV down, and the brakes applied>

For the same equipment in a train: `trainstop.run("grs/missed-acknowledgment")`.
"""

from typing import TYPE_CHECKING

from railway.core.lazy import on_first_use

if TYPE_CHECKING:
    from grs.bench.inductor import Inductor
    from grs.bench.locomotive import LocomotiveCircuit
    from grs.bench.receiver import Receiver
    from grs.bench.time_element import TimeElement
    from grs.experiments import lowest_speed, pulse, timing_derivation, widest_gap

__all__ = [
    "Inductor",
    "LocomotiveCircuit",
    "Receiver",
    "TimeElement",
    "lowest_speed",
    "pulse",
    "timing_derivation",
    "widest_gap",
]

__getattr__ = on_first_use(
    __name__,
    {
        ".bench.inductor": ("Inductor",),
        ".bench.locomotive": ("LocomotiveCircuit",),
        ".bench.receiver": ("Receiver",),
        ".bench.time_element": ("TimeElement",),
        ".experiments": __all__,
    },
)


def __dir__() -> list[str]:
    return __all__

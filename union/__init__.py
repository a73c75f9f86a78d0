"""Union Switch & Signal continuous train control, and its forerunners, from Bulletin 105, 1929."""

from typing import TYPE_CHECKING

from railway.core.lazy import on_first_use

if TYPE_CHECKING:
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
    {".forerunners.plates": ("clearances", "ramp_test", "train_stop"), ".experiments": __all__},
)


def __dir__() -> list[str]:
    return __all__

"""Union Switch & Signal continuous train control, and its forerunners, from Bulletin 105, 1929."""

from union.bench import axle_current, delays, ramp_derivation, timing_derivation
from union.forerunners import clearances, ramp_test, train_stop
from union.studies import headways, longest_block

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

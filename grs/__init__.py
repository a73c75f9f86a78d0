"""The General Railway Signal inductive train stop on the North Western, about 1952."""

from grs.experiments import lowest_speed, pulse, timing_derivation, widest_gap

__all__ = ["lowest_speed", "pulse", "timing_derivation", "widest_gap"]

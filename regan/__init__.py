"""Regan ramp train control with speed control, on the Rock Island's Illinois division, 1923."""

from regan.studies import division_chart, highest_medium_speed, overlap_study, overrun

__all__ = ["division_chart", "highest_medium_speed", "overlap_study", "overrun"]

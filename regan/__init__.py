"""Regan ramp train control with speed control, on the Rock Island's Illinois division, 1923."""

from typing import TYPE_CHECKING

from regan.experiments import highest_medium_speed, overlap_study, overrun

if TYPE_CHECKING:
    from railway import Plate

__all__ = ["division_chart", "highest_medium_speed", "overlap_study", "overrun"]


def division_chart(
    westbound: object, eastbound: object, start: str = "0 h", span: str | None = None
) -> "Plate":
    """The time-distance chart of two runs, one on each track. `trainstop.explore` plays it.

    It shows `span` of time from `start`, or else all that there is. Both are text with a unit.
    """
    from regan.drawings.chart import both_tracks  # a run that is not drawn need not load these

    return both_tracks(westbound, eastbound, start, span)

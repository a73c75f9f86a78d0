"""Plate 15 at work on a line."""

from rowell.single_track.wayside.installation import SingleTrackWayside

__all__ = ["SingleTrackWayside"]

"""Morgan's statements on Plate 16, double track and electric roads, each checked by a run."""

from rowell.double_track.claims import double, electric, plate_16

CLAIMS = (*plate_16.claims, *double.claims, *electric.claims)

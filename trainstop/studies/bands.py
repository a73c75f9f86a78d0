"""Stopping distances, with the band that our guesses leave."""

from typing import Any

import numpy as np

from railway.core.parameters import supposing
from railway.core.units import MPH
from railway.train.consist import Vector, make_consist
from railway.train.consist_data import NAMES
from trainstop.stopping.answers import distance
from trainstop.studies.sensitivity import sample

PERIOD = NAMES[:6]


def _speeds(consist: str) -> Vector:
    return np.arange(10.0, make_consist(consist, {}).top_speed / MPH + 1, 5)


def rows(consist: str, samples: int, seed: int) -> list[dict[str, Any]]:
    """Full service stops on the level, by formula."""
    speeds, found = _speeds(consist), []
    for number in range(samples):
        with supposing(sample("railway", seed, number)):
            found.append(distance(consist, speeds))
    low, high = np.percentile(found, (5, 95), axis=0)
    columns = zip(speeds, low, distance(consist, speeds), high, strict=True)
    names = ("speed_mph", "low_ft", "usual_ft", "high_ft")
    return [
        {"consist": consist} | dict(zip(names, map(round, each), strict=True)) for each in columns
    ]

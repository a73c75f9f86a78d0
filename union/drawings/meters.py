"""The channels that the electrical panels share."""

import cmath
import math

import numpy as np

from railway.drawing.scene import Scene
from union.record import reading

MOST_READINGS = 1200  # beside those at each change
JUST_BEFORE = 1e-5  # s


class Meters:
    """Each current's size (A) and phase (degrees), the relay's pull, and the way to the feed."""

    def __init__(self, scene: Scene) -> None:
        plate, train = scene.plate, scene.train
        end = scene.record.spec.duration
        changes = [time - gap for time, _ in train.onboard.sights for gap in (0, JUST_BEFORE)]
        regular = np.linspace(0, end, min(int(end) + 2, MOST_READINGS))
        times = np.union1d(regular, np.maximum(changes, 0.0)).tolist()
        readings = [reading(train, time) for time in times]

        def phasor(values: list[complex]) -> tuple[int, int]:
            phases = [(math.degrees(cmath.phase(each)) + 270) % 360 - 270 for each in values]
            return plate.smooth(times, np.abs(values)), plate.smooth(times, phases, 0)

        self.axle, self.axle_phase = phasor([each.axle for each in readings])
        self.loop, self.loop_phase = phasor([each.loop for each in readings])
        pick_up = train.onboard.windings.pick_up
        self.pull = plate.smooth(times, [each.pull / pick_up for each in readings])
        self.to_feed = plate.smooth(times, [each.to_feed for each in readings], 0)

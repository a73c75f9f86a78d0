"""How far ahead an engineman reckons that he must begin to brake."""

from railway.core.units import ATMOSPHERE
from railway.train.brake.triples import Triples
from railway.train.motion.forces import Forces

LEAST_DECELERATION = 0.01  # m/s²: keeps the reckoning finite where the brakes cannot hold


class Judgement:
    """A rule of thumb: some seconds of free running, then a steady deceleration."""

    def __init__(self, forces: Forces, triples: Triples) -> None:
        self._forces, self._triples, consist = forces, triples, forces.consist
        self._cylinder = self.cylinder_from(consist.pipe_pressure)
        self._grip = forces.hold(consist.each(self._cylinder, self._cylinder))
        filling = max(consist.full_service / triples.vent_rate, consist.service_fill)
        self.lag = consist.length / consist.service_wave / 2 + 0.6 * filling

    def cylinder_from(self, auxiliary: float) -> float:
        """The pressure (Pa) that a full service gets from a reservoir charged so far."""
        ratio, consist = self._triples.ratio, self._forces.consist
        equalised = (auxiliary + ATMOSPHERE) * ratio / (ratio + 1)
        filled = min(ratio * consist.full_service, equalised, self._triples.service_top)
        return max(filled - ATMOSPHERE, 1.0)

    def readiness(self, auxiliary: float) -> float:
        return self.cylinder_from(auxiliary) / self._cylinder

    def distance(self, speed: float, to: float, fall: float, readiness: float = 1.0) -> float:
        """Metres to slow from `speed` to `to` (m/s), on a grade that falls by `fall`."""
        forces = self._forces
        gravity = forces.weight * fall / forces.inertia
        peak = speed + (gravity * self.lag if gravity > 0 else 0.0)
        mean = to + 0.7 * (peak - to)  # most of the distance is run near the higher speed
        drag = readiness * self._grip.drag(mean) + forces.resistance(mean)
        deceleration = max(drag / forces.inertia - gravity, LEAST_DECELERATION)
        return (speed + peak) / 2 * self.lag + (peak**2 - to**2) / (2 * deceleration)

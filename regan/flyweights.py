"""The balance of the speed controller's flyweights against their spring."""

from railway import InputError, Settings
from railway.core.units import GRAVITY


class Flyweights:
    """They stand where the spring's pull, which grows with their radius r, equals m ω² r.

    The wheel that drives them has lost `wear` (m) of its diameter.
    """

    def __init__(self, s: Settings, wear: float = 0.0) -> None:
        self._inner = s["flyweight_inner"]
        self._stroke = s["flyweight_outer"] - self._inner
        self._preload, self._rise = s["spring_inner"], s["spring_outer"] - s["spring_inner"]
        if min(self._stroke, self._rise, s["wheel_diameter"] - wear) <= 0:
            raise InputError(
                "make flyweight_outer more than flyweight_inner, spring_outer more than "
                "spring_inner, and wheel_diameter more than wheel_wear."
            )
        self.gearing = 2 / (s["wheel_diameter"] - wear)  # rad/s for each m/s
        self._whirl = s["flyweight"] / GRAVITY * self.gearing**2

    def spread(self, speed: float) -> float:
        """At `speed` (m/s): 0 at rest, and 1 at the stops."""
        pull = self._whirl * speed**2  # N for each metre of radius
        excess, stiffness = pull * self._inner - self._preload, self._rise - pull * self._stroke
        return 0.0 if excess <= 0 else 1.0 if excess >= stiffness else excess / stiffness

    def radius(self, spread: float) -> float:
        """How far (m) they stand from the spindle."""
        return self._inner + self._stroke * spread

    def spring_force(self, spread: float) -> float:
        """The pull (N) of a sound spring."""
        return self._preload + self._rise * spread

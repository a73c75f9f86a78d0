"""A division's day: the job that both trainstop and SUMO are given."""

from typing import Any, NamedTuple

DAY = 86400  # s


class Day(NamedTuple):
    """Trains start from rest, evenly through the day. Every second one keeps to `slow_mph`."""

    miles: float = 165.0
    blocks: int = 118
    trains: int = 30
    mph: float = 60.0
    slow_mph: float = 60.0

    def departures(self) -> list[tuple[int, float]]:
        """Each train's time of departure (s), and its top speed (mph)."""
        speeds = (self.mph, self.slow_mph)
        return [(round(k * DAY / self.trains), speeds[k % 2]) for k in range(self.trains)]

    def scenario(self, system: str) -> dict[str, Any]:
        """The run is long enough for the last train to arrive."""
        trains = [
            {
                "name": f"No. {number}",
                "consist": {"base": "passenger-1925", "top_speed": f"{mph} mph"},
                "at": "0 mi",
                "depart": f"{time} s",
                "engineman": "alert",
            }
            for number, (time, mph) in enumerate(self.departures(), start=1)
        ]
        signals = [f"{k * self.miles / self.blocks} mi" for k in range(1, self.blocks)]
        return {
            "format": 1,
            "system": system,
            "duration": f"{24 + 2 * self.miles / self.slow_mph} h",
            "line": {"length": f"{self.miles} mi", "signals": signals},
            "train": trains,
        }

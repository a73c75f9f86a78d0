"""The time-and-distance test: two ramps, a shoe, and a time element at the wayside.

A ramp always lifts the shoe, and that opens the brake valve unless current comes with it. We take
the first ramp to be always alive, and to start the time element.
"""

from railway import Record, Settings, Train, show
from railway.core.units import FOOT
from union.forerunners import trial as track

RAMP = 40 * FOOT  # its length


class _TimedRamps:
    def __init__(self, clear: bool, s: Settings) -> None:
        self._clear, self._s = clear, s
        self._run_down = False

    def touch(self, train: Train, number: int) -> None:
        alive = number == 0 or self._clear or self._run_down
        if self._s["ramp_overlap"] < self._s["valve_travel"]:
            train.note("ramp", "too low", "The ramp hardly lifts the shoe, so nothing is tested.")
        elif alive:
            train.note("ramp", "alive", "The ramp lifts the shoe, but its current holds the valve.")
        else:
            caption = "The second ramp is still dead. It lifts the shoe, and the valve opens."
            train.apply_brakes(
                "shoe", train.consist.full_service, "too fast between ramps", caption
            )
        if number == 0:
            time = self._s["ramp_time"]
            train.note(
                "time-element", "starts", f"The time element starts on its {show(time, 's')}."
            )
            train.clock.at(train.clock.now + time, lambda: self._runs_down(train))

    def _runs_down(self, train: Train) -> None:
        self._run_down = True
        train.note("time-element", "ends", "The time element runs down, and feeds the second ramp.")


def trial(speed: float, clear: bool, s: Settings) -> Record:
    """A train runs over both ramps at `speed` (m/s), with the signal `clear` or at stop."""
    return track.run(speed, (0.0, s["ramp_spacing"]), _TimedRamps(clear, s).touch, s.defaults)

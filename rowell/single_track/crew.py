"""What an alert engineman knows of this line: the speed control, and where to wait for a meet."""

import math
from collections.abc import Iterator, Sequence

from railway.core.parameters import Settings
from railway.crew.crew import Restriction
from railway.track.sidings import PassingTraffic
from railway.track.switches import Switch
from railway.train.motion.crossings import Crossing
from railway.train.train import Train
from rowell import limits
from rowell.single_track.signals import Boards

CARE = {"caution": 0.9, "clear": 0.97}  # the share of each limit that he keeps to
IN_CLEAR = 30.0  # m: how far short of a fouling point he aims to stop


def race(s: Settings, setback: float, aspect: str) -> float:
    """The speed (m/s) above which plates `setback` behind the pilot meet the second instrument.

    At caution the race starts at the far end of the short section. At clear it starts at the
    near end, but one more track relay has to drop.
    """
    early = aspect == "clear"
    run = s["joint_to_instrument"] + early * s["short_section"] + setback
    relays = (1 + early) * s["track_relay_time"] + s["M_release_time"] + s["lock_time"]
    return run / (relays + s["lock_wheel_time"] + limits.falling_time(s))


class Drill:
    """Nothing in the rear warns him of a caution signal, so he is ready to pass any one slowly."""

    def __init__(
        self, train: Train, faced: Sequence[Boards], traffic: PassingTraffic, setback: float
    ) -> None:
        self._train, self._faced, self._traffic = train, faced, traffic
        s, heading = train.settings, train.spec.heading
        self._slow, self._fast = (care * race(s, setback, each) for each, care in CARE.items())
        self._cautioned: Boards | None = None
        self.last_was_clear = False
        through = s["short_section"] + s["joint_to_instrument"] + setback + 1
        Crossing(train.motion, train.signal_places, 0.0, self._passes)
        Crossing(train.motion, train.signal_places, -heading * through, self._is_through)

    def _passes(self, number: int, sense: int) -> None:
        if sense == self._train.spec.heading:
            boards = self._faced[number if sense > 0 else -1 - number]
            self.last_was_clear = boards.aspect == "clear"
            self._cautioned = None if self.last_was_clear else boards

    def _is_through(self, number: int, sense: int) -> None:
        if self._cautioned:
            self._cautioned = None
            self._train.engineman.glance()

    def ceiling(self) -> float:
        train = self._train
        low, high = train.extent()
        sidings = self._traffic.sidetracked[train]
        on_siding = any(low < each.end - 1e-3 and high > each.start + 1e-3 for each in sidings)
        turnout = train.settings["turnout_speed"] if on_siding else math.inf
        return min(turnout, self._slow if self._cautioned else self._fast)

    def _ahead(self, position: float) -> float:
        return (position - self._train.motion.position) * self._train.spec.heading

    def _seen(self, boards: Boards) -> str | None:
        sight = self._train.settings["sighting_distance"] + 1e-3
        return boards.aspect if self._ahead(boards.position) <= sight else None

    def restrictions(self) -> Iterator[Restriction]:
        number = self._train.next_signal
        for boards in self._faced[number : number + 2]:
            if self._seen(boards) != "clear":
                yield Restriction(f"instrument {boards.face}", boards.position, self._slow)
        for switch in self._traffic.switches:
            if self._ahead(switch.position) > -1e-3:
                yield from self._at_switch(switch, self._faced[number : number + 1])

    def _at_switch(self, switch: Switch, next_: Sequence[Boards]) -> Iterator[Restriction]:
        train, name = self._train, f"switch {switch.position:.0f}"
        heading = train.spec.heading
        if next_ and self._ahead(next_[0].position) < self._ahead(switch.position):
            if switch.facing == heading and switch.lie == "siding" and self._seen(next_[0]):
                yield Restriction(name, switch.position, train.settings["turnout_speed"])
        elif switch.facing == heading:
            if switch.lie == "siding":
                yield Restriction(name, switch.position, train.settings["turnout_speed"])
            elif switch.lie == "ajar":
                yield Restriction(f"open {name}", switch.position - heading * IN_CLEAR, 0.0)
        elif self._ahead(switch.fouling) > 0 and next_ and self._must_wait(switch, next_[0]):
            yield Restriction(f"foul {name}", switch.fouling - heading * IN_CLEAR, 0.0, seen=False)

    def _must_wait(self, switch: Switch, boards: Boards) -> bool:
        """One signal beyond the switch serves both tracks, so he must look at the points too."""
        on_siding = self._traffic.takes_siding(self._train, switch.siding)
        seen = self._seen(boards)
        held = seen == "stop" if seen else not self.last_was_clear
        return held or switch.lie != ("siding" if on_siding else "main")

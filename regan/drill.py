"""How an engineman follows the instruction card. Only he reads the signals."""

import math
from collections.abc import Iterator

from railway.core.aspects import Aspect
from railway.crew.crew import Restriction
from railway.train.motion.crossings import Crossing
from railway.train.train import Train
from regan.buttons import ReleaseButton, StopRampButton
from regan.parameters import medium_speed
from regan.ramps import Ramp
from regan.shoe import Shoes

FAR_AHEAD = 4000.0  # m beyond the next ramp: no train needs more to slow down
PATIENCE = 3  # he gives up after so many pushes, if the light comes back at once
AT_ONCE = 2.0  # s


class Drill:
    """Any man who acknowledges holds the button over a dead ramp. An alert one also keeps under
    the limits, and pushes the release switch when the light shows.
    """

    def __init__(
        self,
        train: Train,
        shoes: Shoes,
        buttons: tuple[StopRampButton, ReleaseButton],
        last: Aspect,
    ) -> None:
        self._train, self._shoes, (self._button, self._release) = train, shoes, buttons
        self._s = s = train.settings
        medium = medium_speed(s, train.consist.freight)
        self._limits = {"clear": math.inf, "caution": medium, "stop": s["low_speed"]}
        self._last, self._step = last, train.spec.heading
        self._tries, self._lit_at = 0, -math.inf
        self._foresees = s.choice("foresight") == "ample"
        self._ahead: dict[Ramp, Aspect] = {}
        sites, lead = [ramp.site for ramp in shoes.ramps], s["button_lead"] * self._step
        ends = [(site.start, site.end)[:: self._step] for site in sites]
        motion, offset = train.motion, shoes.offset
        self._near = Crossing(motion, [end[0] for end in ends], offset + lead, self._consider)
        self._past = Crossing(motion, [end[1] for end in ends], offset, self._passes)
        train.on_leave.append(lambda: self._watch([]))
        self._look_ahead()

    def _expects(self, ramp: Ramp) -> Aspect:
        """Against the current of traffic he sees no signal, and takes every ramp for dead."""
        if self._step < 0 or ramp.site.kind == "siding ramp":
            return "stop"
        return ramp.signal.aspect if ramp.signal else "clear"

    def _watch(self, ramps: list[Ramp]) -> None:
        for ramp in self._ahead:
            ramp.onlookers.remove(self._stirs)
        self._ahead = {ramp: self._expects(ramp) for ramp in ramps}
        for ramp in ramps:
            ramp.onlookers.append(self._stirs)

    def _look_ahead(self) -> None:
        ramps, coming = self._shoes.ramps, list[Ramp]()
        number = self._past.passed - (self._step < 0)
        while 0 <= number < len(ramps):
            if coming and abs(ramps[number].site.start - coming[0].site.start) > FAR_AHEAD:
                break
            coming.append(ramps[number])
            number += self._step
        self._watch(coming)
        self._consider()

    def _passes(self, number: int, sense: int) -> None:
        was = self._last, list(self.restrictions())
        if sense == self._step:
            self._last = self._expects(self._shoes.ramps[number])
        self._look_ahead()
        if was != (self._last, list(self.restrictions())):
            self._train.engineman.glance()

    def _stirs(self) -> None:
        if (seen := {ramp: self._expects(ramp) for ramp in self._ahead}) != self._ahead:
            self._ahead = seen
            self._consider()
            self._train.engineman.glance()

    def _consider(self, *_: int) -> None:
        near = (self._near.passed - self._past.passed) * self._step > 0
        if near and next(iter(self._ahead.values()), None) == "stop":
            self._button.push()

    def ceiling(self) -> float:
        return self._limits[self._last] - self._s["speed_in_hand"]

    def restrictions(self) -> Iterator[Restriction]:
        for ramp, aspect in self._ahead.items():
            if not self._in_sight(ramp):  # but a caution has warned him of the next
                warned = self._last != "clear" and ramp is next(iter(self._ahead))
                aspect = "stop" if warned else "clear"
            if aspect != "clear":
                edge = ramp.site.start if self._step > 0 else ramp.site.end
                speed = self._limits[aspect] - self._s["speed_in_hand"]
                yield Restriction(f"{aspect} ramp at {edge}", edge, speed)

    def _in_sight(self, ramp: Ramp) -> bool:
        if self._foresees or not ramp.signal:
            return True
        away = ramp.signal.position - self._train.motion.position
        return away <= self._s["sighting_distance"] + 1e-3

    def sees_light(self) -> None:
        """The speed at which it lights tells him which limit is in force."""
        train = self._train
        if train.spec.engineman != "alert":
            return
        if abs(train.speed) <= self._limits["stop"] + self._s["contact_allowance"]:
            self._last = "stop"
        elif self._last == "clear":
            self._last = "caution"
        soon = train.clock.now - self._lit_at < self._s["reaction_time"] + AT_ONCE
        self._tries, self._lit_at = self._tries + 1 if soon else 0, train.clock.now
        if self._tries < PATIENCE:
            train.clock.at(train.clock.now + self._s["reaction_time"], self._release.push)

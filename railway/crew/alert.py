"""The engineman who runs at the limit, obeys every signal and works the equipment properly."""

import math
from functools import lru_cache

from railway.core.actions import BRAKE_ACTIONS, ScheduledAction
from railway.core.aspects import Aspect
from railway.core.clock import Timer
from railway.core.units import MPH
from railway.crew.asleep import Asleep
from railway.crew.crew import STAND_OFF, Crew, Restriction
from railway.crew.judgement import Judgement
from railway.crew.lookout import Lookout
from railway.train.motion.crossings import Threshold

LATITUDE = 0.5 * MPH  # he does not brake for less excess than this
SLACK = 5.0  # m: so near the braking point is near enough
WORTH_MOVING = 150.0  # m: he does not draw up for less
SECOND_LOOK = 5.0  # s: how often he looks at a moving train that he is braking for


class Alert(Asleep):
    """He looks again whenever something may have changed, and otherwise at his braking point.

    While a speed is imposed he only acknowledges, and leaves the brake and the reset alone.
    """

    def __init__(self, crew: Crew) -> None:
        super().__init__(crew)
        train = crew.train
        self._judgement = Judgement(train.motion.forces, train.brake.triples)
        self._margin = 1 + train.settings["braking_margin"]
        self._top_speed = train.consist.top_speed
        self._reach = lru_cache(1)(self._farthest_stop)
        self._heeded: set[str] = set()
        self._awake = False
        self._scripted = False  # an event has the controls, until one releases the brakes
        self._must_stop = False
        self._readiness = 1.0
        self._next_look = Timer(train.clock)

    def start(self) -> None:
        self._awake = True
        self._lookout = Lookout(self.crew, self.glance)
        self._threshold = Threshold(self.train.motion)
        self.crew.follow_rules()
        self._look()

    def room_needed(self) -> float:
        line, spec = self.view.line, self.train.spec
        fall = max(-spec.heading * grade for grade in line.grades_between(-1, line.length))
        return self._margin * self._judgement.distance(spec.speed, 0.0, fall) + STAND_OFF

    def obey(self, action: ScheduledAction) -> None:
        super().obey(action)
        if action.do in (*BRAKE_ACTIONS, "throttle"):
            self._scripted = action.do != "release"
        self.glance()

    @property
    def _driving(self) -> bool:
        return self.train.motion.imposed is None

    def gives_way(self, speed: float) -> None:
        if self._driving:
            self.glance()
        super().gives_way(speed)

    def takes_over(self) -> None:
        if self._driving:
            return
        super().takes_over()
        self._scripted = False
        if self.train.held_by:
            self.is_overruled()
        self.glance()

    def run_at(self, speed: float) -> None:
        self._top_speed = speed

    def glance(self) -> None:
        if self._awake:
            self._next_look.after(0.0, self._look)

    def passes(self, aspect: Aspect) -> None:
        if self._awake:
            self._lookout.passes(aspect)
            self._must_stop |= aspect == "stop"
            self.glance()

    def stops(self) -> None:
        self._must_stop = False
        self._heeded.clear()
        if self.train.held_by and self._driving:
            self.crew.recover()
        self.glance()

    def is_overruled(self) -> None:
        if not (self._awake and self._driving):
            return
        self._threshold.cancel()
        self.train.motion.shut_off()
        if self.train.brake.position == "running":
            self.move_valve("lap")
        if not self.train.motion.segment.sense:
            self.train.clock.at(self.train.clock.now, self.crew.recover)

    def is_freed(self) -> None:
        self.glance()

    def retire(self) -> None:
        if self._awake:
            self._awake = False
            self._threshold.cancel()
            self._next_look.cancel()

    def _look(self) -> None:
        train = self.train
        self._lookout.read_signal()
        if self._scripted or train.held_by or not self._driving:
            self._threshold.cancel()
            return
        speed = max(train.speed, 0.0)
        ceiling = 0.0 if self._must_stop else min(self._lookout.ceiling(), self._top_speed)
        self._readiness = self._reckon_charge()
        ahead = list(self._lookout.restrictions(self._reach(self._top_speed)))
        if not ahead:
            self._heeded.clear()
            self._work_train(speed, ceiling, False, ahead)
            return
        heeded = [each for each in ahead if self._binds(each, speed)]
        desperate = any(self._is_desperate(each, speed) for each in heeded)
        self._heeded = {each.name for each in heeded}
        ceiling = min([ceiling, *(each.speed for each in heeded)])
        rest = [each for each in ahead if each.name not in self._heeded and each.speed < ceiling]
        self._work_train(speed, ceiling, desperate, rest)
        if "train" in self._heeded:
            self._follow()

    def _farthest_stop(self, speed: float) -> float:
        """How far (m) it is worth looking ahead."""
        return 2 * self._judgement.distance(speed, 0.0, self.view.line.steepest)

    def _reckon_charge(self) -> float:
        """How well a fresh application would hold. He must not release what he cannot get back."""
        brake, now = self.train.brake, self.train.clock.now
        if brake.feeding and now >= brake.settled:
            return 1.0
        return self._judgement.readiness(float(brake.air(now).auxiliary.mean()))

    def _fall(self, restriction: Restriction) -> float:
        """The steepest fall under the train from here to there."""
        train, line = self.train, self.view.line
        if not line.steepest:
            return 0.0
        places = (*train.extent(), restriction.position)
        grades = line.grades_between(min(places), max(places))
        return max(-train.spec.heading * grade for grade in grades)

    def _slack(self, to: Restriction, fall: float, position: float, speed: float) -> float:
        """How much farther (m) he can run before he must brake."""
        needed = self._judgement.distance(max(speed, to.speed), to.speed, fall, self._readiness)
        return (to.position - position) * self.train.spec.heading - self._margin * needed

    def _binds(self, restriction: Restriction, speed: float) -> bool:
        position = self.train.motion.position
        slack = self._slack(restriction, self._fall(restriction), position, speed)
        if restriction.name == "train":
            wary = restriction.name in self._heeded or not speed
            away = abs(restriction.position - position)
            return slack < (WORTH_MOVING + 0.3 * away if wary else SLACK)
        if not speed and not restriction.speed:  # he draws up to a signal only to see it
            return restriction.seen or slack < SLACK
        return restriction.name in self._heeded or slack < SLACK

    def _is_desperate(self, restriction: Restriction, speed: float) -> bool:
        if restriction.speed or restriction.name in self._heeded or speed < LATITUDE:
            return False
        train, fall = self.train, self._fall(restriction)
        other = self.view.train_ahead() if restriction.name == "train" else None
        away = max(other.speed, 0.0) if other else 0.0
        left = (restriction.position - train.motion.position) * train.spec.heading + STAND_OFF
        readiness = self._readiness if train.brake.feeding else 1.0
        return speed > away and left < self._judgement.distance(speed, away, fall, readiness)

    def _work_train(
        self, speed: float, ceiling: float, desperate: bool, ahead: list[Restriction]
    ) -> None:
        train, heading = self.train, self.train.spec.heading
        braking = train.brake.position in ("service", "emergency")
        if train.speed < -LATITUDE:  # stalled, and rolling back
            self._top_speed = ceiling = 0.0
        if desperate or (train.brake.position == "emergency" and speed):
            self._must_stop = True
            self._brake("emergency")
            self._threshold.cancel()
        elif not ceiling:
            if train.motion.segment.sense and (speed or train.speed < 0):
                self._brake("service")
            else:
                train.motion.keep(0.0)
            self._threshold.cancel()
        elif speed > ceiling + (1e-3 if braking else LATITUDE):
            self._brake("service")
            self._threshold.until(lambda _, v: v * heading - ceiling, self._look)
        else:
            self.move_valve("running")
            train.motion.keep(ceiling)
            falls = [(each, self._fall(each)) for each in ahead]

            def margin(x: float, v: float) -> float:
                # Rolling back counts too. It is scaled up, so that otherwise the slack shows.
                least = 1e4 * (v * heading + 2 * LATITUDE)
                for each, fall in falls:
                    least = min(least, self._slack(each, fall, x, v * heading))
                return least

            self._threshold.until(margin, self._look)

    def _brake(self, position: str) -> None:
        self.train.motion.shut_off()
        self.move_valve("emergency" if position == "emergency" else "service")

    def _follow(self) -> None:
        """Look again soon if the train ahead is moving, and otherwise when it starts."""
        if (other := self.view.train_ahead()) and other.moving:
            self._next_look.after(SECOND_LOOK, self._look)
        elif other:
            self.view.watch_train(self._wake)

    def _wake(self) -> None:
        if "train" in self._heeded and self._awake and self._next_look.due == math.inf:
            self._next_look.after(SECOND_LOOK, self._look)

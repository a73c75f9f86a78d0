"""The equation of motion, solved one segment ahead of the clock."""

import math
from array import array
from collections.abc import Callable, Iterator
from functools import partial
from typing import NamedTuple

import numpy as np
from scipy.optimize import brentq

from railway.core.clock import Callback, Clock, Timer
from railway.train.brake.valves import AirBrake
from railway.train.motion.forces import Forces
from railway.train.motion.segment import Segment
from railway.train.motion.shoe_drag import ShoeDrag
from railway.train.motion.starts import Starts
from railway.train.motion.stepping import Acceleration, Step, steps

SAME_SPEED = 1e-9  # m/s
LOOK = 0.5  # s: between trials of whether a standing train can start
FIRST_IMPOSED = 0.25  # s: the first segment of an imposed speed, which the next frame may cut short


class Throttle(NamedTuple):
    """The throttle is `set` at a share of full power, or else worked to `keep` a speed (m/s)."""

    forces: Forces
    keep: float | None
    set: float

    def share(self, position: float, speed: float) -> float:
        """Of full power, with the head end at `position` (m) and moving at `speed` (m/s)."""
        if self.keep is None:
            return self.set
        if speed < self.keep - SAME_SPEED:
            return 1.0
        needed = self.forces.to_keep(position, speed) / self.forces.traction(speed)
        return min(max(needed, 0.0), 1.0) * bool(self.keep)


def _start_off(hold: Callable[[float], float], time: float, until: float) -> float:
    """When (s) `hold` first falls below zero, in the looks that begin from `time` to `until`."""
    while time < until:
        if hold(time + LOOK) < 0:
            return float(brentq(hold, time, time + LOOK, xtol=1e-8)) + 1e-6
        time += LOOK
    return math.inf


class Motion:
    """A train under its forces. Speeds are signed: positive toward the end of the line.

    The throttle is either set, as a share of full power, or worked to keep a speed. Keeping a
    speed down a grade stands for light braking that the air brake is not asked to show.

    While a speed is `imposed`, no force moves the train. That may change in every frame, so those
    segments are kept apart as `frames`: the start, position and speed of each in turn.
    """

    def __init__(
        self,
        forces: Forces,
        brake: AirBrake,
        clock: Clock,
        horizon: float,
        tolerance: float,
        starts: Starts | None = None,
    ) -> None:
        self.forces, self.brake, self.clock = forces, brake, clock
        self.segments: list[Segment] = []
        self.imposed: float | None = None
        self.frames = array("d")
        self.throttles: list[tuple[float, Throttle]] = []
        self.segment = Segment(0.0, 0.0, 0, (0.0,))
        self.bound_for = 0.0  # where the segment ends (m)
        self.on_segment: list[Callback] = []
        self.on_stop: Callback = lambda: None
        self.placed = self.halted = False
        self._horizon, self._tolerance = horizon, tolerance
        self._starts = starts
        self._target: float | None = None
        self._throttle = 0.0
        self._shoes = ShoeDrag(forces, brake, 25 * math.sqrt(tolerance))
        self._timer = Timer(clock)

    @property
    def position(self) -> float:
        return self.segment.position(self.clock.now)

    @property
    def speed(self) -> float:
        return self.segment.speed(self.clock.now)

    def place(self, position: float, speed: float) -> None:
        """Appear, keeping `speed` (m/s) in the direction of heading."""
        self._work(speed, self._throttle)
        self._shoes.forget()
        self.placed = True
        if self.imposed is None:
            self._plan(position, speed * self.forces.heading)
        else:
            self._carry(position, FIRST_IMPOSED)

    def impose(self, speed: float) -> None:
        """Move at `speed` (m/s) from now on, or from when the train appears."""
        if self.halted or speed == self.imposed:
            return
        sense = self.segment.sense if self.speed else 0
        if sense and speed * sense <= 0:  # to reverse, it must come to rest
            self.imposed = 0.0
            self._carry(self.position, FIRST_IMPOSED)
            self.on_stop()
        if speed != self.imposed:
            self.imposed = speed
            if self.placed:
                self._carry(self.position, FIRST_IMPOSED)

    def hand_back(self) -> None:
        """Obey the forces again, from the present speed and with the throttle as it stands."""
        self.imposed = None
        if self.placed:
            self.replan()

    def _carry(self, x: float, lasts: float) -> None:
        """Short segments spare every listener from foreseeing what the next frame will undo."""
        now, v, frames = self.clock.now, self.imposed, self.frames
        if v:
            segment = Segment(now, now + lasts, 1 if v > 0 else -1, (x, v))
            self._timer.at(segment.end, lambda: self._carry(self.position, 2 * lasts))
        else:
            segment = Segment(now, self._horizon, 0, (x,))
            self._timer.cancel()
        if self.segment.start == now:
            self._forget(now)
        frames.extend((now, x, v or 0.0))
        self.segment, self.bound_for = segment, segment.position(segment.end)
        for listener in tuple(self.on_segment):
            listener()

    def _forget(self, start: float) -> None:
        """A segment that is replaced as soon as it begins is no part of the path."""
        if self.segments and self.segments[-1].start == start:
            self.segments.pop()
        elif self.frames and self.frames[-3] == start:
            del self.frames[-3:]

    def keep(self, speed: float) -> None:
        if speed != self._target:
            self._work(speed, self._throttle)
            self.replan()

    @property
    def throttle(self) -> float:
        """The share of full power, whether set or worked to keep a speed."""
        now = Throttle(self.forces, self._target, self._throttle)
        return now.share(self.position, abs(self.speed))

    def _work(self, target: float | None, share: float) -> None:
        self._target, self._throttle = target, share
        if not self.halted:
            self.throttles.append((self.clock.now, Throttle(self.forces, target, share)))

    def set_throttle(self, share: float) -> None:
        if self._target is not None or self._throttle != share:
            self._work(None, share)
            self.replan()

    def shut_off(self) -> None:
        self.set_throttle(0.0)

    def leave_throttle(self) -> None:
        """Stop working the throttle, and leave it where it is."""
        self.set_throttle(self.throttle)

    def halt(self) -> None:
        """Move no more."""
        self.throttles.append((self.clock.now, Throttle(self.forces, None, 0.0)))
        self.halted = True
        self._begin(Segment(self.clock.now, self._horizon, 0, (self.position,)), None)

    def replan(self) -> None:
        """Start afresh from here, because a force has changed."""
        self._shoes.forget()
        if not self.halted and self.imposed is None:
            self._plan(self.position, self.speed)

    def _plan(self, x: float, v: float) -> None:
        forward, target = v * self.forces.heading, self._target
        if abs(v) < SAME_SPEED:
            self._stand(x)
        elif target and abs(forward - target) < SAME_SPEED and (run := self._cruise(x, target)):
            now = self.clock.now
            segment = Segment(now, min(now + run / target, self._horizon), int(np.sign(v)), (x, v))
            self._begin(segment, self.replan)
        else:
            self._integrate(x, v, int(np.sign(v)))

    def _begin(self, segment: Segment, then: Callback | None) -> None:
        if self.segment.start == segment.start:
            self._forget(segment.start)
        self.segment, self.bound_for = segment, segment.position(segment.end)
        self.segments.append(segment)
        if then:
            self._timer.at(segment.end, then)
        else:
            self._timer.cancel()
        for listener in tuple(self.on_segment):
            listener()

    def _cruise(self, x: float, speed: float) -> float:
        """How far (m) the engine can surely keep this speed."""
        forces, line, heading = self.forces, self.forces.line, self.forces.heading
        if not self.brake.is_off():
            return 0.0
        most = forces.traction(speed)
        if forces.resistance(speed) + forces.weight * line.steepest <= most:
            return math.inf
        if (spare := most - forces.to_keep(x, speed)) <= 0:
            return 0.0
        run = forces.even_run(x, heading, 1e-3)
        if run < math.inf and (then := most - forces.to_keep(x + heading * run, speed)) < 0:
            run *= spare / (spare - then)
        return run if run > 1e-4 else 0.0

    def _stand(self, x: float) -> None:
        """Stay at rest until the pull overcomes the shoes and the journals."""
        forces, now = self.forces, self.clock.now
        throttle = self._throttle if self._target is None else 1.0
        push = forces.heading * throttle * forces.traction(0) + forces.gravity(x)

        def hold(time: float) -> float:
            return self._shoes.drag(time, 0) + forces.resistance(0) - abs(push)

        if self._target != 0 and hold(now) < 0:
            self._integrate(x, 0.0, int(np.sign(push)))
            return
        pulled = self._target != 0 and abs(push) > forces.resistance(0)
        until = self.brake.settled if pulled else now
        if not self.clock.stepped or now >= until:
            end = min(_start_off(hold, now, until), self._horizon)
            self._begin(Segment(now, end, 0, (x,)), self.replan)
            return
        ticket = next(self.clock.tickets)
        self._begin(segment := Segment(now, self._horizon, 0, (x,)), None)

        def look(time: float) -> None:
            """A long train's brakes take minutes to come off: too many to foresee in a frame."""
            if (end := _start_off(hold, time, min(time + LOOK / 2, until))) < math.inf:
                self._timer._in_turn(end, ticket, self.replan)
            elif time < until:
                self._timer._in_turn(time + LOOK, ticket, partial(look, time + LOOK))

        if self.segment is segment:  # no listener has changed the plan
            look(now)

    def _law(self, forward: float, sense: int) -> Acceleration:
        """The acceleration at (time, position, speed), with the throttle as it is worked now."""
        forces, heading, target = self.forces, self.forces.heading, self._target
        fast = target is not None and forward > target + SAME_SPEED
        throttle = self._throttle if target is None else float(not fast and target > 0)
        holding = target is not None and forward >= target - SAME_SPEED
        graded = forces.line.steepest > 0
        braked, shoes = not self.brake.is_off(), self._shoes.drag

        def acceleration(time: float, x: float, v: float) -> float:
            speed = sense * v if sense * v > -1 else -1.0  # a trial step may overshoot the stop
            net = -sense * (forces.resistance(speed) + (shoes(time, speed) if braked else 0.0))
            if throttle:
                net += heading * throttle * forces.traction(speed)
            if graded:
                net += forces.gravity(x)
            return 0.0 if holding and net * heading > 0 else net / forces.inertia

        return acceleration

    def _integrate(self, x: float, v: float, sense: int) -> None:
        forces, now, unbraked = self.forces, self.clock.now, self.brake.is_off()
        law = self._law(v * forces.heading, sense)
        # Unbraked, speed changes slowly, so a small error in it moves an event a long way.
        tolerance = self._tolerance / (20 if unbraked else 1)

        def integrate(time: float) -> Iterator[Step]:
            return steps(law, forces, (time, x, v), sense, tolerance)

        if self._starts and unbraked and not v:
            key = (forces, x, sense, self._target, self._throttle)
            self._step(self._starts.steps(key, now, integrate), sense)
        else:
            self._step(integrate(now), sense)

    def _step(self, stepper: Iterator[Step], sense: int) -> None:
        segment, first, last = next(stepper)
        goal = math.nan if not self._target else self._target * self.forces.heading
        if last[1] * sense <= 0 and not first[1]:  # it never got going
            self._begin(Segment(segment.start, segment.end, 0, (first[0],)), self.replan)
        elif abs(first[1] - goal) < SAME_SPEED:  # it may be able to keep its speed again
            self._end_at_speed(segment, 0.0 if last[1] * sense <= 0 else None)
        elif (first[1] - goal) * (last[1] - goal) <= 0:
            self._end_at_speed(segment, goal)
        elif last[1] * sense <= 0:
            self._end_at_speed(segment, 0.0)
        else:
            self._begin(segment, partial(self._step, stepper, sense))

    def _end_at_speed(self, segment: Segment, speed: float | None) -> None:
        if speed is None:
            self._begin(segment, self.replan)
            return
        end = segment.end
        if (segment.speed(segment.start) - speed) * (segment.speed(end) - speed) < 0:
            end = brentq(lambda time: segment.speed(time) - speed, segment.start, end, xtol=1e-10)
        self._begin(segment._replace(end=end), partial(self._reach, speed))

    def _reach(self, speed: float) -> None:
        self._plan(self.position, speed)
        if not speed:
            self.on_stop()

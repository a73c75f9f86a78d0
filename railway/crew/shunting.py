"""A train moved slowly to a place, forward or back, by a man who heeds nothing else."""

import copy

from railway.core.units import show
from railway.crew.judgement import Judgement
from railway.crew.view import CabView
from railway.train.motion.crossings import Threshold

NEAR_ENOUGH = 3.0  # m


class Shunting:
    """He brakes by his own judgement, so the train stops a little short of the place or past it."""

    def __init__(self, view: CabView, speed: float) -> None:
        train = view.train
        self._train, self._line, self._speed = train, view.line, speed
        self._forward = train.motion.forces
        # The engine pulls the other way, but the train lies on the grades as it did.
        self._backward = copy.copy(self._forward)
        self._backward.heading = -self._forward.heading
        self._backward.gravity = self._forward.gravity  # type: ignore[method-assign]
        self._judgement = Judgement(self._forward, train.brake.triples)
        self._threshold = Threshold(train.motion)
        self._goal: float | None = None
        self._stopping = False
        train.motion.on_segment.append(self._moved)

    def move_to(self, goal: float) -> None:
        """Bring the head end to `goal` (m). A train that is moving is stopped first."""
        self._goal = goal
        if self._train.motion.segment.sense:
            self._stop()
        else:
            self._set_off()

    def _stop(self) -> None:
        self._threshold.cancel()
        self._train.motion.shut_off()
        self._train.engineman.move_valve("service")
        self._stopping = True

    def _moved(self) -> None:
        if self._stopping and not self._train.motion.segment.sense:
            self._stopping = False
            self._train.clock.at(self._train.clock.now, self._set_off)

    def _set_off(self) -> None:
        train, motion = self._train, self._train.motion
        goal, self._goal = self._goal, None
        if goal is None or abs(goal - motion.position) < NEAR_ENOUGH or train.held_by:
            motion.forces = self._forward
            motion.keep(0.0)
            return
        sense = 1 if goal > motion.position else -1
        way = "forward" if sense == train.spec.heading else "back"
        train.note("throttle", way, f"The train is moved {way} to {show(goal, 'mi', 2)}.")
        motion.forces = self._forward if way == "forward" else self._backward
        train.engineman.move_valve("running")
        motion.keep(self._speed)
        fall = -sense * self._line.mean_grade(motion.position, goal)

        def left(x: float, v: float) -> float:
            return (goal - x) * sense - self._judgement.distance(abs(v), 0.0, fall)

        self._threshold.until(left, self._stop)

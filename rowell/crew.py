"""The engineman's hand lever, and what an alert man knows of the speed control."""

import math
from bisect import bisect_left
from collections.abc import Iterator

from railway import CabView, Crew, Crossing, Restriction, ScheduledAction, Settings
from railway.core.aspects import Aspect
from railway.crew.crew import STAND_OFF
from rowell.machines import limits
from rowell.onboard.equipment import RowellOnboard
from rowell.wiring.choice import wiring_of

CARE = {"caution": 0.9, "clear": 0.99}  # the share of each limit that he keeps to
LOOK_AHEAD = 3000.0  # m: farther than any train needs in which to slow


class RowellCrew(Crew):
    """On any plan, he has only the hand lever that locks the valve again."""

    def __init__(self, view: CabView, onboard: RowellOnboard) -> None:
        super().__init__(view, onboard)
        self.onboard = onboard

    def obey(self, action: ScheduledAction) -> None:
        if action.do == "reset":
            self.onboard.take_lever(action.hold or 0.0)
        elif action.do == "strike-plunger":
            self.onboard.strike_plunger()
        else:
            caption = "There is nothing to acknowledge with: this cab has no lever."
            self.train.note("lever", "none to acknowledge with", caption)

    def let_go(self, lever: str) -> None:
        if lever == "reset":
            self.onboard.let_go_lever()

    def recover(self) -> None:
        self.onboard.take_lever(0.0)


def tripping_speed(s: Settings, setback: float, aspect: str) -> float:
    """The speed (m/s) above which a plain line's signal at `aspect` trips a train.

    Its plates are `setback` (m) behind the pilot.
    """
    wiring = wiring_of(s)
    if aspect == "caution" and wiring.speed_control:
        return limits.race(s, setback, aspect)
    usual = limits.dead_time(s) + limits.falling_time(s)
    return limits.race(s, setback, "clear") * usual / (usual + wiring.extra_lag(s))


class PlainLineCrew(RowellCrew):
    """The race is run at the caution signal itself, and nothing in the rear gives warning of it.

    So either he knows when the road ahead will make a signal show caution, or he comes up to every
    signal ready to pass it slowly, until he sees that it is clear.
    """

    _minds_speed = False
    _ceiling = math.inf

    def follow_rules(self) -> None:
        view, train, s = self.view, self.train, self.train.settings
        if not view.signals or train.spec.engineman != "alert":
            return
        self._minds_speed, setback = True, self.onboard.setback
        self._slow, self._ceiling = (
            care * tripping_speed(s, setback, aspect) for aspect, care in CARE.items()
        )
        if s.choice("engineman_knows") == "the-road-ahead":
            view.foresee(signals=True, trains=True)
        self._cautioned: set[int] = set()
        self._head = Crossing(train.motion, view.signals, 0.0, self._passes)
        self._behind = s["instrument_distance"] + setback + 1
        # The next signal may stand at danger until he nears it. The last would have told him more.
        if view.prospect(view.next_signal) in ("caution", "clear"):
            train.engineman.passes("clear")

    def _passes(self, number: int, sense: int) -> None:
        if sense > 0 and self.view.aspect(number) != "clear":
            self._cautioned.add(number)

            def is_through(*_: int) -> None:
                crossing.remove()
                self._cautioned.discard(number)
                self.train.engineman.glance()

            place = self.view.signals[number : number + 1]
            crossing = Crossing(self.train.motion, place, -self._behind, is_through)
        self.train.engineman.glance()

    def ceiling(self) -> float:
        return self._ceiling

    def restrictions(self) -> Iterator[Restriction]:
        if not self._minds_speed:
            return
        view, places, first = self.view, self.view.signals, self._head.passed
        last = max(bisect_left(places, self.train.motion.position + LOOK_AHEAD) + 1, first + 2)
        for number in sorted(self._cautioned):
            yield Restriction(f"instrument {number}", places[number], self._slow)
        for number, place in enumerate(places[first:last], first):
            seen = number == first and view.in_sight(place)
            aspect = view.aspect(number) if seen else self._expected(number)
            if aspect != "clear":
                yield Restriction(f"instrument {number}", place, self._slow)
            if aspect == "stop" and not seen:
                yield Restriction(f"signal {number}", place - STAND_OFF, 0.0, seen=False)

    def _expected(self, number: int) -> Aspect | None:
        view = self.view
        if not view.foresight.signals:
            return "caution"
        leader = view.train_ahead()
        return (
            "stop" if leader and leader.position < view.signals[number] else view.prospect(number)
        )

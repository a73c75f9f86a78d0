"""One short train with a forerunner on its engine, run by a man who heeds nothing."""

from collections.abc import Callable, Sequence

from railway.core.units import MILE, show
from railway.simulation.apparatus import Onboard, Wayside
from railway.simulation.record import Record
from railway.simulation.simulation import simulate
from railway.simulation.spec import RunSpec
from railway.system import NONE, System
from railway.track.line import Line
from railway.train.consist import make_consist
from railway.train.motion.crossings import Crossing
from railway.train.spec import TrainSpec
from railway.train.train import Train
from union.bench import settings

TRAIN = "trial"
DEVICE = 0.5 * MILE  # where the head of the train meets the first thing on the track
RUN_UP, RUN_OUT = 3.0, 32.0  # s
Touch = Callable[[Train, int], None]


class _Engine(Onboard):
    def __init__(self, train: Train, marks: Sequence[float], touch: Touch) -> None:
        self._train, self._marks, self._touch = train, marks, touch

    def start(self) -> None:
        Crossing(self._train.motion, self._marks, 0.0, lambda i, _: self._touch(self._train, i))


def run(speed: float, marks: Sequence[float], touch: Touch) -> Record:
    """`touch(train, i)` is called as the head of the train comes `marks[i]` (m) past DEVICE."""

    class Track(Wayside):
        def equip(self, train: Train) -> Onboard:
            return _Engine(train, [DEVICE + mark for mark in marks], touch)

    consist = make_consist({"base": "passenger-1910", "cars": 4}, {})
    train = TrainSpec(TRAIN, consist, DEVICE + marks[0] - speed * RUN_UP, speed, "asleep")
    line = Line(3 * MILE, (), ((0.0, 0.0),), ((0.0, speed),))
    lasts = RUN_UP + (marks[-1] - marks[0]) / speed + RUN_OUT
    return simulate(
        RunSpec("", lasts, settings({}), line, (train,)), System("", "", Track, NONE.views)
    )


def verdict(record: Record) -> str:
    applied, stopped = record.of_kind("automatic-application"), record.of_kind("stopped")
    if not applied:
        return "The train runs on."
    if not stopped:
        return f"The brakes are applied: {applied[0].detail}."
    run_on = show(stopped[0].position - applied[0].position, "ft", 0)
    return f"The brakes are applied: {applied[0].detail}. The train stops in {run_on}."

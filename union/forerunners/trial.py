"""One short train with a forerunner on its engine, run by a man who heeds nothing."""

from collections.abc import Callable, Sequence

from railway import Apparatus, Crew, Crossing, Onboard, Record, Train, Wayside, show
from railway.core.parameters import Defaults
from railway.core.units import MILE
from railway.simulation.simulation import Simulation
from railway.simulation.spec import RunSpec
from railway.track.line import Line
from railway.train.consist import make_consist
from railway.train.spec import TrainSpec
from union.experiments import settings

TRAIN = "trial"
DEVICE = 0.5 * MILE  # where the head of the train meets the first thing on the track
RUN_UP, RUN_OUT = 3.0, 32.0  # s
Touch = Callable[[Train, int], None]


def run(speed: float, marks: Sequence[float], touch: Touch, defaults: Defaults | None) -> Record:
    """At `speed` (m/s). `touch(train, i)` is called as its head is `marks[i]` (m) past DEVICE."""

    class Forerunner(Onboard):
        def start(self) -> None:
            places = [DEVICE + mark for mark in marks]
            Crossing(self.train.motion, places, 0.0, lambda i, _: touch(self.train, i))

    consist = make_consist({"base": "passenger-1910", "cars": 4}, {}, defaults)
    train = TrainSpec(TRAIN, consist, DEVICE + marks[0] - speed * RUN_UP, speed, "asleep")
    line = Line(3 * MILE, (), ((0.0, 0.0),), ((0.0, speed),))
    lasts = RUN_UP + (marks[-1] - marks[0]) / speed + RUN_OUT
    spec = RunSpec("", lasts, settings({}, defaults), line, (train,))
    return Simulation(spec, Apparatus(Wayside, Forerunner, Crew)).run()


def verdict(record: Record) -> str:
    """What came of a trial, in a sentence or two."""
    applied, stopped = record.of_kind("automatic-application"), record.of_kind("stopped")
    if not applied:
        return "The train runs on."
    if not stopped:
        return f"The brakes are applied: {applied[0].detail}."
    run_on = show(stopped[0].position - applied[0].position, "ft", 0)
    return f"The brakes are applied: {applied[0].detail}. The train stops in {run_on}."

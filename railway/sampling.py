"""The instants at which a record is read, so that straight lines between them are true to it."""

from collections.abc import Iterable

import numpy as np

from railway.simulation.record import Record, TrainRecord
from railway.train.consist import Vector

MOST_SAMPLES = 4000  # beside those at events, however long the run


def _between(
    spans: list[tuple[float, float]], step: float, also: Iterable[float], end: float
) -> Vector:
    step = max(step, sum(stop - start for start, stop in spans) / MOST_SAMPLES)
    times = np.concatenate([[0.0, end, *also], *(np.arange(a, b, step) for a, b in spans)])
    return np.unique(times[(times >= 0) & (times <= end)])


def motion_times(record: Record, train: TrainRecord, step: float = 0.5) -> Vector:
    """Every segment's start and every event, and each `step` (s) while the speed is changing."""
    end = record.spec.duration
    starts = [segment.start for segment in train.segments]
    segments = zip(train.segments, [*starts[1:], end], strict=True)
    curved = [(segment.start, stop) for segment, stop in segments if len(segment.terms) > 2]
    events = [event.time for event in record.events if event.train == train.spec.name]
    # A collision stops a train at once, so the instant before it is wanted too.
    jolts = [event.time - 1e-5 for event in record.of_kind("collision")]
    return _between(curved, step, [*starts, *events, *jolts], end)


def brake_times(record: Record, train: TrainRecord, step: float = 0.5) -> Vector:
    """Each `step` (s) for as long as any pressure is changing."""
    end, waves = record.spec.duration, train.brake.waves[1:]
    nexts = [wave.start for wave in waves[1:]] + [end]
    spans = [
        (w.start, min(w.settled, following)) for w, following in zip(waves, nexts, strict=False)
    ]
    spans += [(stroke.start, stroke.end) for stroke in train.brake.strokes]
    return _between(spans, step, [stop for _, stop in spans], end)

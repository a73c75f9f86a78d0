"""Each train's motion and air, as one CSV file."""

import csv
import io

import numpy as np

from railway.display.trace_files import inert
from railway.simulation.record import Record
from trainstop.runs.results import running_times

_MOTION = {
    "position_ft": "train/position",
    "speed_mph": "train/speed",
    "brake_pipe_psi": "engine/pipe",
    "mean_cylinder_psi": "train/mean cylinder",
}


def motion_csv(record: Record) -> str:
    """Each train's motion and air, at instants between which a straight line is true enough."""
    text = io.StringIO()
    writer = csv.writer(text)
    writer.writerow(("train", "time_s", *_MOTION))
    for name, train in record.trains.items():
        times = np.unique(running_times(train).round(5))
        columns = (train.traces[each].sample(times).tolist() for each in _MOTION.values())
        for time, *values in zip(times.tolist(), *columns, strict=True):
            writer.writerow((inert(name), f"{time:.5f}", *(f"{v:z.2f}" for v in values)))
    return text.getvalue()

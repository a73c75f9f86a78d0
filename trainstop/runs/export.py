"""Files made from a run."""

import csv
import io
import os
import secrets
from collections.abc import Sequence
from pathlib import Path

import numpy as np

from railway import sampling
from railway.core.errors import InputError, place
from railway.core.units import FOOT, MPH, PSI, parse, show
from railway.simulation.record import Record
from trainstop.runs import saved
from trainstop.runs.running import Run

KINDS = (".json", ".html", ".csv", ".svg", ".png")
Shown = tuple[str | None, str | None, int | None]
_COLUMNS = ("train", "time_s", "position_ft", "speed_mph", "brake_pipe_psi", "mean_cylinder_psi")


def _inert(name: str) -> str:
    """A spreadsheet would take a cell that starts with one of these for a formula."""
    return f"'{name}" if name.lstrip().startswith(("=", "+", "-", "@")) else name


def trace_csv(record: Record) -> str:
    """Each train's motion and air, at instants between which a straight line is true enough."""
    text = io.StringIO()
    writer = csv.writer(text)
    writer.writerow(_COLUMNS)
    for name, train in record.trains.items():
        times = np.union1d(
            sampling.motion_times(record, train), sampling.brake_times(record, train)
        )
        for time in np.unique(times[(times >= train.appeared) & (times <= train.ended)].round(5)):
            air = train.brake.air(time)
            motion = (train.position(time) / FOOT, train.speed(time) / MPH)
            values = (*motion, air.pipe[0] / PSI, air.cylinder.mean() / PSI)
            writer.writerow((_inert(name), f"{time:.5f}", *(f"{v:z.2f}" for v in values)))
    return text.getvalue()


def kind_of(path: str | os.PathLike[str], known: Sequence[str]) -> str:
    if (suffix := Path(path).suffix.lower()) not in known:
        raise InputError(f"{path}: its name must end in {' or '.join(known)}.")
    return suffix


def render(run: Run, kind: str, shown: Shown, time: str | None = None) -> str | bytes:
    """`shown` is the train, view and signal, as `Run.replay` takes them."""
    if kind == ".json":
        return saved.as_json(run)
    if kind == ".csv":
        return trace_csv(run._record)
    replay, moment = run._replay(*shown), None
    if time is not None:
        with place("time"):
            if not 0 <= (moment := parse(time, "s")) <= replay.plate.duration:
                raise InputError(f"give from 0 s to {show(replay.plate.duration, 's')}.")
    if kind == ".html":
        return replay.page()
    return replay.svg(moment) if kind == ".svg" else replay.png(moment, 2 * replay.plate.width)


def write_whole(path: Path, content: str | bytes) -> None:
    """Replace a file in one step, so that a failure leaves the earlier one as it was."""
    target = Path(os.path.realpath(path))
    if path.exists() and not path.is_file():
        raise InputError(f"{path}: is not an ordinary file. Give the name of a file to write.")
    draft = target.with_name(f".trainstop-{secrets.token_hex(6)}.tmp")
    try:
        try:
            with draft.open("xb") as file:
                file.write(
                    content.encode(errors="replace") if isinstance(content, str) else content
                )
                file.flush()
                os.fsync(file.fileno())
            if target.exists():
                draft.chmod(target.stat().st_mode)
            draft.replace(target)
        finally:
            draft.unlink(missing_ok=True)
    except OSError as error:
        raise InputError(f"{path}: cannot be written: {error.strerror}.") from None

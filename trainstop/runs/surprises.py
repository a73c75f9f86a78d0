"""The overrides of a run that changed nothing, or more than they named."""

from railway.core.overrides import resized, unread
from railway.simulation.record import Record
from railway.train.consist import unread_keys


def surprises(record: Record) -> list[str]:
    """A sentence for each."""
    spec = record.spec
    every = [spec.settings, *(train.settings for train in spec.trains if train.settings)]
    consists = [train.consist for train in spec.trains]
    idle = [key for s in every for key in unread_keys(s, consists)]
    if any("." not in key for key in idle):
        _read_traces(record)
        idle = [key for s in every for key in unread_keys(s, consists)]
    told = (*(each for s in every for each in resized(s)), *unread(idle, "this run"))
    return list(dict.fromkeys(told))


def _read_traces(record: Record) -> None:
    """A number may show only in a trace, which has not been worked out. A few owners will tell."""
    trains = [train.traces for train in record.trains.values()]
    owners = [*trains[:3], *(signal.traces for signal in record.signals[:2])]
    for trace in (trace for owner in owners for trace in owner.values()):
        if trace.smooth or trace.unit not in ("A", "V"):  # a solved circuit has read all its own
            trace.at(trace.end)

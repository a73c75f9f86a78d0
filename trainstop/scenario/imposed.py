"""A scenario's `imposed` speeds, packed as text. docs/scenarios.md gives the layout."""

import base64
import zlib
from array import array
from collections.abc import Sequence
from typing import Any

import numpy as np

from railway.core.errors import InputError, place, unknown
from railway.core.units import MPH, show
from railway.simulation.imposed import TICKS, ImposedSpeeds
from trainstop.files import limits
from trainstop.scenario.schema import ImposedTable

FASTEST = round(limits.SPEED / MPH * TICKS)
_ROW = 3 * 8  # bytes
_DAMAGED = "speeds: is damaged. Save the run again."


def pack(parts: Sequence[ImposedSpeeds], names: Sequence[str]) -> dict[str, Any]:
    """The table that holds all the rows of `parts`. At one time, an earlier part's come first."""
    rows = np.hstack([np.array([p.times, p.trains, p.speeds], np.int64) for p in parts])
    times, trains, speeds = rows[:, np.argsort(rows[0], kind="stable")]
    used, trains = np.unique(trains, return_inverse=True)
    for own in (trains == number for number in range(len(used))):
        speeds[own] = np.diff(speeds[own], prepend=0)
    raw = np.array([np.diff(times, prepend=0), trains, speeds], "<i8").tobytes()
    packed = base64.b64encode(zlib.compress(raw)).decode()
    return {"trains": [names[number] for number in used], "speeds": packed}


def unpack(table: ImposedTable, names: Sequence[str]) -> ImposedSpeeds:
    """Checked, and with the trains numbered as they are in `names`."""
    for name in (name for name in table.trains if name not in names):
        with place("trains"):
            raise unknown("train", name, names)
    waits, trains, speeds = np.frombuffer(_inflated(table.speeds), "<i8").reshape(3, -1).copy()
    if ((trains < 0) | (trains >= len(table.trains))).any():
        raise InputError("trains: names fewer trains than `speeds` has. Save the run again.")
    if (waits < 0).any() or waits.sum(dtype=float) > limits.DURATION * TICKS:
        raise InputError(f"speeds: its times must rise, up to {show(limits.DURATION, 'day')}.")
    for own in (trains == number for number in np.unique(trains)):
        speeds[own] = np.cumsum(speeds[own])
    if ((speeds < -FASTEST) | (speeds > FASTEST)).any():
        raise InputError(f"speeds: one is over the limit of {show(limits.SPEED, 'mph')}.")
    numbers = np.array([names.index(name) for name in table.trains], int)
    columns = (np.cumsum(waits), numbers[trains], speeds)
    return ImposedSpeeds(*(array("q", each.astype(np.int64).tobytes()) for each in columns))


def _inflated(packed: str) -> bytes:
    inflater, most = zlib.decompressobj(), limits.IMPOSED_SPEEDS * _ROW
    try:
        raw = inflater.decompress(
            base64.b64decode("".join(packed.split()), validate=True), most + 1
        )
    except (ValueError, zlib.error):
        raise InputError(_DAMAGED) from None
    if len(raw) > most:
        raise InputError(f"speeds: there are more than the limit of {limits.IMPOSED_SPEEDS:,}.")
    if not inflater.eof or len(raw) % _ROW:
        raise InputError(_DAMAGED)
    return raw

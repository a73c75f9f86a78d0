"""The currents in the rails under an engine, and what they do in its relay, as traces."""

import math
from bisect import bisect_left
from collections.abc import Callable
from functools import cache, partial

import numpy as np
from numpy.typing import NDArray

from railway import Trace, Train
from railway.core.events import at
from railway.core.trace import Named
from railway.core.units import Vector
from union.onboard.amplifier import receiver_ohms
from union.onboard.following import RailFollower
from union.wayside.feeds import phase
from union.wayside.sampling import motion_trace, reading_times, remembering, settled

AXLE, LOOP, TRACK, LOCAL, PULL, TO_FEED = range(6)  # the columns of a reading


def rail_traces(train: Train, relay: RailFollower) -> Named:
    """Alternating currents are r.m.s. An engine that never departs has none."""
    position = cache(partial(motion_trace, train, "position"))
    readings = remembering(lambda times: _readings(relay, times, position().sample(times)))
    times = cache(partial(_times, train, relay))

    def trace(column: int, read: Callable[..., Vector], unit: str) -> Trace:
        return Trace.of(lambda when: read(readings(when)[:, column]), times, unit)

    def induced(amps: NDArray[np.complex128]) -> Vector:
        return np.asarray(np.abs(amps) * receiver_ohms(train.settings))

    for name, column in (("axle", AXLE), ("loop", LOOP)):
        yield f"{name} circuit/current", trace(column, np.abs, "A")
        yield f"{name} circuit/phase", trace(column, phase, "deg")
    yield "axle circuit/distance to feed", trace(TO_FEED, np.real, "ft")
    section = Trace.steps(partial(_sections, relay), "count", float)
    yield "axle receiver/section", section.with_present(lambda _: _sections(relay, -1)[-1][1])
    yield "axle receiver/voltage", trace(AXLE, induced, "V")
    yield "track winding/current", trace(TRACK, np.abs, "A")
    if relay.windings.two_element:
        yield "loop receiver/voltage", trace(LOOP, induced, "V")
        yield "local winding/current", trace(LOCAL, np.abs, "A")
    yield "train control relay/pull", trace(PULL, np.real, "A")


def _times(train: Train, relay: RailFollower) -> Vector:
    end, changes = train.clock.now, [time for time, _ in relay.history]
    running = [(start, end if train.ended is None else train.ended) for start in changes[:1]]
    return reading_times(changes, running, end)


def _readings(relay: RailFollower, times: Vector, heads: Vector) -> NDArray[np.complex128]:
    """A row for each time (s), with the head of the train at each of `heads` (m)."""
    rows, receiver = np.zeros((len(times), 6), complex), relay.receiver
    for i, time in enumerate(times.tolist() if relay.history else ()):
        (ahead, gains), place = at(relay.history, time), receiver.place(heads.item(i))
        axle, loop = receiver.currents(ahead, place)
        track, local = axle * gains[0], loop * gains[1]
        to_feed = ahead.feed - place if ahead.feed < math.inf else 0.0
        rows[i] = axle, loop, track, local, relay.windings.pull(track, local), to_feed
    return rows


def _sections(relay: RailFollower, first: int = 0) -> list[tuple[float, int]]:
    joints = relay.receiver.road.joints
    entries = relay.history[first:]
    numbers = ((time, bisect_left(joints, ahead.feed)) for time, (ahead, _) in entries)
    return settled(numbers) or [(0.0, 0)]

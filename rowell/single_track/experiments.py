"""The plan's relays on the bench, with wheels moved over their sections by hand."""

from collections.abc import Sequence

from railway import Settings, Traces
from railway.core.clock import Clock
from railway.core.traces import RunTraces
from rowell.single_track.names import LINE, SECTIONS, wheels
from rowell.single_track.wayside.live import LiveNetwork
from rowell.single_track.wiring.settling import Settler

PAUSE = 2.0  # s between moves


def worked(s: Settings, moves: Sequence[Sequence[str]]) -> Traces:
    """The traces of "line", as each set of sections in turn is occupied. No machine runs."""
    clock, settler = Clock(), Settler(s)
    live = LiveNetwork(settler.network, clock)
    live.begin(settler.normal().state)
    for occupied in moves:
        clock.run(clock.now + PAUSE)
        for section in (*occupied, *SECTIONS):
            live.set(wheels(section), section in occupied)
    clock.run(clock.now + PAUSE)
    return RunTraces({LINE: Traces(live.traces, clock.now, LINE)}, clock.now)

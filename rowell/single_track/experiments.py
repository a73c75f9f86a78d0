"""The plan's relays on the bench, with wheels moved over their sections by hand."""

from collections.abc import Sequence

from railway.core.clock import Clock
from railway.core.parameters import Settings
from rowell.single_track import plan
from rowell.single_track.live import LiveNetwork
from rowell.single_track.network import Network, Settler
from rowell.single_track.record import Moment

PAUSE = 2.0  # s between moves


def worked(
    s: Settings, moves: Sequence[Sequence[str]]
) -> tuple[Network, list[tuple[float, Moment]]]:
    """The network and its history, as each set of sections in turn is occupied. No machine runs."""
    clock, settler = Clock(), Settler(s)
    live = LiveNetwork(settler.network, clock)
    live.begin(settler.normal().state)
    for occupied in moves:
        clock.run(clock.now + PAUSE)
        for section in (*occupied, *plan.SECTIONS):
            live.set(plan.wheels(section), section in occupied)
    clock.run(clock.now + PAUSE)
    return live.network, [(time, Moment(state, faults)) for time, state, faults in live.states]

"""The network at work on a clock: each armature takes its own time to cross."""

from collections import Counter
from collections.abc import Callable
from functools import partial

from railway import Circuit, Timer
from railway.circuits.solver import Solver
from railway.core.clock import Clock
from railway.core.faults import Faults
from railway.core.trace import Named
from rowell.single_track.wayside.traces import network_traces
from rowell.single_track.wiring.network import Network

CHATTER = 40  # moves of one part, with no wheel or switch to cause them


class LiveNetwork(Circuit):
    """A `Circuit` that is solved battery by battery, and whose relays can latch one another.

    `states` is its history, of (time in s, state, faults). `on_moved(name)` follows each armature.
    """

    def __init__(self, network: Network, clock: Clock) -> None:
        super().__init__(Solver(network.netlist), clock)
        self.network, self.state = network, 0
        self.faults: Faults = frozenset()
        self.states: list[tuple[float, int, Faults]] = []
        self.on_moved: Callable[[str], None] = lambda name: None
        self._restless = 0
        self._timers = {name: Timer(clock) for name in network.times}
        self._tally: Counter[str] = Counter()
        self._chatters = False

    def begin(self, state: int) -> None:
        """Start in a state that a Settler has found."""
        self._become(state)

    def is_up(self, name: str) -> bool:
        return bool(self.state & self.network.bit[name])

    def amps(self, name: str) -> float:
        network = self.network
        island = next(each for each in network.islands if name in each.solver.netlist.index)
        return island.solver.steady(network.condition(island, self.state, self.faults))[name]

    def set(self, lever: str, up: bool) -> None:
        """A wheel or a switch moves. That is a fresh start for relays that chatter."""
        if up != self.is_up(lever):
            self._tally.clear()
            self._chatters = False
            self._become(self.state ^ self.network.bit[lever])

    def set_breakers(self, mask: int, closed: int) -> None:
        """Of one machine's breakers, whose bits are `mask`, only those in `closed` are now so."""
        if self.state & mask != closed:
            self._become(self.state & ~mask | closed)

    def fault(self, part: str, fault: str) -> None:
        self.faults |= {(part, fault)}
        self._become(self.state)

    def _become(self, state: int) -> None:
        network = self.network
        self.state = state
        self.states.append((self.clock.now, state, self.faults))
        restless = 0 if self._chatters else network.restless(state, self.faults)
        for name in network.named(restless ^ self._restless):
            if restless & network.bit[name]:
                time = network.times[name][not self.is_up(name)]
                self._timers[name].after(time, partial(self._crosses, name))
            else:
                self._timers[name].cancel()
        self._restless = restless

    def _crosses(self, name: str) -> None:
        bit, tally = self.network.bit[name], self._tally
        tally[name] += 1
        self._chatters = tally[name] >= CHATTER
        self._restless &= ~bit
        self._become(self.state ^ bit)
        self.on_moved(name)
        if self._chatters:
            self.on_chatter(sorted(each for each, n in tally.items() if n > CHATTER // 2))

    def traces(self) -> Named:
        return network_traces(self.network, self.states, self.faults)

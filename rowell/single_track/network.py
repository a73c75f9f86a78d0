"""The whole plan as one solved network, and the state in which it comes to rest.

Every battery has a circuit to itself, so each is solved alone, and only once for each lie of its
own contacts. A state is an integer, with a bit for each armature, breaker and pair of wheels.
"""

from collections.abc import Callable, Iterable, Iterator
from functools import lru_cache, partial
from typing import NamedTuple

from railway.circuits.islands import islands
from railway.circuits.netlist import Condition, Contact, Netlist
from railway.circuits.steady import steady_currents
from railway.core.aspects import Aspect
from railway.core.parameters import Settings
from rowell.machines import power
from rowell.machines.power import PowerMachineState
from rowell.single_track import circuits, plan
from rowell.single_track.plan import at_signal
from rowell.single_track.relays import Reversing, Unset

Faults = frozenset[tuple[str, str]]
BREAKERS = ("west R", "east R", "west 41", "east 41", "set west", "set east")
MECHANISM = {
    **{relay.finger: ("stuck",) for relay in plan.REVERSING.values()},
    **{f"{relay.name} latch": ("broken",) for relay in plan.UNSET.values()},
}
FLOWING = 1e-3  # A
MOST_ROUNDS = 100  # a network that is still moving after so many never settles


class _Table(dict[int, int]):
    """What one circuit or mechanism holds up, for each state of the parts in `mask`."""

    def __init__(self, mask: int, solve: Callable[[int], int]) -> None:
        super().__init__()
        self.mask, self._solve = mask, solve

    def __missing__(self, state: int) -> int:
        held = self[state] = self._solve(state)
        return held


def _islands(whole: Netlist) -> Iterator[Netlist]:
    for branches in islands(whole.branches):
        names = {branch.name for branch in branches}
        yield Netlist(tuple(branches), tuple(r for r in whole.relays if r.coil in names))


class Network:
    """`times` gives the seconds in which each moving part goes down, and up."""

    def __init__(self, netlist: Netlist, finger_time: float) -> None:
        self.netlist = netlist
        self.times = {relay.name: (relay.drop_time, relay.pick_time) for relay in netlist.relays}
        for relay in plan.REVERSING.values():
            self.times |= {relay.finger: (finger_time, finger_time), relay.xx: (0.0, 0.0)}
        levers = (b.worked_by for b in netlist.branches if isinstance(b, Contact))
        self.names = tuple(dict.fromkeys((*self.times, *levers)))
        self.bit = {name: 1 << i for i, name in enumerate(self.names)}
        self.moving = self.bits(self.times)
        self._islands = [(each, self._feels(each)) for each in _islands(netlist)]
        self._solved = lru_cache(20_000)(self._solve)
        self._flows = lru_cache(20_000)(self._flow)
        self._tables = lru_cache(16)(self._tabulate)

    def bits(self, names: Iterable[str]) -> int:
        return sum(self.bit[name] for name in set(names))

    def named(self, state: int) -> list[str]:
        names = []
        while state:
            names.append(self.names[(state & -state).bit_length() - 1])
            state &= state - 1
        return names

    def _feels(self, island: Netlist) -> int:
        return self.bits(b.worked_by for b in island.branches if isinstance(b, Contact))

    def _solve(self, island: Netlist, state: int, faults: Faults) -> dict[str, float]:
        return steady_currents(island, Condition(frozenset(self.named(state)), faults))

    def amps(self, state: int, faults: Faults = frozenset()) -> dict[str, float]:
        """The current (A) in every branch."""
        found: dict[str, float] = {}
        for island, mask in self._islands:
            found |= self._solved(island, state & mask, _within(island, faults))
        return found

    def flowing(self, state: int, faults: Faults = frozenset()) -> int:
        """A bit for each branch that carries current, by its place in the netlist."""
        return sum(self._flows(i, state & mask, _within(i, faults)) for i, mask in self._islands)

    def _flow(self, island: Netlist, state: int, faults: Faults) -> int:
        """What leaks past a train's wheels into its relay is too little to count."""
        least = {r.coil: r.drop_away for r in island.relays if r.name in plan.RELAY.values()}
        amps, index = self._solved(island, state, faults), self.netlist.index
        return sum(1 << index[name] for name in amps if abs(amps[name]) > least.get(name, FLOWING))

    def _pulls(self, island: Netlist, mask: int, faults: Faults, state: int) -> int:
        amps = self._solved(island, state & mask, faults)
        return self.bits(
            relay.name
            for relay in island.relays
            for up in [bool(state & self.bit[relay.name])]
            if (relay.margin(amps[relay.coil], up) > 0) == up
        )

    def _holds(self, relay: Reversing | Unset, state: int) -> int:
        return self.bits(relay.holds(set(self.named(state))))

    def _tabulate(self, faults: Faults) -> tuple[list[tuple[int, _Table]], int]:
        tables = [
            _Table(
                mask | self.bits(relay.name for relay in island.relays),
                partial(self._pulls, island, mask, _within(island, faults)),
            )
            for island, mask in self._islands
        ]
        linked: list[Reversing | Unset] = [*plan.REVERSING.values()]
        linked += (r for r in plan.UNSET.values() if (f"{r.name} latch", "broken") not in faults)
        tables += (_Table(self.bits(r.feels), partial(self._holds, r)) for r in linked)
        stuck = self.bits(part for part, how in faults if how == "stuck")
        return [(table.mask, table) for table in tables], self.moving & ~stuck

    def astir(self, state: int, faults: Faults = frozenset()) -> int:
        """The parts that are not where their magnets and latches would have them."""
        tables, free = self._tables(faults)
        held = 0
        for mask, table in tables:
            held |= table[state & mask]
        return (held ^ state) & free

    def breakers(self, number: int, machine: PowerMachineState) -> int:
        closed = power.breakers(machine).intersection(BREAKERS)
        return self.bits(at_signal(number, name) for name in closed)

    def locks(self, number: int) -> dict[str, int]:
        """The bit of each of one machine's magnets."""
        return {name: self.bit[at_signal(number, f"{name} lock")] for name in circuits.LOCKS}


def _within(island: Netlist, faults: Faults) -> Faults:
    return faults and frozenset(each for each in faults if each[0] in island.catalogue)


_READ = (
    "track_battery", "track_feed_resistance", "rail_resistance", "ballast_resistance",
    "train_shunt", "line_battery", "line_resistance", "M_release_time", "unset_time", "finger_time",
    *(f"{kind}_{what}" for kind in ("track_relay", "line_relay", "lock")
      for what in ("resistance", "pick_up", "drop_away", "time")),
)  # fmt: skip
_KEPT: dict[tuple[object, ...], Network] = {}


def network(s: Settings) -> Network:
    """Runs that have the same electrical values share their solutions."""
    key = (s.choice("speed_patch"), *(s[name] for name in _READ))
    if key not in _KEPT:
        if len(_KEPT) >= 4:
            del _KEPT[next(iter(_KEPT))]
        _KEPT[key] = Network(circuits.netlist(s), s["finger_time"])
    return _KEPT[key]


class Rest(NamedTuple):
    """The network's state, and each power machine by its place in `Settler.machines`."""

    state: int
    machines: tuple[int, ...]
    settled: bool = True


class Settler:
    """Lets relays and machines run with no clock: the quickest parts that are astir go first."""

    def __init__(self, s: Settings, faults: Faults = frozenset()) -> None:
        self.network = net = network(s)
        self.settings, self.faults = s, faults
        self.machines: list[PowerMachineState] = [power.at_rest(s)]
        self._paces = [
            [
                net.bits(name for name, pair in net.times.items() if pair[up] == time)
                for up in (0, 1)
            ]
            for time in sorted({time for pair in net.times.values() for time in pair})
        ]
        self._locks = [sum(net.locks(number).values()) for number in range(1, 6)]
        self._breakers = net.bits(at_signal(n, name) for n in range(1, 6) for name in BREAKERS)
        self.wheels = net.bits(map(plan.wheels, plan.SECTIONS))
        self._worked = lru_cache(None)(self._work)
        self._raised = lru_cache(None)(lambda i: power.raised(self.machines[i]))
        self._shown = lru_cache(None)(lambda i, way: power.aspect(self.machines[i], way))

    def normal(self) -> Rest:
        """No train, every switch on the main line, and both unset relays set."""
        net = self.network
        up = [*plan.RELAY.values(), *(relay.b for relay in plan.UNSET.values())]
        state = net.bits([*up, *(f"{switch} main" for switch in plan.SWITCHES)])
        state |= sum(net.breakers(number, self.machines[0]) for number in range(1, 6))
        return self.settle(state, (0,) * 5)

    def _work(self, index: int, machine: int, locks: int) -> tuple[int, int]:
        magnets = frozenset(n for n, bit in self.network.locks(index + 1).items() if locks & bit)
        after = power.settled(self.machines[machine], magnets)
        if after not in self.machines:
            self.machines.append(after)
        return self.machines.index(after), self.network.breakers(index + 1, after)

    def aspect(self, rest: Rest, face: plan.Face) -> Aspect:
        return self._shown(rest.machines[face.number - 1], face.way)

    def raised(self, rest: Rest, index: int) -> frozenset[str]:
        return self._raised(rest.machines[index])

    def occupied(self, rest: Rest, sections: Iterable[str]) -> Rest:
        """After wheels have come onto these sections and left all others, at one instant."""
        wheels = self.network.bits(map(plan.wheels, sections))
        return self.settle(rest.state & ~self.wheels | wheels, rest.machines)

    def is_idle(self, rest: Rest, index: int) -> bool:
        return not rest.state & self._locks[index]

    def refitted(self, rest: Rest, index: int, machine: int) -> Rest:
        """With another machine in the place of an idle one."""
        old, new = (self._worked(index, m, 0)[1] for m in (rest.machines[index], machine))
        machines = (*rest.machines[:index], machine, *rest.machines[index + 1 :])
        return Rest(rest.state & ~old | new, machines, rest.settled)

    def settle(self, state: int, machines: tuple[int, ...]) -> Rest:
        for _ in range(MOST_ROUNDS):
            if astir := self.network.astir(state, self.faults):
                for falling, rising in self._paces:
                    if first := astir & (state & falling | ~state & rising):
                        state ^= first
                        break
                continue
            worked = [self._worked(i, m, state & self._locks[i]) for i, m in enumerate(machines)]
            machines, closed = zip(*worked, strict=True)
            before, state = state, state & ~self._breakers | sum(closed)
            if state == before:
                return Rest(state, machines)
        return Rest(state, machines, settled=False)

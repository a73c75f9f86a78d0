"""What a run of the single-track plan leaves behind."""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import NamedTuple

from railway.core.aspects import Aspect
from railway.core.events import at
from railway.track.line import Siding
from railway.track.switches import Lie
from rowell.machines import power
from rowell.single_track.geometry import Geometry
from rowell.single_track.network import FLOWING, Faults, Network
from rowell.single_track.plan import Face
from rowell.wayside.power_machine import LocationRecord


class Moment(NamedTuple):
    state: int
    faults: Faults


@dataclass(frozen=True)
class PlanRecord:
    """Histories of (time, value). `sidetracked` gives the sidings that each train took."""

    survey: Geometry
    network: Network
    moments: tuple[tuple[float, Moment], ...]
    locations: tuple[LocationRecord, ...]
    switches: Mapping[str, tuple[tuple[float, Lie], ...]]
    sidetracked: Mapping[str, tuple[tuple[float, frozenset[Siding]], ...]]

    def is_up(self, name: str, time: float) -> bool:
        return bool(at(self.moments, time).state & self.network.bit[name])

    def moves(self, name: str, up: bool) -> list[float]:
        """The times at which an armature, breaker or lever went up, or else down."""
        bit = self.network.bit[name]
        pairs = zip(self.moments, self.moments[1:], strict=False)
        return [
            time
            for (_, old), (time, new) in pairs
            if (old.state ^ new.state) & bit and bool(new.state & bit) == up
        ]

    def amps(self, time: float) -> dict[str, float]:
        return self.network.amps(*at(self.moments, time))

    def traced(self, first: str, through: str, time: float) -> list[str]:
        """The branches that the current follows, from `first` by way of `through` and round again.

        It is empty if the two are not in one live circuit.
        """
        amps, netlist = self.amps(time), self.network.netlist
        live = [branch for branch in netlist.branches if amps[branch.name] > FLOWING]
        paths = [[branch] for branch in live if branch.name == first]
        while paths:
            path = paths.pop()
            if path[-1].b != path[0].a:
                paths += [
                    [*path, each] for each in live if each.a == path[-1].b and each not in path
                ]
            elif through in (names := [branch.name for branch in path]):
                return names
        return []

    def aspect(self, face: Face, time: float) -> Aspect:
        return power.aspect(at(self.locations[face.number - 1].states, time), face.way)

    def aspects(self, face: Face) -> list[tuple[float, Aspect]]:
        """Each change, after how the signal first stood."""
        shown: list[tuple[float, Aspect]] = []
        for time, state in self.locations[face.number - 1].states:
            if not shown or power.aspect(state, face.way) != shown[-1][1]:
                shown.append((time, power.aspect(state, face.way)))
        return shown

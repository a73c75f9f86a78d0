"""The system as installed on one line."""

import math
from collections.abc import Mapping
from functools import partial
from typing import NamedTuple

from railway.circuits.netlist import Condition
from railway.circuits.solver import Solver
from railway.core.actions import ScheduledAction
from railway.core.clock import Callback
from railway.core.errors import InputError
from railway.core.units import show
from railway.simulation.apparatus import Wayside
from railway.simulation.simulation import Simulation
from railway.simulation.spec import RunSpec
from railway.track.sections import Occupation
from railway.track.signals import Signal
from railway.train.train import Train
from union import feeds, layout
from union.braking import Survey
from union.circuit import locomotive_netlist
from union.design import Design, design
from union.direction import Direction
from union.onboard import Locomotive
from union.road import Road, RoadRecord, Section

_ORDERS = {"slow-order": "L", "medium-order": "M", "lift-order": ""}
LINE_ACTIONS = ("traffic-lever", *_ORDERS)


class InstallationRecord(NamedTuple):
    design: Design
    roads: Mapping[int, RoadRecord]  # by the heading of the traffic that each serves


class Installation(Wayside):
    def __init__(self, spec: RunSpec, three_speed: bool) -> None:
        super().__init__(spec)
        s = spec.settings
        self.design = design(s, three_speed)
        self.solver = Solver(locomotive_netlist(s, self.design))
        self.rails = feeds.rails(s, s["ballast"])
        self.roads: dict[int, Road] = {}
        self._feeds = feeds.Feeds(s, self.design)
        self._started = False

    def erect(self, simulation: Simulation) -> list[Signal]:
        spec, self._simulation = self.spec, simulation
        self._direction = Direction(simulation, self._turn)
        survey = Survey(spec, self.design.three_speed)
        for heading in (1,) if spec.settings.choice("track") == "double" else (1, -1):
            blocks = layout.blocks(spec, self.design, survey, heading)
            built = layout.stretches(spec, blocks, heading)
            self.roads[heading] = Road(blocks, built, self._feeds, simulation.clock)
        signals = super().erect(simulation)
        parts = self._feeds.netlist("braking").catalogue
        for number, block in enumerate(self.roads[1].blocks):
            if block.guard is not None:
                signal = signals[block.guard]
                signal.faults.add(parts, partial(self._break_feed, number, signal))
                signal.watchers.append(partial(self._share_rails, number, signal))
        return signals

    def start(self, simulation: Simulation) -> None:
        super().start(simulation)
        self.roads[1].follow(simulation.signals)
        for road in self.roads.values():
            road.start()
        self._started = True
        if len(self.roads) > 1:
            self._turn(self._direction.heading)
        for block in self.roads[1].blocks:
            if block.short:
                self._report(block)

    def _report(self, block: layout.Block) -> None:
        needed = sum(block.room)
        need = f"{show(needed, 'ft', 0)} is needed" if needed < math.inf else "no length would do"
        detail = f"{show(block.length, 'ft', 0)}, where {need}"
        caption = f"The block at {show(block.start, 'mi', 2)} is too short to brake in: {detail}."
        self._simulation.note(block.start, "short-block", detail, caption)

    def _turn(self, heading: int) -> None:
        if not self._started:
            return
        for way, road in self.roads.items():
            road.energise(way == heading)
        ohms = self.spec.settings["line_resistance"] if heading > 0 else math.inf
        for signal in self._simulation.signals:
            signal.circuit.set_ohms("line", ohms)

    def equip(self, train: Train) -> Locomotive:
        return Locomotive(train, self)

    def shunt(self, train: Train) -> None:
        """From now the train's wheels short-circuit whatever sections they stand on."""
        self._direction.enters(train.spec.heading)
        train.on_leave.append(self._direction.leaves)
        for heading, road in self.roads.items():
            joints = [heading * joint for joint in road.joints[::heading]]
            sections = road.sections[1:-1][::heading]
            Occupation(train, joints, partial(_occupy, train, road, sections))

    def disturb(self, order: ScheduledAction, signal: Signal | None) -> None:
        where = order.where or 0.0
        for heading, road in self.roads.items():
            place = min(max(heading * where, road.joints[0]), road.joints[-1] - 1e-3)
            section = road.section_at(place)
            if order.do == "break-rail":
                section.breaks.append(place)
            elif order.do == "open-switch":
                section.switches.add(place)
            else:  # as for the signal, one controller stands for all the switches of a block
                for each in road.in_block[section.built.block]:
                    each.switches.clear()
            road.changed(section)
        super().disturb(order, signal)

    def _share_rails(self, number: int, signal: Signal) -> None:
        """The signal's rails are ours. A break with no place given is put at the block's exit."""
        if ("rail", "open") in signal.circuit.condition.faults:
            sections = self.roads[1].in_block[number]
            if sections and not any(section.breaks for section in sections):
                sections[-1].breaks.append(sections[-1].built.end - 1e-3)
                self.roads[1].changed(sections[-1])

    def _break_feed(self, number: int, signal: Signal, part: str, fault: str) -> None:
        """A fault befalls every feed in the block."""
        road = self.roads[1]
        for section in road.in_block[number]:
            section.faults |= {(part, fault)}
            if self.design.alternating:
                # It is the track circuit's own feed, and an AC track relay minds its phase.
                on_clear_track = Condition(frozenset({feeds.BEYOND}), section.faults)
                section.starved = self._feeds.supply("braking", on_clear_track).volts.real <= 0
        road.rewire(number)
        if any(section.starved for section in road.in_block[number]):
            signal.circuit.fault("track battery", "dead")

    def prepare(self, order: ScheduledAction, simulation: Simulation) -> Callback:
        where = order.where or 0.0
        if order.do == "traffic-lever":
            if self.spec.settings.choice("track") != "reversible":
                raise InputError('this track has no traffic levers. Set track = "reversible".')
            return partial(self._direction.throw_lever, where)
        if order.do == "medium-order" and not self.design.three_speed:
            raise InputError('two speeds have no medium. Use "slow-order".')
        return partial(self._rewire, where, _ORDERS[order.do])

    def _rewire(self, where: float, order: str) -> None:
        for heading, road in self.roads.items():
            section = road.section_at(min(heading * where, road.joints[-1] - 1e-3))
            section.order = order
            road.changed(section)
        built = self.roads[1].section_at(min(where, self.spec.line.length - 1e-3)).built
        detail = f"{show(built.start, 'ft', 0)} to {show(built.end, 'ft', 0)}"
        does = f"to give {order} at best" if order else "as it is for full speed"
        self._simulation.note(where, "rewired", detail, f"The track from {detail} is wired {does}.")

    def record(self) -> InstallationRecord:
        roads = {heading: road.record() for heading, road in self.roads.items()}
        return InstallationRecord(self.design, roads)


def _occupy(train: Train, road: Road, sections: list[Section], i: int, change: int) -> None:
    if change > 0:
        sections[i].trains.append(train)
    else:
        sections[i].trains.remove(train)
    road.changed(sections[i])

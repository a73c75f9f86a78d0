"""Plate 15 as installed on a line: wheels drop its relays, and its relays work five machines."""

import math
from collections import Counter
from collections.abc import Iterable
from functools import partial

from railway.core.actions import ScheduledAction
from railway.core.clock import Callback
from railway.core.errors import InputError
from railway.core.parameters import Settings
from railway.crew.crew import Restriction
from railway.crew.shunting import Shunting
from railway.simulation.apparatus import Wayside
from railway.simulation.simulation import Simulation
from railway.simulation.spec import RunSpec
from railway.track.line import Siding
from railway.track.sections import Occupation
from railway.track.sidings import PassingTraffic
from railway.track.signals import Signal
from railway.track.switches import Lie, Switch
from railway.train.train import Train
from rowell.machines import power
from rowell.onboard.equipment import Engine, crests
from rowell.single_track import captions, plan
from rowell.single_track.arrival import run_up
from rowell.single_track.crew import Drill
from rowell.single_track.geometry import survey
from rowell.single_track.live import LiveNetwork
from rowell.single_track.network import Settler
from rowell.single_track.record import Moment, PlanRecord
from rowell.single_track.signals import Boards, TwoWaySignal
from rowell.wayside import treadle
from rowell.wayside.installation import runs_down
from rowell.wayside.power_machine import PowerMachine

LINE_ACTIONS = ("move-to",)


class Installation(Wayside):
    def __init__(self, whole: RunSpec) -> None:
        super().__init__(whole)
        if whole.settings.choice("road") == "electric":
            raise InputError(
                "equipment: road: Plate 15 is wired with batteries. Remove the key, or choose "
                "a double-track plan."
            )
        self.survey = survey(whole.line, whole.settings)
        self._settler = Settler(whole.settings)
        self._wheels: Counter[str] = Counter()
        self._engines: dict[Train, _Equipped] = {}
        self._started = False

    def erect(self, simulation: Simulation) -> list[Signal]:
        shared, clock = self.spec.settings, simulation.clock
        placed = {"instrument_distance": f"{self.survey.instrument} m"}
        s = Settings(shared.parameters.values(), shared.overrides | placed)
        self._simulation = simulation
        self.live = LiveNetwork(self._settler.network, clock)
        self.traffic = PassingTraffic(clock, self.spec.line)
        self.traffic.on_track = lambda train: self._engines[train].note_tracks()
        self.switches = dict(zip(plan.SWITCHES, self.traffic.switches, strict=True))
        self.signals = [
            TwoWaySignal(
                number, PowerMachine(at, s, clock, power.at_rest(s)), self.live, self.survey
            )
            for number, at in enumerate(self.spec.line.signals, start=1)
        ]
        self.crests = crests([signal.location for signal in self.signals])
        points = {f"{name} points": ("ajar",) for name in self.switches}
        for signal in self.signals:
            signal.on_aspect = self._shows
            signal.location.on_run_down = partial(runs_down, simulation, signal.position)
            signal.faults.add(points, lambda part, _: self.switches[part.split()[0]].jam())
        for name, switch in self.switches.items():
            switch.watchers.append(partial(self._switch_moves, name, switch))
        return list(self.signals)

    def equip(self, train: Train) -> Engine:
        train.simulation.traffic = self.traffic  # in place of the one that knows a single track
        train.face(self.faced(train))
        self._engines[train] = _Equipped(train, self)
        return self._engines[train]

    def faced(self, train: Train) -> list[Boards]:
        heading = train.spec.heading
        return [signal.boards[plan.WAYS[heading]] for signal in self.signals[::heading]]

    def start(self, simulation: Simulation) -> None:
        engines = [engine for train, engine in self._engines.items() if train.on_line]
        rest, seen = run_up(self._settler, [(e.train.spec.heading, e.held) for e in engines])
        for engine, aspect in zip(engines, seen, strict=True):
            engine.saw_clear = aspect == "clear"
        self.live.begin(rest.state)
        self.live.on_moved, self.live.on_chatter = self._moved, self._chatters
        for signal, machine in zip(self.signals, rest.machines, strict=True):
            signal.begin(self._settler.machines[machine])
        self._started = True

    def shunt(self, section: str, change: int) -> None:
        self._wheels[section] += change
        if self._started:
            self.live.set(plan.wheels(section), self._wheels[section] > 0)

    def _moved(self, name: str) -> None:
        if name.endswith("lock"):
            self.signals[int(name.split()[1]) - 1].energise()
        elif name in captions.UNSET_BY:
            way = captions.UNSET_BY[name]
            detail = f"{plan.UNSET[way].name} {'set' if self.live.is_up(name) else 'unset'}"
            centre = self.survey.joints[plan.MAIN.index("k")]
            caption = captions.unset(way, self.live.is_up(name))
            self._simulation.note(centre, "unset-relay", detail, caption)

    def _shows(self, boards: Boards) -> None:
        detail, caption = (
            f"{boards.face} {boards.aspect}",
            captions.shown(boards.face, boards.aspect),
        )
        self._simulation.note(boards.position, "signal", detail, caption)

    def _chatters(self, relays: list[str]) -> None:
        names = ", ".join(relays)
        caption = f"These never settle, and are held as they are until a wheel moves: {names}."
        self._simulation.note(self.signals[0].position, "chatter", names, caption)

    def _switch_moves(self, name: str, switch: Switch) -> None:
        for lie in ("main", "siding"):
            self.live.set(f"{name} {lie}", switch.lie == lie)
        if switch.lie != "ajar":
            caption = captions.thrown(name, switch.lie)
            self._simulation.note(switch.position, "switch-set", f"{name} {switch.lie}", caption)

    def disturb(self, action: ScheduledAction, signal: Signal | None) -> None:
        """A rail of the main line breaks at `where`, or the nearest switch is thrown."""
        where = action.where or 0.0
        if action.do == "break-rail":
            section = plan.MAIN[sum(joint <= where for joint in self.survey.joints) - 1]
            self._retell(f"section {section}", f"A rail breaks in section {section}.")
            self.live.fault(f"{section} rail", "open")
            return
        name = min(self.switches, key=lambda each: abs(self.switches[each].position - where))
        to: Lie = "siding" if action.do == "open-switch" else "main"
        takes = self.spec.settings["switch_throw_time"]
        free = self.traffic.throw(self.switches[name], to, takes)
        self._retell(name, captions.throwing(name, to, free))

    def _retell(self, detail: str, caption: str) -> None:
        """The event just noted speaks of a plain line, with one signal to guard each place."""
        events = self._simulation.events
        events[-1] = events[-1]._replace(detail=detail, caption=caption)

    def prepare(self, action: ScheduledAction, simulation: Simulation) -> Callback:
        train = simulation.trains[action.train or ""]
        if train.spec.engineman == "alert":
            raise InputError(
                "an alert engineman obeys the signals, and takes no `move-to`. "
                'Give the train engineman = "asleep".'
            )
        return partial(self._engines[train].move_to, action.where or 0.0)

    def record(self) -> PlanRecord:
        self.live.history = self.live.conditions()
        return PlanRecord(
            self.survey,
            self.live.network,
            tuple((time, Moment(state, faults)) for time, state, faults in self.live.states),
            tuple(signal.location.record() for signal in self.signals),
            {name: tuple(switch.history) for name, switch in self.switches.items()},
            {train.spec.name: tuple(engine.tracks) for train, engine in self._engines.items()},
        )


class _Equipped(Engine):
    """`held` names the section under the train at each place in `plan.MAIN` that it covers."""

    def __init__(self, train: Train, line: Installation) -> None:
        super().__init__(train, line.crests)
        self._line = line
        self.held: dict[int, str] = {}
        self.tracks: list[tuple[float, frozenset[Siding]]] = []
        self.saw_clear = False  # at the signal in the rear of where it starts
        self._drill: Drill | None = None
        self._shunting: Shunting | None = None
        self._pumping: dict[int, treadle.Pumping] = {}

    def place(self) -> None:
        line = self._line
        self.note_tracks()
        Occupation(self.train, line.survey.joints, self._occupies)
        ends = [s.position + side * treadle.REACH for s in line.signals for side in (-1, 1)]
        Occupation(self.train, ends, self._treads)

    def note_tracks(self) -> None:
        tracks = frozenset(self._line.traffic.sidetracked[self.train])
        self.tracks.append((self.train.clock.now, tracks))

    def _occupies(self, cell: int, change: int) -> None:
        line = self._line
        if change > 0:
            siding = line.spec.line.sidings[cell > plan.MAIN.index("j")]
            self.held[cell] = line.survey.section(cell, siding in self.tracks[-1][1])
            line.shunt(self.held[cell], 1)
        else:
            line.shunt(self.held.pop(cell), -1)

    def _treads(self, piece: int, change: int) -> None:
        if piece % 2:
            return
        if change > 0:
            location = self._line.signals[piece // 2].location
            self._pumping[piece] = treadle.Pumping(self.train, location)
        else:
            self._pumping.pop(piece).end()

    def move_to(self, position: float) -> None:
        train = self.train
        if train.on_line and not train.motion.halted:
            self._shunting = self._shunting or Shunting(train, train.settings["shunting_speed"])
            self._shunting.move_to(position)

    def drill(self) -> None:
        train, line = self.train, self._line
        if train.spec.engineman == "alert":
            self._drill = Drill(train, line.faced(train), line.traffic, self.setback)
            if self.saw_clear:
                self._drill.last_was_clear = True
                train.engineman.passes("clear")

    def ceiling(self) -> float:
        return self._drill.ceiling() if self._drill else math.inf

    def restrictions(self) -> Iterable[Restriction]:
        return self._drill.restrictions() if self._drill else ()

"""A scenario's events: each is checked before the clock starts, and done at its time or place."""

from collections import defaultdict
from functools import partial
from typing import TYPE_CHECKING

from railway.core.clock import Callback
from railway.core.errors import InputError, place, unknown
from railway.core.faults import FaultBoard
from railway.core.units import show
from railway.simulation.record import Event
from railway.simulation.spec import LINE_ACTIONS, TRAIN_ACTIONS, ScheduledAction
from railway.track.signals import Signal
from railway.train.motion.crossings import Crossing

if TYPE_CHECKING:
    from railway.simulation.simulation import Simulation
    from railway.train.train import Train

_ON_THE_LINE = {
    "break-rail": "A rail breaks, and the track relay loses its current.",
    "open-switch": "A switch is opened, and its controller breaks the signal's line circuit.",
    "close-switch": "The switch is closed again.",
}


class Schedule:
    def __init__(self, simulation: "Simulation") -> None:
        self._simulation = simulation
        self.undone: dict[ScheduledAction, Callback] = {}
        by_place: dict[str, list[ScheduledAction]] = defaultdict(list)
        for order in simulation.spec.actions:
            with place(order.label):
                self.undone[order] = self.prepare(order)
            if order.time is not None:
                simulation.clock.at(order.time, partial(self._do, order))
            elif order.train is not None:
                by_place[order.train].append(order)
        for name, orders in by_place.items():
            train = simulation.trains[name]
            train.on_start.append(partial(self._feel_for, train, orders))

    def _feel_for(self, train: "Train", orders: list[ScheduledAction]) -> None:
        for order in orders:
            if order.position == train.spec.at:  # it is there already, and may never move
                train.clock.at(train.clock.now, partial(self._do, order))
        orders = sorted(orders[:: train.spec.heading], key=lambda order: order.position or 0.0)
        places = [order.position or 0.0 for order in orders]
        Crossing(train.motion, places, 0.0, lambda i, _: self._do(orders[i]))

    def _do(self, order: ScheduledAction) -> None:
        on_train = order.where is None and order.train is not None
        if on_train and not self._simulation.trains[order.train or ""].on_line:
            return
        if action := self.undone.pop(order, None):
            action()

    def report_undone(self) -> None:
        """An event that never came about is reported, not dropped."""
        simulation = self._simulation
        for order in self.undone:
            train = simulation.trains.get(order.train or "")
            if order.position is not None:
                why = f"the train never came to {show(order.position, 'ft', 0)}"
            elif (order.time or 0.0) > simulation.spec.duration:
                why = "the run ended first"
            else:
                why = "the train was not on the line"
            detail = f"{order.label} ({order.do}): {why}"
            position = order.position or order.where or (train.spec.at if train else 0.0)
            simulation.events.append(
                Event(simulation.clock.now, None, position, 0.0, "not-done", detail, f"{detail}.")
            )

    def prepare(self, order: ScheduledAction) -> Callback:
        simulation = self._simulation
        if order.do == "fault":
            return self._prepare_fault(order)
        if order.do == "chapter":
            note = simulation.trains[order.train or ""].note
            return partial(note, "chapter", order.title, f"{order.title.rstrip('.')}.")
        if order.do in LINE_ACTIONS:
            return partial(self._disturb_line, order, self._guard(order))
        if order.do in simulation.system.line_actions:
            return simulation.wayside.prepare(order, simulation)
        train = simulation.trains[order.train or ""]
        return partial(
            (train.engineman if order.do in TRAIN_ACTIONS else train.onboard).obey, order
        )

    def _guard(self, order: ScheduledAction) -> Signal | None:
        block = self._simulation.spec.line.block_at(order.where or 0.0)
        return None if block is None else self._simulation.signals[block]

    def _disturb_line(self, order: ScheduledAction, signal: Signal | None) -> None:
        caption = _ON_THE_LINE[order.do] if signal else "No signal guards this place."
        detail = "" if signal else "no signal guards this place"
        self._simulation.note(order.where or 0.0, order.do, detail, caption)
        self._simulation.wayside.disturb(order, signal)

    def _prepare_fault(self, order: ScheduledAction) -> Callback:
        simulation = self._simulation
        if order.where is not None:
            if not simulation.signals:
                raise InputError("the line has no signals, so it has no part to break.")
            where = order.where
            signal = min(simulation.signals, key=lambda each: abs(each.position - where))
            board, note = signal.faults, partial(simulation.note, signal.position)
        else:
            train = simulation.trains[order.train or ""]
            self._refuse_misplaced(order, train.faults)
            board, note = train.faults, partial(train.note)
        damage = board.prepare(order.part, order.fault)

        def act() -> None:
            detail = f"{order.part} {order.fault}"
            note("fault", detail, f"A fault: {detail}.")
            damage()

        return act

    def _refuse_misplaced(self, order: ScheduledAction, board: FaultBoard) -> None:
        if board.has(order.part):
            return
        signals = self._simulation.signals
        if signals and signals[0].faults.has(order.part):
            raise InputError(f"{order.part!r} is part of a signal. Add `where`, to say which.")
        raise unknown("part", order.part, board.parts())

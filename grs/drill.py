"""How an engineman works the acknowledging lever. Only he reads the signals."""

import math

from grs.circuit import LEVER
from grs.receiver import Receiver
from railway.circuits.explain import contacts_moved
from railway.circuits.live import Circuit
from railway.core.clock import Callback, Timer
from railway.track.signals import Signal
from railway.train.motion.crossings import Threshold
from railway.train.train import Train

REACTION = 0.5  # s: from the end of the whistle to the lever's return, and to moving it again
CREEP = 0.1  # m/s: slower than this, he does not expect to reach the inductor


class Hand:
    """Moves the lever, and puts it back after a set time or else after the whistle."""

    def __init__(self, train: Train, circuit: Circuit) -> None:
        self._train, self._circuit = train, circuit
        self._return = Timer(train.clock)
        self._listening = False
        self.on_return: Callback = lambda: None

    @property
    def holding(self) -> bool:
        return self._circuit.is_up(LEVER)

    def pull(self, hold: float | None = None) -> None:
        if not self.holding:
            moved = contacts_moved(self._circuit.solver, self._circuit.condition, LEVER) or "moves"
            caption = f"The acknowledging lever {moved}, and starts the time element."
            self._train.note("lever", "acknowledger moved", caption)
            self._circuit.set(LEVER, True)
        self._listening = hold is None
        self._return.after(
            self._train.settings["longest_hold"] if hold is None else hold, self._back
        )

    def hears_whistle(self) -> None:
        if self._listening and self._return.due > self._train.clock.now + REACTION:
            self._return.after(REACTION, self._back)

    def _back(self) -> None:
        self._listening = False
        self._train.note("lever", "acknowledger returned", "The acknowledging lever goes back.")
        self._circuit.set(LEVER, False)
        self.on_return()


class Drill:
    """The rule: acknowledge at every T sign and dead plate, and at every signal but a green."""

    def __init__(self, train: Train, receiver: Receiver, hand: Hand) -> None:
        self._train, self._receiver, self._hand = train, receiver, hand
        self._lead = train.settings["acknowledging_lead"]
        self._approach = Threshold(train.motion)
        self._watched: Signal | None = None
        self._pause = Timer(train.clock)
        # The lever must rest a moment, or the time element would run on.
        hand.on_return = lambda: self._pause.after(REACTION / 5, self._look)
        self._look()

    def _look(self) -> None:
        if self._watched:
            self._watched.watchers.remove(self._consider)
            self._watched = None
        number, inductors = self._receiver.next_inductor, self._receiver.inductors
        if number < len(inductors):
            self._inductor = inductors[number]
            self._approach.until(self._time_in_hand, self._nears)

    def _time_in_hand(self, head: float, speed: float) -> float:
        edge = self._inductor.position - self._receiver.reach + self._receiver.setback
        return max(edge - head - speed * self._lead, CREEP - speed)

    def _nears(self) -> None:
        receiver = self._receiver
        beyond = self._inductor.position + receiver.reach + receiver.setback + 1e-3
        if signal := receiver.signal_of(self._inductor):
            self._watched = signal
            signal.watchers.append(self._consider)
        self._approach.until(lambda head, _: beyond - head, self._look)
        if self._train.motion.position < beyond:
            self._consider()

    def _consider(self) -> None:
        signal = self._watched
        behind = signal.position < self._train.motion.position if signal else False
        restrictive = not signal or (signal.aspect != "clear" and not behind)
        if restrictive and not self._hand.holding and self._pause.due == math.inf:
            self._hand.pull()

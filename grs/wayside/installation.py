"""The system as installed on one line."""

from functools import partial

from grs.wayside import inductors, maintainer
from grs.wayside.signal import signal_head
from railway import InputError, RunContext, ScheduledAction, Signal, SignalHead, Wayside
from railway.core.clock import Callback
from railway.core.trace import Named


class GrsWayside(Wayside):
    """The `inductors`, in order, and the `edges` (m) at which each one's reach begins and ends."""

    def __init__(self, context: RunContext) -> None:
        super().__init__(context)
        self.inductors = inductors.lay(self.line, self.settings)
        reach = inductors.reach(self.settings)
        self.edges = tuple(i.position + side for i in self.inductors for side in (-reach, reach))

    def signal_head(self) -> SignalHead:
        return signal_head(self.settings)

    def signal_of(self, inductor: inductors.InductorSite) -> Signal | None:
        """The one whose contacts close its coil, if it has a coil."""
        return None if inductor.signal is None else self.signals[inductor.signal]

    def prepare(self, action: ScheduledAction) -> Callback:
        wound = [(i.position, i.signal) for i in self.inductors if i.signal is not None]
        if not wound:
            raise InputError("no signal on this line has an inductor to test. Add a signal.")
        position, number = min(wound, key=lambda each: abs(each[0] - (action.where or 0.0)))
        return partial(self._test, position, self.signals[number])

    def _test(self, position: float, signal: Signal) -> None:
        found = maintainer.report(signal, self.settings)
        caption = f"The maintainer puts his test set in the inductor's circuit. It is {found}."
        self.log.note(position, "inductor-test", found, caption)

    def signal_traces(self, number: int) -> Named:
        """The current that a receiver induces is its train's `inductor/current`."""
        yield from super().signal_traces(number)
        yield inductors.loop_trace(self.signals[number])

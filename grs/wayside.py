"""The system as installed on one line."""

from functools import partial

from grs import heads, inductors, maintainer
from grs.circuit import GAP, locomotive_netlist
from grs.inductors import Inductor
from grs.onboard import Locomotive
from railway.circuits.live import Solver
from railway.core.clock import Callback
from railway.core.errors import InputError
from railway.simulation.simulation import Simulation
from railway.simulation.spec import RunSpec, ScheduledAction
from railway.system import Wayside
from railway.track.signals import Signal, SignalHead
from railway.train.train import Train


class Installation(Wayside):
    def __init__(self, spec: RunSpec) -> None:
        super().__init__(spec)
        settings = spec.settings
        self.inductors = inductors.lay(spec.line, settings)
        reach = inductors.reach(settings)
        self.edges = tuple(i.position + side for i in self.inductors for side in (-reach, reach))
        self.solver = Solver(locomotive_netlist(settings), GAP, spec.tolerance)

    def head(self) -> SignalHead:
        return heads.head(self.spec.settings)

    def equip(self, train: Train) -> Locomotive:
        return Locomotive(train, self)

    def prepare(self, action: ScheduledAction, simulation: Simulation) -> Callback:
        wound = [(i.position, i.signal) for i in self.inductors if i.signal is not None]
        if not wound:
            raise InputError("no signal on this line has an inductor to test. Add a signal.")
        position, number = min(wound, key=lambda each: abs(each[0] - (action.where or 0.0)))
        return partial(self._test, position, simulation.signals[number], simulation)

    def _test(self, position: float, signal: Signal, simulation: Simulation) -> None:
        found = maintainer.report(signal, self.spec.settings)
        caption = f"The maintainer puts his test set in the inductor's circuit. It is {found}."
        simulation.note(position, "inductor-test", found, caption)

    def record(self) -> tuple[Inductor, ...]:
        return self.inductors

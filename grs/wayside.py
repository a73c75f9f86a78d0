"""The system as installed on one line."""

from functools import partial

from grs import heads, inductors, maintainer
from grs.circuit import GAP, locomotive_netlist
from grs.inductors import Inductor
from grs.onboard import Locomotive
from railway.circuits.live import Solver
from railway.clock import Action
from railway.errors import InputError
from railway.plan import Order, Plan
from railway.signals import Head, Signal
from railway.simulation import Simulation
from railway.system import Wayside
from railway.train import Train


class Installation(Wayside):
    def __init__(self, plan: Plan) -> None:
        super().__init__(plan)
        settings = plan.settings
        self.inductors = inductors.lay(plan.line, settings)
        reach = inductors.reach(settings)
        self.edges = tuple(i.position + side for i in self.inductors for side in (-reach, reach))
        self.solver = Solver(locomotive_netlist(settings), GAP, plan.tolerance)

    def head(self) -> Head:
        return heads.head(self.plan.settings)

    def equip(self, train: Train) -> Locomotive:
        return Locomotive(train, self)

    def prepare(self, order: Order, simulation: Simulation) -> Action:
        wound = [(i.position, i.signal) for i in self.inductors if i.signal is not None]
        if not wound:
            raise InputError("no signal on this line has an inductor to test. Add a signal.")
        position, number = min(wound, key=lambda each: abs(each[0] - (order.where or 0.0)))
        return partial(self._test, position, simulation.signals[number], simulation)

    def _test(self, position: float, signal: Signal, simulation: Simulation) -> None:
        found = maintainer.report(signal, self.plan.settings)
        caption = f"The maintainer puts his test set in the inductor's circuit. It is {found}."
        simulation.note(position, "inductor-test", found, caption)

    def record(self) -> tuple[Inductor, ...]:
        return self.inductors

"""What a train control system gives the railway. The base classes are a line with none."""

import math
from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import TYPE_CHECKING, Any

from railway.core.clock import Callback
from railway.core.parameters import Parameter, Settings
from railway.simulation.spec import RunSpec, ScheduledAction
from railway.stopping.spacing import Penalty, by_hand
from railway.track.signals import Signal, SignalHead, colour_light, erect, settle
from railway.train.consist import Consist

if TYPE_CHECKING:
    from railway.claims import Claim
    from railway.crew.lookout import Restriction
    from railway.drawing.plate import Plate
    from railway.simulation.record import Record
    from railway.simulation.simulation import Simulation
    from railway.train.train import Train

View = Callable[["Record", str, int | None], "Plate"]  # of a record, a train and a signal


class Onboard:
    """A locomotive's equipment. It acts only on the air brake, and on the cab."""

    def place(self) -> None:
        """The train stands on the rails. At time 0, the wayside has yet to settle."""

    def start(self) -> None:
        """The train has appeared on the line."""

    def obey(self, action: ScheduledAction) -> None:
        """The engineman works one of the system's own levers."""

    def let_go(self, lever: str) -> None:
        """He takes his hand off one of `System.levers`, just as if its hold had run out."""

    def lamps(self) -> Mapping[str, bool]:
        """The cab's lamps and whistle, by name, and whether each is now lit or sounding."""
        return {}

    def drill(self) -> None:
        """From now on the engineman acknowledges whenever the rules tell him to."""

    def recover(self) -> None:
        """The engineman, stopped by the equipment, does what frees the brakes."""

    def ceiling(self) -> float:
        """The speed (m/s) that an alert man keeps under. Have him `glance` when it changes."""
        return math.inf

    def restrictions(self) -> Iterable["Restriction"]:
        """What he must slow for ahead, beyond the block signals and speed limits."""
        return ()

    def record(self) -> Any:
        return None


class Wayside:
    """A system as installed on one line."""

    def __init__(self, spec: RunSpec) -> None:
        self.spec = spec

    def head(self) -> SignalHead:
        """What each signal's line relay works."""
        return colour_light(self.spec.settings)

    def erect(self, simulation: "Simulation") -> list[Signal]:
        """One signal for each of the line's. No train is yet made."""
        return erect(self.spec.line.signals, self.spec.settings, self.head(), simulation.clock)

    def start(self, simulation: "Simulation") -> None:
        """Take up the state that the trains now on the line would have brought about."""
        settle(simulation.signals)

    def disturb(self, action: ScheduledAction, signal: Signal | None) -> None:
        """A rail breaks, or a switch moves, in the block of `signal`."""
        if signal and action.do == "break-rail":
            signal.circuit.fault("rail", "open")
        elif signal:
            signal.circuit.set("switch", action.do == "open-switch")

    def equip(self, train: "Train") -> Onboard:
        return Onboard()

    def prepare(self, action: ScheduledAction, simulation: "Simulation") -> Callback:
        """Check one of the system's own line actions, and return what carries it out."""
        raise LookupError(f"no action {action.do!r} on this line")

    def record(self) -> Any:
        return None


@dataclass(frozen=True)
class System:
    """One entry in the register. Claims and drawings are loaded only when they are wanted."""

    name: str
    title: str
    install: Callable[[RunSpec], Wayside]
    views: Callable[[], Mapping[str, View]]
    parameters: tuple[Parameter, ...] = ()
    claims: Callable[[], Sequence["Claim"]] = tuple
    scenarios: Path | None = None
    levers: tuple[str, ...] = ()  # actions on a train that take a `hold`
    lever_names: tuple[str, ...] = ()  # what the source calls each of those
    train_actions: tuple[str, ...] = ()  # the other actions on a train
    line_actions: tuple[str, ...] = ()
    citation: str = ""
    penalty: Callable[[Consist, Settings], Penalty] = by_hand
    per_train: tuple[str, ...] = ()  # the parameters that one train may set for itself
    routine_tests: tuple[str, ...] = ()  # the scenarios of the tests that its source prescribes
    controls_speed: bool = False
    supply: str = ""  # the parameter that is the engine's supply voltage, if it has one

    @property
    def package(self) -> str:
        """Two systems may share one, as union-two-speed and union-three-speed do."""
        return self.name.partition("-")[0]


def _plain_views() -> Mapping[str, View]:
    from railway.drawing.plain import train_view

    return {"train": train_view}


NONE = System("none", "Block signals, with no train control", Wayside, _plain_views)

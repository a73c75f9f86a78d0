"""All that the mechanisms need of whatever carries them: a train, or a hand on the bench."""

from typing import Protocol

from railway import Consist, Settings, Trace
from railway.core.clock import Callback, Clock
from railway.train.brake.valves import AirBrake
from railway.train.motion.segment import Segment


class Wheels(Protocol):
    """They follow a `segment` of a path, and call `on_segment` as each new one begins."""

    clock: Clock
    segment: Segment
    on_segment: list[Callback]

    @property
    def speed(self) -> float: ...


class Carrier(Protocol):
    """Each name is as in `railway.Train`."""

    clock: Clock
    settings: Settings
    consist: Consist

    @property
    def brake(self) -> AirBrake: ...

    @property
    def motion(self) -> Wheels: ...

    @property
    def on_line(self) -> bool: ...

    def apply_brakes(self, device: str, reduction: float, cause: str, caption: str) -> None: ...

    def permit_release(self, device: str, cause: str, caption: str) -> None: ...

    def trace(self, name: str) -> Trace: ...

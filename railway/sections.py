"""Which sections of track a train stands on."""

from collections.abc import Callable, Sequence
from typing import TYPE_CHECKING

from railway.motion.sensing import Feeler

if TYPE_CHECKING:
    from railway.train import Train


class Occupation:
    """Section i lies from `joints[i]` to `joints[i + 1]` (m).

    It calls `occupy(i, 1)` as the train comes onto one, from the first moment, and `occupy(i, -1)`
    as the train clears it or leaves the line.
    """

    def __init__(
        self, train: "Train", joints: Sequence[float], occupy: Callable[[int, int], None]
    ) -> None:
        self._count, self._occupy = len(joints) - 1, occupy
        low, high = train.plan.extent(0.0)
        self.low = Feeler(train.mover, joints, low, lambda i, sense: self._change(i - 1, -sense))
        self.high = Feeler(train.mover, joints, high, self._change)
        self._all(1)
        train.on_leave.append(lambda: self._all(-1))

    def _all(self, change: int) -> None:
        for section in range(self.low.passed - 1, self.high.passed):
            self._change(section, change)

    def _change(self, section: int, change: int) -> None:
        if 0 <= section < self._count:
            self._occupy(section, change)

"""A train on a plain line: its engine machine, and its wheels on the sections and treadles."""

from railway import Occupation, Train
from rowell.onboard.equipment import RowellOnboard
from rowell.wayside import treadle
from rowell.wayside.installation import TREADLE, RowellWayside
from rowell.wayside.signal import WorkedSignal


class PlainLineOnboard(RowellOnboard):
    """One that faces east has its machine on the far side from the instruments."""

    def __init__(self, train: Train, wayside: RowellWayside) -> None:
        super().__init__(train, wayside, wayside.crests if train.spec.heading > 0 else [])
        self._wayside = wayside
        self._pumping: dict[WorkedSignal, treadle.Pumping] = {}
        self._pieces: dict[tuple[WorkedSignal, str], int] = {}

    def place(self) -> None:
        if self.train.spec.heading > 0:
            for signal in self._wayside.called_from(self.train.spec.at):
                signal.run_up()
        Occupation(self.train, self._wayside.joints, self._occupies)

    def _occupies(self, piece: int, change: int) -> None:
        for felt in self._wayside.felt_by[piece]:
            count = self._pieces[felt] = self._pieces.get(felt, 0) + change
            if count != (change > 0):
                continue
            signal, name = felt
            if name != TREADLE:
                signal.shunt(name, change)
            elif change > 0:
                self._pumping[signal] = treadle.Pumping(self.train, signal.machine)
            else:
                self._pumping.pop(signal).end()

"""The equipment on a train: its leading engine's, and any second engine's."""

from railway import Onboard, Train
from railway.core.trace import Named
from union.names import HELPER
from union.onboard.engine import EngineEquipment
from union.onboard.receiver import Mounting, mounting
from union.wayside.feeds import under_train
from union.wayside.installation import UnionWayside


class UnionOnboard(Onboard):
    """The crew works the `leading` engine's equipment. A second engine's is left to itself."""

    def __init__(self, train: Train, wayside: UnionWayside) -> None:
        super().__init__(train, wayside)
        self._wayside, track = wayside, wayside.feeds.track
        self.leading = EngineEquipment(train, wayside, mounting(train, track))
        self._helper: EngineEquipment | None = None
        s, consist = train.settings, train.consist
        if (helper := s.choice("helper")) != "none":
            behind = consist.length if helper == "pusher" else consist.engine_length
            mount = Mounting(behind, under_train(track, s, consist))
            self._helper = EngineEquipment(train, wayside, mount, leading=False)

    def place(self) -> None:
        self._wayside.shunt(self.train)

    def start(self) -> None:
        self.leading.start()
        if self._helper:
            self._helper.start()

    def lamps(self) -> dict[str, bool]:
        lit = self.leading.indication.split(" and ")
        return {letter: letter in lit for letter in self._wayside.design.lights}

    def traces(self) -> Named:
        yield from self.leading.traces()
        if self._helper:
            yield from ((HELPER + name, trace) for name, trace in self._helper.traces())

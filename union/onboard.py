"""A train's equipment, and the man who works it."""

from collections.abc import Mapping
from typing import TYPE_CHECKING

from railway.core.actions import ScheduledAction
from railway.simulation.apparatus import Onboard
from railway.train.train import Train
from union import layout
from union.drill import MARGIN, Compliance, Drill, Hands, limit_shown
from union.equipment import Equipment
from union.receiver import Mounting, mounting, under_train
from union.record import EquipmentRecord

if TYPE_CHECKING:
    from union.wayside import Installation


class Locomotive(Onboard):
    def __init__(self, train: Train, installation: "Installation") -> None:
        self._train, self._installation = train, installation
        self._equipment = Equipment(train, installation, mounting(train, installation.rails))
        self._hands = Hands(train, self._equipment)
        self._drill: Drill | None = None
        self._helper: Equipment | None = None
        s, consist = train.settings, train.consist
        if (helper := s.choice("helper")) != "none":
            behind = consist.length if helper == "pusher" else consist.engine_length
            mount = Mounting(behind, under_train(installation.rails, s, consist))
            self._helper = Equipment(train, installation, mount, leading=False)

    def place(self) -> None:
        self._installation.shunt(self._train)

    def start(self) -> None:
        self._equipment.start()
        self._equipment.on_indication = self._light_changes
        if self._helper:
            self._helper.start()

    def _light_changes(self) -> None:
        self._hands.sees_change()
        if self._drill:
            self._drill.sees_change()
        self._train.engineman.glance()

    def obey(self, action: ScheduledAction) -> None:
        if action.do == "acknowledge":
            self._hands.acknowledge(action.hold)
        elif action.do == "cut-out-switch":
            self._hands.hold_switch(action.hold)
        elif action.do in ("apply-independent", "release-independent"):
            self._hands.move_independent(action.do == "apply-independent")
        elif action.do == "comply":
            Compliance(self._train, self._equipment).step()
        else:
            self._equipment.group.turn_cock(action.do == "cut-in")

    def let_go(self, lever: str) -> None:
        if lever == "acknowledge":
            self._hands.drop_lever()
        else:
            self._hands.drop_switch()

    def lamps(self) -> Mapping[str, bool]:
        lit = self._equipment.indication.split(" and ")
        letters = "HML" if self._installation.design.three_speed else "HL"
        return {letter: letter in lit for letter in letters}

    def drill(self) -> None:
        heading = self._train.spec.heading
        ends = layout.zones(self._installation.spec, "territory")
        self._drill = Drill(self._train, self._equipment, self._hands, ends[heading > 0 :: 2])

    def recover(self) -> None:
        self._train.engineman.move_valve("lap")

    def ceiling(self) -> float:
        return limit_shown(self._equipment) - MARGIN

    def record(self) -> EquipmentRecord:
        return self._equipment.record(self._helper.record() if self._helper else None)

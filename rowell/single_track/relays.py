"""Morgan's two special relays for single track: the reversing relay and the unset relay.

Their magnets are coils in a netlist. What is here is the mechanism between the armatures: given
the parts that are up, `holds` names those that it keeps up or brings up, whatever the currents.
"""

from collections.abc import Set
from typing import NamedTuple


class Reversing(NamedTuple):
    """Two track relays, whose contacts XX close only if magnet `e` lets go before magnet `a`.

    Plate 14 is lost, so the means is ours. E's armature, falling, swings a finger under A's.
    If A's is down already, it bars the way. If it falls afterward, it closes XX on the finger
    and pins it there, so that XX stays closed after a short train has left E's section.
    """

    name: str
    e: str
    a: str

    @property
    def finger(self) -> str:
        return f"{self.name} finger"

    @property
    def xx(self) -> str:
        return f"{self.name} XX"

    @property
    def feels(self) -> tuple[str, ...]:
        return self.e, self.a, self.finger

    def holds(self, up: Set[str]) -> set[str]:
        if self.a in up:
            return set() if self.e in up else {self.finger}
        return {self.finger, self.xx} if self.finger in up else set()


class Unset(NamedTuple):
    """Two armatures, each of which latches the other. Set, B's is up and A's is not.

    Magnet A draws its armature over, which lets B's fall behind it. Magnet B lifts its own again,
    which lets A's go back beneath it. Neither needs current to stay.
    """

    name: str

    @property
    def a(self) -> str:
        return f"{self.name}A"

    @property
    def b(self) -> str:
        return f"{self.name}B"

    @property
    def feels(self) -> tuple[str, ...]:
        return self.a, self.b

    @property
    def contacts(self) -> dict[str, tuple[str, bool]]:
        """By the posts that it joins, each contact's armature, and whether it closes when up.

        Morgan gives the posts. Which armature carries which is ours, such that each magnet is
        cut off only when the other armature has latched its work.
        """
        return {
            "3-4": (self.b, True),
            "7-1": (self.b, True),
            "4-5": (self.b, False),
            "6-2": (self.a, True),
        }

    def holds(self, up: Set[str]) -> set[str]:
        over = {self.a, self.b} & up
        return set(over) if len(over) == 1 else set()

    def is_set(self, up: Set[str]) -> bool:
        return self.b in up and self.a not in up

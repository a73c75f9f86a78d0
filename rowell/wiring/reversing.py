"""Morgan's reversing relay (Plate 14), which Plates 15 and 16 both use.

Its magnets are coils in a netlist. What is here is the mechanism between the armatures: given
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

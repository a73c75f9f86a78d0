"""Morgan's unset relay, by which the first train onto the single track shuts out the other.

Its magnets are coils in a netlist. What is here is the mechanism between the armatures: given
the parts that are up, `holds` names those that it keeps up or brings up, whatever the currents.
"""

from collections.abc import Set
from typing import NamedTuple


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
        """Whether it is ready for a train to unset it."""
        return self.b in up and self.a not in up

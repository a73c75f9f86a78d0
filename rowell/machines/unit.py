"""One power unit (Plate 5): a magnet lets a lock wheel go, and the wheel lets a shaft go.

An angle is counted in quarter turns. A part rests at 0 or 2, and is under way at 1 or 3.
"""

from typing import NamedTuple

from rowell.machines import Faults

UNITS = ("home", "distant", "selector")
LIFT = (0, 1, 2, 1)  # of a crank at each quarter turn, in halves of its stroke
RESERVE = 8  # quarter turns of wind that a lock wheel's spring is given when it is assembled
_BREAKABLE = (
    "spring X", "lock wheel spring", "sprocket chain", "dog D1", "dog D2", "power spring", "bumper",
)  # fmt: skip
PARTS = {
    **{f"{unit} {part}": "broken" for unit in UNITS for part in (*_BREAKABLE, "mechanical lock")},
    **{f"{unit} {part}": "stuck" for unit in UNITS for part in ("armature", "shaft")},
}
del PARTS["selector spring X"]  # its armature rocks between two magnets


class Unit(NamedTuple):
    """Armature C, lock wheel B on shaft M, and the discs on shaft O.

    `wind` is what the wheel's own spring holds: the wheel spends it, and shaft O puts it back.
    """

    name: str
    attracted: bool = False
    wheel: int = 0
    shaft: int = 0
    wind: int = RESERVE

    def turned(self, piece: str, faults: Faults) -> "Unit":
        """After a quarter turn of the "wheel" or the "shaft"."""
        if piece == "wheel":
            return self._replace(wheel=(self.wheel + 1) % 4, wind=self.wind - 1)
        rewound = self.wind + (f"{self.name} sprocket chain" not in faults)
        return self._replace(shaft=(self.shaft + 1) % 4, wind=min(rewound, RESERVE))

    def pulled(self, energised: bool, faults: Faults) -> "Unit":
        """The magnet draws the armature over, and spring X draws it back."""
        if f"{self.name} armature" in faults:
            return self
        stays = self.attracted and f"{self.name} spring X" in faults
        return self._replace(attracted=energised or stays)

    def shaken(self, faults: Faults) -> "Unit":
        """A jolt cannot throw the armature: only the magnet's pull on its plate unlocks it."""
        loose = f"{self.name} mechanical lock" in faults
        return self.pulled(True, faults) if loose else self

    @property
    def lug_held(self) -> bool:
        """Lug 3 meets the armature where it rests, and lug 4 where the magnet holds it."""
        return self.wheel == (2 if self.attracted else 0)

    def on_bumper(self, faults: Faults) -> bool:
        """The bumper catches the wheel, until the shaft has followed and drawn it away."""
        caught = self.wheel % 2 == 0 and self.shaft != self.wheel
        return caught and f"{self.name} bumper" not in faults

    def dog_in(self, dog: str, faults: Faults) -> bool:
        """Each eccentric has its dog clear of the disc only at the end of its throw."""
        return self.wheel != (2 if dog == "D1" else 0) and f"{self.name} dog {dog}" not in faults

    def wheel_is_free(self, faults: Faults) -> bool:
        driven = self.wind >= 2 and f"{self.name} lock wheel spring" not in faults
        return driven and not self.lug_held and not self.on_bumper(faults)

    def shaft_is_free(self, faults: Faults) -> bool:
        """The lips of the two discs are half a turn apart, so one dog at a time has the load."""
        dead = faults & {f"{self.name} power spring", f"{self.name} shaft"}
        return not dead and not self.dog_in("D2" if self.shaft else "D1", faults)

"""The engine machine (Plate 13): a valve that the train pipe is always trying to open."""

import math
from typing import NamedTuple

from railway import Consist, Settings
from rowell.machines import Faults

# The air's load runs through these, from the valve to the frame.
LOAD_PATH = ("poppet valve", "heavy spring", "valve lever", "plunger plate", "locking dogs", "lugs")
PARTS = dict.fromkeys(
    (*LOAD_PATH, "locking plate", "lock plate springs", "scraper", "hand lever"), "broken"
) | {"valve stem": "stuck"}


def setback(s: Settings, consist: Consist) -> float:
    """From the pilot back to the plates (m)."""
    if consist.steam:
        return max(consist.engine_length - s["machine_from_rear"], 0.0)
    return min(s["tenderless_setback"], consist.engine_length)


def tripping_height(s: Settings) -> float:
    """The least height (m) of a crest that throws out the dogs."""
    return s["locking_plate_height"] + s["unlocking_share"] * s["locking_plate_lead"]


def _poppet_area(s: Settings) -> float:
    return math.pi * s["poppet_diameter"] ** 2 / 4


def stem_load(s: Settings, pipe: float) -> float:
    """The force (N) that the locked lever bears, and that the hand lever must overcome.

    The collar stops the heavy spring once the valve is open, so it has no part in the balance.
    """
    return s["heavy_spring_force"] + pipe * _poppet_area(s)


class EngineMachineState(NamedTuple):
    """Whether the dogs lock the plunger to the frame, and which parts have failed."""

    dogs_in: bool = True
    faults: Faults = frozenset()
    stuck_open: bool = False  # where the valve stem was when it stuck

    @property
    def plunger_held(self) -> bool:
        return self.dogs_in and not self.faults & {"plunger plate", "locking dogs", "lugs"}

    @property
    def valve_open(self) -> bool:
        held = self.plunger_held and self.faults.isdisjoint(LOAD_PATH)
        if "valve stem" in self.faults:
            return self.stuck_open or "poppet valve" in self.faults
        return not held

    def broken(self, part: str) -> "EngineMachineState":
        stuck_open = self.valve_open if part == "valve stem" else self.stuck_open
        return self._replace(faults=self.faults | {part}, stuck_open=stuck_open)

    def lock_springs(self, s: Settings) -> float:
        """The force (N) with which they hold the locking plate down."""
        return 2 * s["lock_spring_force"] * ("lock plate springs" not in self.faults)

    def lifts(self, s: Settings) -> bool:
        """Whether a crest raises the locking plate, and is not itself pressed down by it.

        A broken locking plate is one whose foot has come off.
        """
        return "locking plate" not in self.faults and s["depressing_force"] > self.lock_springs(s)

    def struck(self, s: Settings, height: float, both_plates: bool = True) -> "EngineMachineState":
        """By something `height` (m) high. A blow on the plunger alone goes into the dogs."""
        lifts = both_plates and self.lifts(s)
        return self._replace(dogs_in=self.dogs_in and not (lifts and height >= tripping_height(s)))

    def relocked(self) -> "EngineMachineState":
        return self._replace(dogs_in=self.dogs_in or "hand lever" not in self.faults)

    def balance(self, s: Settings) -> float:
        """The pressure (Pa) at which the plunger's weight and the springs reseat the open valve."""
        if self.stuck_open or not self.faults.isdisjoint(LOAD_PATH[:4]):
            return 0.0
        return (s["plunger_weight"] + self.lock_springs(s)) * s["valve_leverage"] / _poppet_area(s)

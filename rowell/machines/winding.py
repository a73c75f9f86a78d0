"""The winding gear (Plates 7 and 8): rack, ratchet, three spring cylinders and their governors."""

import math
from typing import NamedTuple

from railway import Settings
from railway.core.units import FOOT, to_si
from rowell.machines import Faults
from rowell.machines.governor import TOUCH, Governor, Linkage, governor_of, linkage
from rowell.machines.unit import UNITS

PARTS = {
    **dict.fromkeys(("winding drive", "winding pawl", "dog T"), "broken"),
    **{f"{unit} cylinder ratchet": "broken" for unit in UNITS},
    **{f"{unit} clutch spring": "broken" for unit in UNITS[1:]},
    **{f"{unit} governor": "stuck" for unit in UNITS[1:]},
}
FOOT_POUND = FOOT * to_si(1, "lbf")
OVERWOUND = 1.0  # turns past full, at which a spring is taken to break


class Cylinder(NamedTuple):
    """The rack turns the case and the shaft follows, so the spring holds their difference.

    `held` and `full` count strokes of the rack, of which `per_turn` make one turn.
    """

    name: str
    held: float
    full: float
    per_turn: float
    full_torque: float  # N·m
    last_torque: float
    load: float  # N·m that its shaft must overcome
    governor: Governor

    @property
    def turns(self) -> float:
        return self.held / self.per_turn

    @property
    def torque(self) -> float:
        """In N·m."""
        return self.last_torque + (self.full_torque - self.last_torque) * self.held / self.full

    @property
    def energy(self) -> float:
        """The work (J) that the shaft can still do."""
        return math.tau * self.turns * (self.last_torque + self.torque) / 2

    @property
    def is_full(self) -> bool:
        """Whether the bead has gone far enough to part the clutch, or to draw latch U."""
        return self.governor.throw(self.held / self.per_turn) >= self.governor.depth - TOUCH

    def linkage(self, faults: Faults) -> Linkage:
        """How its governor stands."""
        stuck, unsprung = (f"{self.name} {p}" in faults for p in ("governor", "clutch spring"))
        return linkage(self.governor, self.turns, self.torque, stuck, not unsprung)

    def winding_torque(self, faults: Faults) -> float:
        """To turn its case (N·m): against the spring, and to screw bead N against its lever."""
        gone = faults & {f"{self.name} power spring"}
        return (0.0 if gone else self.torque) + (
            self.linkage(faults).bead * self.governor.pitch / math.tau
        )


class Springs(NamedTuple):
    """The three cylinders, which one rack winds."""

    home: Cylinder
    distant: Cylinder
    selector: Cylinder

    def rack_is_held(self, faults: Faults) -> bool:
        return self.home.is_full and "dog T" not in faults

    def clutched(self, faults: Faults) -> list[Cylinder]:
        """Those that the main winding shaft turns. The home cylinder has no clutch."""
        return [self.home] + [each for each in self[1:] if not each.linkage(faults).is_out]

    def pumped(self, faults: Faults) -> "Springs":
        """After one stroke of the rack."""
        if self.rack_is_held(faults) or faults & {"winding drive", "winding pawl"}:
            return self
        turned = self.clutched(faults)
        wound = (c._replace(held=c.held + 1) if c in turned else c for c in self)
        return Springs(*wound).damaged(faults)

    def spent(self, unit: str) -> "Springs":
        """After half a turn of one shaft."""
        each = self[UNITS.index(unit)]
        return self._replace(**{unit: each._replace(held=each.held - each.per_turn / 2)})

    def damaged(self, faults: Faults) -> "Springs":
        """A broken spring holds nothing, and nor does a case whose ratchet lets it run back."""
        if not faults:
            return self
        slack = (faults & {f"{c.name} power spring", f"{c.name} cylinder ratchet"} for c in self)
        return Springs(*(c._replace(held=0) if s else c for c, s in zip(self, slack, strict=True)))

    def below(self, turns: float) -> frozenset[str]:
        return frozenset(each.name for each in self if each.held < turns * each.per_turn)

    def stalled(self) -> frozenset[str]:
        """Those with under half a turn left, or too little torque for their load."""
        return self.below(0.5) | {each.name for each in self if each.torque < each.load}

    def overwound(self) -> list[str]:
        return [c.name for c in self if c.held > c.full + OVERWOUND * c.per_turn]

    def treadle_force(self, s: Settings, faults: Faults = frozenset()) -> float:
        """What the next wheel must press with (N), friction aside."""
        if self.rack_is_held(faults) or faults & {"winding drive", "winding pawl"}:
            return 0.0
        return on_treadle(s, sum(each.winding_torque(faults) for each in self.clutched(faults)))


def on_treadle(s: Settings, torque: float) -> float:
    """The force (N) that winds against a `torque` (N·m): a stroke's work over its travel."""
    return torque * math.tau / s["strokes_per_turn"] / s["treadle_travel"]


def springs(s: Settings) -> Springs:
    """As a scenario begins."""

    def cylinder(unit: str) -> Cylinder:
        per_turn, torque = s["strokes_per_turn"], s[f"{unit}_cylinder_pull"] * FOOT
        full = round(s[f"{unit}_cylinder_turns"] * per_turn)
        governor = governor_of(s, unit)
        # No spring can have been wound past the stroke on which its governor acts.
        held = min(round(full * s["wound_at_start"]), math.ceil(governor.acts_at * per_turn))
        last, load = torque * s["initial_torque_share"], s[f"{unit}_shaft_load"] * FOOT
        return Cylinder(unit, held, full, per_turn, torque, last, load, governor)

    return Springs(*map(cylinder, UNITS))

"""A cylinder's governor (Plate 8), by travel and force. It moves too slowly for mass to matter.

The case turns the hollow shaft, and the cylinder's shaft turns screw M within it, so bead N moves
by the turns that the spring holds. As we read it, lever R floats: lever P draws its top, its fork
is on the clutch, and yoke Q lies between. Only when Q has met the cams can the fork move.
"""

from typing import NamedTuple

from railway import Settings

TOUCH = 1e-9  # m: parts that are this near have met


class Governor(NamedTuple):
    """In SI. The home's has no cams, and draws latch U from dog T in place of a clutch."""

    pitch: float  # of the hollow shaft's travel to one turn of the spring
    gap: float  # from bead N to lever P, with the spring run down
    lever_p: float  # the travel of its far end, to that of the bead
    depth: float  # of the clutch's jaws
    lever_r: float = 1.0  # its arm below the yoke, to that above
    clearance: float = 0.0  # from yoke Q to the cams
    preload: float = 0.0  # of spring J, with the clutch in
    stiffness: float = 0.0
    parting: float = 0.0  # the jaws' thrust, to the torque that they carry

    def pull(self, turns: float) -> float:
        """How far (m) lever P has drawn the top of lever R."""
        return self.lever_p * max(self.pitch * turns - self.gap, 0.0)

    def throw(self, turns: float) -> float:
        """How far (m) the fork has moved the clutch."""
        return max(self.lever_r * self.pull(turns) - (1 + self.lever_r) * self.clearance, 0.0)

    @property
    def working_travel(self) -> float:
        """Of the bead (m), from meeting lever P until the jaws part."""
        return (self.depth + (1 + self.lever_r) * self.clearance) / self.lever_r / self.lever_p

    @property
    def acts_at(self) -> float:
        """The turns in the spring at which they part."""
        return (self.gap + self.working_travel - TOUCH) / self.pitch

    def ride(self, torque: float) -> float:
        """How far (m) the sloping jaws push themselves apart against spring J, under `torque`."""
        excess = self.parting * torque - self.preload
        return min(excess / self.stiffness, self.depth) if excess > 0 else 0.0


class Linkage(NamedTuple):
    """How a governor's parts stand (m), and the forces (N) in spring J and on bead N."""

    hollow_shaft: float
    lever_p: float
    yoke_gap: float
    clutch: float
    spring: float
    bead: float
    is_out: bool


def linkage(
    governor: Governor, turns: float, torque: float, stuck: bool = False, sprung: bool = True
) -> Linkage:
    """One that is `stuck` leaves lever P at rest. A clutch that is not `sprung` is driven out."""
    g, felt = governor, 0.0 if stuck else turns
    pull, throw = g.pull(felt), g.throw(felt)
    clutch = max(throw, g.ride(torque) if sprung else g.depth)
    spring = (g.preload + g.stiffness * clutch) * sprung
    bead = spring * g.lever_r * g.lever_p if throw > TOUCH and throw == clutch else 0.0
    gap = max(g.clearance + (clutch - g.lever_r * pull) / (1 + g.lever_r), 0.0)
    return Linkage(g.pitch * turns, pull, gap, clutch, spring, bead, clutch >= g.depth - TOUCH)


def _levers(s: Settings, unit: str) -> Governor:
    """Its screw and levers alone, with no spring, and before its bead is placed."""
    screw = s["governor_pitch"], 0.0, s["lever_P_ratio"]
    if unit == "home":
        return Governor(*screw, s["latch_U_depth"])
    return Governor(*screw, s["clutch_depth"], s["lever_R_ratio"], s["yoke_clearance"])


def bead_gap(unit: str, s: Settings) -> float:
    """The gap (m) with which a governor acts on the stroke of the rack that fills its spring."""
    made, per_turn = _levers(s, unit), s["strokes_per_turn"]
    turns = round(s[f"{unit}_cylinder_turns"] * per_turn) / per_turn
    return made.pitch * turns - made.working_travel


def governor_of(s: Settings, unit: str) -> Governor:
    """That of the "home", "distant" or "selector" cylinder."""
    made = _levers(s, unit)._replace(gap=s[f"{unit}_bead_gap"])
    if unit == "home":
        return made._replace(preload=s["latch_U_force"])
    return made._replace(
        preload=s["clutch_spring_force"],
        stiffness=s["clutch_spring_force"] / s["clutch_spring_compression"],
        parting=s["clutch_jaw_slope"] / s["clutch_radius"],
    )

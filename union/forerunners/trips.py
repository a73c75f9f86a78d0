"""Three mechanical stops. In each, whether the pipe is opened is a matter of what touches what."""

import math
from collections.abc import Callable
from typing import NamedTuple

from railway import Record, Settings, Train, show
from railway.core.units import INCH
from union.forerunners import trial as track

HANGING = math.radians(65)  # a semaphore's arm at clear, below the level
TOOTH_PITCH = math.radians(50)
# Of a trip, or of the tripper's first tooth, from upright. Its other teeth follow the first.
TRIP_ANGLE = {"stop": 0.0, "clear": math.radians(-80)}
NEAR = 20 * INCH


class Meeting(NamedTuple):
    """What came of an engine's meeting with a signal or a stone."""

    opened: str  # what opened the pipe, if anything did
    caption: str


def _vogt(meets: str, s: Settings) -> Meeting:
    droop = 0.0 if meets == "stop" else HANGING
    reaches = s["arm_length"] * math.cos(droop) >= s["post_offset"]
    crosses_at = s["arm_height"] - s["post_offset"] * math.tan(droop)
    if reaches and 0 <= crosses_at - s["tube_foot"] <= s["tube_length"]:
        return Meeting(
            "glass tube broken", "The arm smashes the glass, which is the pipe's own end."
        )
    return Meeting("", "Nothing reaches the glass tube on the cab roof.")


def tip(s: Settings, length: float, angle: float) -> float:
    """The height (m) of the end of a trip or a tooth of `length` (m), at `angle` (radians)."""
    return s["pivot_height"] + length * math.cos(angle)


def _boston(meets: str, s: Settings) -> Meeting:
    thing = "stone" if meets == "stone" else "trip"
    top = s["stone_height"] if meets == "stone" else tip(s, s["trip_length"], TRIP_ANGLE[meets])
    if top > s["cock_height"]:
        return Meeting(f"cock turned by the {thing}", f"The {thing} knocks the angle cock open.")
    return Meeting("", f"The arm of the angle cock passes over the {thing}.")


def mesh_radius(s: Settings) -> float:
    """Metres from the tripper's shaft to where a protecting tooth bears on it."""
    return max(s["guard_height"] - s["pivot_height"], INCH)


def stem_lift(meets: str, s: Settings) -> float:
    """The most (m) by which Hill's valve stem is pressed up."""
    if meets == "stone":  # loose, so whatever strikes it first sweeps it aside
        top = s["stone_height"] if s["stone_height"] <= s["guard_height"] else -math.inf
    else:
        angle = TRIP_ANGLE[meets]
        turned = TOOTH_PITCH * (tip(s, s["trip_length"], angle) > s["guard_height"])
        top = tip(s, s["middle_tooth"], angle - TOOTH_PITCH + turned)
    return max(top - s["stem_height"], 0.0)


def _hill(meets: str, s: Settings) -> Meeting:
    if (lift := stem_lift(meets, s)) >= s["valve_travel"]:
        thing = "stone" if meets == "stone" else "middle tooth"
        return Meeting("valve stem lifted", f"The {thing} lifts the stem by {show(lift, 'in', 1)}.")
    if meets == "stone" and s["stone_height"] > s["guard_height"]:
        return Meeting("", "The protecting tooth sweeps the stone aside, short of the stem.")
    return Meeting("", "Nothing lifts the stem between the protecting teeth.")


KINDS: dict[str, Callable[[str, Settings], Meeting]] = {
    "vogt": _vogt,
    "boston": _boston,
    "hill": _hill,
}
_NEARS = {"stop": "a signal at stop", "clear": "a signal at clear", "stone": "a stone by the rail"}


def trial(kind: str, meets: str, speed: float, s: Settings) -> Record:
    """A train with one `kind` of stop meets a signal or a stone, at `speed` (m/s)."""

    def touch(train: Train, mark: int) -> None:
        if mark == 0:
            train.note("nears", meets, f"The engine comes to {_NEARS[meets]}.")
        elif mark == 1:
            met = KINDS[kind](meets, s)
            train.note("automatic-application" if met.opened else "passes", *met)
            if met.opened:
                train.brake.burst()
        else:
            told = "The pipe is wide open, and the brakes go hard on."
            train.note("past", "", "The pipe is still whole." if train.brake.feeding else told)

    return track.run(speed, (-NEAR, 0.0, NEAR), touch, s.defaults)

"""What happens on the plan, in words."""

from railway.core.aspects import Aspect
from rowell.single_track import plan
from rowell.single_track.plan import Face

UNSET_BY = {relay.b: way for way, relay in plan.UNSET.items()}
SHOWN = {"stop": "danger", "caution": "caution", "clear": "clear"}
_TRACKS = {"main": "the main line", "siding": "the siding"}


def shown(face: Face, aspect: Aspect) -> str:
    return f"Signal {face.number} {face.way}-bound shows {SHOWN[aspect]}."


def unset(way: str, is_set: bool) -> str:
    name = plan.UNSET[way].name
    if is_set:
        return f"Magnet B lifts its armature, and relay {name} is set again."
    return f"The armature of magnet B falls, and relay {name} is unset."


def throwing(switch: str, to: str, free: bool) -> str:
    waits = "" if free else ", as soon as the train is off it"
    return f"A man goes to set switch {switch} for {_TRACKS[to]}{waits}."


def thrown(switch: str, lie: str) -> str:
    return f"Switch {switch} is set for {_TRACKS[lie]}."

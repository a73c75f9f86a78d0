"""What happens on the plan, in words."""

from railway.core.aspects import Aspect
from rowell.single_track.names import UNSET, Face

UNSET_BY = {relay.b: way for way, relay in UNSET.items()}
_SHOWN = {"stop": "danger", "caution": "caution", "clear": "clear"}
_TRACKS = {"main": "the main line", "siding": "the siding"}


def shown(face: Face, aspect: Aspect) -> str:
    """A signal has changed."""
    return f"Signal {face.number} {face.way}-bound shows {_SHOWN[aspect]}."


def unset(way: str, is_set: bool) -> str:
    """The unset relay of the trains that run one `way` has moved."""
    name = UNSET[way].name
    if is_set:
        return f"Magnet B lifts its armature, and relay {name} is set again."
    return f"The armature of magnet B falls, and relay {name} is unset."


def throwing(switch: str, to: str, free: bool) -> str:
    """A switch is to be thrown: at once if it is `free` of trains."""
    waits = "" if free else ", as soon as the train is off it"
    return f"A man goes to set switch {switch} for {_TRACKS[to]}{waits}."


def thrown(switch: str, lie: str) -> str:
    """A switch has come home."""
    return f"Switch {switch} is set for {_TRACKS[lie]}."

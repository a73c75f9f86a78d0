"""The lamp stop: an INVENTED train stop, which shows how a system plugs into trainstop."""

from pathlib import Path

from lampstop.claims import CLAIMS
from lampstop.crew import LampCrew
from lampstop.drawings import engine_view
from lampstop.onboard import LampOnboard
from lampstop.parameters import PARAMETERS
from lampstop.wayside import LampWayside, penalty
from railway import Apparatus, System

SYSTEM = System(
    "lampstop",
    "The lamp stop, an invented example",
    Apparatus(LampWayside, LampOnboard, LampCrew),
    parameters=PARAMETERS,
    views=lambda: {"engine": engine_view},
    claims=lambda: CLAIMS,
    scenarios=Path(__file__).with_name("scenarios"),
    citation="None. This system is invented, as an example",
    levers=("acknowledge", "reset"),
    lever_names=("Button", "Reset"),
    line_actions=("black-out",),
    penalty=penalty,
    supply="battery",
    detections=("shade",),
)

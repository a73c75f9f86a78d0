"""The package's entry in the register of systems."""

from pathlib import Path

from railway.core.lazy import later
from railway.system import System
from regan.parameters import PARAMETERS, PER_TRAIN
from regan.penalty import penalty
from regan.source import ARTICLE
from regan.wayside import Installation

_COCKS = tuple(f"{way}-cock-{number}" for way in ("open", "close") for number in (1, 2, 3))

SYSTEM = System(
    "regan",
    "Regan ramp train control with speed control, Rock Island, 1923",
    Installation,
    later("regan.drawings", "VIEWS"),
    PARAMETERS,
    later("regan.claims", "CLAIMS"),
    Path(__file__).with_name("scenarios"),
    levers=("acknowledge", "reset"),
    lever_names=("Stop-ramp button", "Release switch"),
    train_actions=("cut-out", "cut-in", "pin-shoe", "unpin-shoe", *_COCKS),
    line_actions=("displace-ramp", "test-ramp"),
    citation=ARTICLE,
    penalty=penalty,
    per_train=PER_TRAIN,
    routine_tests=("engine-inspection", "icc-test-forward", "icc-test-backward", "ramp-inspection"),
    controls_speed=True,
    supply="engine_battery",
)

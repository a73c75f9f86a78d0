"""The package's two entries in the register of systems."""

from functools import partial
from pathlib import Path

from railway.core.lazy import later
from railway.system import System
from union.braking import penalty
from union.parameters import PARAMETERS, PER_TRAIN
from union.source import BULLETIN
from union.wayside import LINE_ACTIONS, Installation

SYSTEMS = tuple(
    System(
        f"union-{speeds}-speed",
        f"Union Switch & Signal continuous train control, {speeds}-speed, 1929",
        partial(Installation, three_speed=speeds == "three"),
        later("union.drawings", "VIEWS"),
        PARAMETERS,
        later("union.claims", "CLAIMS"),
        Path(__file__).with_name("scenarios"),
        levers=("acknowledge", "cut-out-switch"),
        lever_names=("Acknowledging valve", "Cut-out switch"),
        train_actions=("cut-out", "cut-in", "comply", "apply-independent", "release-independent"),
        line_actions=LINE_ACTIONS,
        citation=BULLETIN,
        penalty=partial(penalty, three_speed=speeds == "three"),
        per_train=PER_TRAIN,
        controls_speed=True,
        supply="headlight_voltage",
    )
    for speeds in ("two", "three")
)

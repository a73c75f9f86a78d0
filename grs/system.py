"""The package's entry in the register of systems."""

from pathlib import Path

from grs.parameters import PARAMETERS
from grs.penalty import penalty
from grs.source import ARTICLE
from grs.wayside import Installation
from railway.core.lazy import later
from railway.system import System

SYSTEM = System(
    "grs",
    "General Railway Signal inductive train stop, North Western, about 1952",
    Installation,
    later("grs.drawings", "VIEWS"),
    PARAMETERS,
    later("grs.claims", "CLAIMS"),
    Path(__file__).with_name("scenarios"),
    levers=("acknowledge", "reset"),
    lever_names=("Acknowledging lever", "Reset lever"),
    train_actions=("cut-out", "cut-in", "withdraw-key"),
    line_actions=("test-inductor",),
    routine_tests=(
        "departure-test-timing",
        "departure-test-whistle",
        "departure-test-stop",
        "entrance-test",
        "inductor-test",
    ),
    supply="generator_voltage",
    citation=ARTICLE,
    penalty=penalty,
)

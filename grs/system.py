"""The package's entry in the register of systems."""

from collections.abc import Mapping, Sequence
from pathlib import Path

from grs.parameters import PARAMETERS
from grs.penalty import penalty
from grs.source import ARTICLE
from grs.wayside import Installation
from railway.claims import Claim
from railway.system import System, View


def _views() -> Mapping[str, View]:
    from grs.drawings import VIEWS

    return VIEWS


def _claims() -> Sequence[Claim]:
    from grs.claims import CLAIMS

    return CLAIMS


SYSTEM = System(
    "grs",
    "General Railway Signal inductive train stop, North Western, about 1952",
    Installation,
    _views,
    PARAMETERS,
    _claims,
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

"""The package's entry in the register of systems."""

from collections.abc import Mapping, Sequence
from pathlib import Path

from railway.claims import Claim
from railway.system import System, View
from rowell import parameters
from rowell.double_track import parameters as double_track
from rowell.wayside import Installation


def _views() -> Mapping[str, View]:
    from rowell.drawings import VIEWS

    return VIEWS


def _claims() -> Sequence[Claim]:
    from rowell.claims import CLAIMS

    return CLAIMS


SYSTEM = System(
    "rowell",
    "Rowell-Potter safety stop, as C. W. Morgan described it in 1911",
    Installation,
    _views,
    (*double_track.PARAMETERS, *parameters.PARAMETERS),
    _claims,
    Path(__file__).with_name("scenarios"),
    levers=("acknowledge", "reset"),
    train_actions=("strike-plunger",),
    per_train=("machine_from_rear", "tenderless_setback", "scraper_lead"),
)

"""The package's entry in the register of systems."""

from collections.abc import Mapping, Sequence
from pathlib import Path

from railway.claims import Claim
from railway.plan import Plan
from railway.system import System, View, Wayside
from rowell import parameters, source, wayside
from rowell.double_track import parameters as double_track
from rowell.penalty import penalty
from rowell.single_track import parameters as single_track


def _install(plan: Plan) -> Wayside:
    return wayside.Installation(plan)


def _views() -> Mapping[str, View]:
    from rowell.drawings import VIEWS

    return VIEWS


def _claims() -> Sequence[Claim]:
    from rowell.claims import CLAIMS

    return CLAIMS


SYSTEM = System(
    "rowell",
    "Rowell-Potter safety stop, as C. W. Morgan described it in 1911",
    _install,
    _views,
    (*parameters.PARAMETERS, *double_track.PARAMETERS, *single_track.PARAMETERS),
    _claims,
    Path(__file__).with_name("scenarios"),
    levers=("acknowledge", "reset"),
    train_actions=("strike-plunger",),
    citation=source.THESIS,
    penalty=penalty,
    per_train=("machine_from_rear", "tenderless_setback", "scraper_lead"),
)

"""The package's entry in the register of systems. It joins the machines with each wiring plan."""

from collections.abc import Mapping, Sequence
from pathlib import Path

from railway.claims import Claim
from railway.core.errors import InputError
from railway.drawing.scene import View
from railway.simulation.apparatus import Wayside
from railway.simulation.spec import RunSpec
from railway.system import System
from rowell import parameters, source
from rowell.penalty import penalty
from rowell.single_track import wayside as single_track
from rowell.single_track.parameters import PARAMETERS as SINGLE_TRACK
from rowell.wayside import installation
from rowell.wiring.parameters import PARAMETERS as DOUBLE_TRACK


def _install(plan: RunSpec) -> Wayside:
    name = plan.settings.choice("plan")
    single = name == "single-track"
    others = {"engineman_knows"} if single else {parameter.name for parameter in SINGLE_TRACK}
    for key in sorted(others.intersection(plan.settings.overrides)):
        raise InputError(f"equipment: {key}: does not apply to plan {name!r}. Remove it.")
    return single_track.Installation(plan) if single else installation.Installation(plan)


def _views() -> Mapping[str, View]:
    from rowell import drawings
    from rowell.double_track.drawings import joined
    from rowell.single_track import drawings as single

    return joined(drawings.VIEWS, single.VIEWS)


def _claims() -> Sequence[Claim]:
    from rowell import claims as machines
    from rowell.double_track import claims as double
    from rowell.single_track import claims as single

    return (*machines.CLAIMS, *single.CLAIMS, *double.CLAIMS)


SYSTEM = System(
    "rowell",
    "Rowell-Potter safety stop, as C. W. Morgan described it in 1911",
    _install,
    _views,
    (*parameters.PARAMETERS, *DOUBLE_TRACK, *SINGLE_TRACK),
    _claims,
    Path(__file__).with_name("scenarios"),
    levers=("acknowledge", "reset"),
    lever_names=("Acknowledge (none fitted)", "Hand lever"),
    train_actions=("strike-plunger",),
    line_actions=single_track.LINE_ACTIONS,
    citation=source.THESIS,
    penalty=penalty,
    controls_speed=True,
    per_train=("machine_from_rear", "tenderless_setback", "scraper_lead"),
)

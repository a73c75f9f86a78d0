"""The numbers of the single-track plan. Morgan gives none: his plate was not even to scale."""

from collections.abc import Mapping

from railway import Settings, assumed, choice
from railway import parameters as railway
from railway.core.overrides import bench_settings
from rowell import parameters as machines

PARAMETERS = (
    choice(
        "speed_patch", ("through-M", "as-described"), "assumed",
        "Morgan names only breaker 41 in the patch. Alone, it clears the signal again under a "
        "slow train, so ours also takes a contact of the home relay",
    ),
    assumed(
        "short_section", 210, "ft", 200, 260,
        "Section c and its like, with the signal in the middle. Long enough that a clear signal "
        "lets a train by at 70 mph",
    ).within(20, 600),
    assumed(
        "joint_to_instrument", 80, "ft", 78, 90,
        "From each end of a short section out to an instrument. With less, the first one would "
        "rise under the tender of a slow engine",
    ).within(1, 140),
    assumed(
        "M_release_time", 1.8, "s", 1.5, 2.2,
        "A signal's relay M lets go slowly. Chosen so that a caution signal stops a train above "
        "about 30 mph",
    ).within(0.01, 10),
    assumed("unset_time", 0.1, "s", 0.05, 0.2, "Each armature of an unset relay crosses its gap"),
    assumed("finger_time", 0.02, "s", 0.01, 0.04, "A reversing relay's finger swings in or out"),
    assumed("switch_throw_time", 5, "s", 3, 15, "A man throws a switch by hand"),
    assumed("turnout_speed", 20, "mph", 10, 25, "What an alert man keeps to on a siding"),
    assumed("shunting_speed", 15, "mph", 5, 20, "What a man runs at when told to move to a place"),
)  # fmt: skip


def settings(equipment: Mapping[str, object]) -> Settings:
    """For work on the plan with no scenario."""
    return bench_settings((*railway.PARAMETERS, *machines.PARAMETERS, *PARAMETERS), equipment)

"""The system's numbers. Morgan's text gives a dozen, and the rest went with his plates."""

from collections.abc import Iterator

from railway import Parameter, assumed, choice, derived, stated
from rowell import source
from rowell.source import cite

_LOST = "Not in the text; a size that suits the part"
_RACE = "Not in the text; chosen so that a caution signal stops a train above 15 to 40 mph"


def _cylinder(unit: str, turns: int, torque: float) -> Iterator[Parameter]:
    order = "Morgan says only that the home cylinder is the largest, and the selector's the least"
    spread = (0.8 * turns, 1.2 * turns)
    yield assumed(f"{unit}_cylinder_turns", turns, "", *spread, order).within(2, 500)
    why = f"The full spring's torque, as a pull at a radius of 1 ft. {order}"
    yield assumed(f"{unit}_cylinder_pull", torque, "lbf", 0.7 * torque, 1.5 * torque, why)
    why = "What its shaft must overcome, at the same radius; well under the spring's last pull"
    yield assumed(f"{unit}_shaft_load", torque / 5, "lbf", torque / 10, torque / 4, why)


_PLANS = (
    choice("instruments", ("duplicate", "single"), "stated", cite(source.OUTLINE)),
    choice("boards", ("two-board", "upper-quadrant"), "stated", cite(source.SIGNALS)),
    choice("winding", ("treadle", "motor"), "stated", cite(source.OUTLINE)),
    stated("clearing_distance", 0.5, "mi", f"{cite(source.OUTLINE)}: about half a mile"),
    assumed(
        "home_overlap", 2000, "ft", 1000, 4000,
        "A home circuit runs one section past the next signal; the section's length is not given",
    ).within(0, 20000),
    assumed(
        "instrument_distance", 142.5, "ft", 120, 142.5,
        "From the signal, and the far joints, to an instrument's crest. Morgan's few feet would "
        "stop a fast train at a clear signal",
    ).within(5, 1000),
    assumed("near_joint_distance", 3, "ft", 1, 10, f"Short of the crest. {_RACE}").within(0, 1000),
    assumed("release_distance", 20, "ft", 10, 40, "Past the crest: Morgan's few feet beyond"),
    assumed("lock_resistance", 50, "ohm", 30, 80, "A magnet's coil; no electrical value is given"),
    assumed("lock_pick_up", 120, "mA", 90, 120, "Chosen to work on the local battery"),
    assumed("lock_drop_away", 50, "mA", 30, 70, "Chosen to work on the local battery"),
    assumed("lock_time", 0.05, "s", 0.03, 0.1, "A lock magnet's armature crosses its gap"),
)  # fmt: skip

_POWER = (
    *_cylinder("home", 30, 60),
    *_cylinder("distant", 20, 25),
    *_cylinder("selector", 8, 10),
    assumed(
        "initial_torque_share", 60, "%", 40, 80, "What a cylinder's torque is at its last turn"
    ).within(1, 100),
    assumed(
        "strokes_per_turn", 12, "", 6, 24, "Strokes of the rack to one turn of a cylinder"
    ).within(1, 1000, whole=True),
    assumed("treadle_travel", 0.75, "in", 0.5, 1, "How far a wheel presses the treadle bar"),
    Parameter(
        "wound_at_start", 100.0, "%", "assumed", "The scenario's choice: how full each spring is"
    ).within(0, 100),
    assumed("motor_stroke_time", 0.5, "s", 0.2, 2, "The motor does one rack stroke's work"),
    assumed("motor_cut_in", 2, "", 1, 5, "Turns of the home spring spent before the motor starts"),
    assumed("lock_wheel_time", 0.15, "s", 0.1, 0.2, "Half a turn of a lock wheel"),
    assumed("shaft_time", 1.35, "s", 1.2, 1.8, f"Half a turn of shaft O, at any winding. {_RACE}"),
    stated("two_board_angle", 60, "", f"{cite(source.SIGNALS)}: degrees below the horizontal"),
    stated("quadrant_angle", 45, "", f"{cite(source.QUADRANT)}: degrees for each mechanism"),
    stated("quadrant_lost_motion", 0.25, "in", cite(source.QUADRANT)).within(0.05, 0.9),
    stated("quadrant_stroke", 2, "in", cite(source.QUADRANT)).within(1, 4),
)  # fmt: skip

_INSTRUMENT = (
    stated("centre_sprocket_angle", 45, "", f"{cite(source.TWO_INSTRUMENTS)}: degrees"),
    stated("outer_sprocket_angle", 90, "", f"{cite(source.TWO_INSTRUMENTS)}: degrees").within(
        10, 90
    ),
    stated("instrument_slope", 100 / 30, "%", f"{cite(source.INSTRUMENT)}: about 1 in 30"),
    stated("depressing_force", 300, "lbf", f"{cite(source.INSTRUMENT)}: about this"),
    assumed("instrument_rise", 3, "in", 2.5, 3.5, "The crest, above its lowered place"),
    derived(
        "instrument_bar_length", lambda s: s["instrument_rise"] / s["instrument_slope"], "ft",
        "Each of the two bars: instrument_rise over instrument_slope",
    ),
    assumed(
        "instrument_moving_weight", 40, "lbf", 30, 60,
        "What the bars weigh as felt at the crest: a third of two bars at 8 lb a foot",
    ),
    assumed("counterweight_time", 1, "s", 0.5, 2, "A counterweight raises an instrument"),
    assumed("spring_9_cocked", 400, "lbf", 350, 500, _RACE),
    assumed("spring_9_fired", 160, "lbf", 120, 200, _RACE),
    assumed("counterweight_pull", 60, "lbf", 40, 80, f"Felt at shaft 4. {_RACE}").within(0, 1000),
    assumed("oil_time", 1.2, "s", 1, 1.6, f"The oil's drag over spring 9's stiffness. {_RACE}"),
    stated("latch_leverage", 12, "", cite(source.OPERATING_MACHINE)),
    assumed("latch_magnet_pull", 50, "lbf", 45, 80, "Magnets 24 and 32, with their gaps closed"),
)  # fmt: skip

_ENGINE = (
    assumed("machine_from_rear", 8, "ft", 5, 12, "The rear tender truck, from the tender's end")
    .within(0, 30),
    assumed(
        "tenderless_setback", 66, "ft", 40, 70,
        "From the pilot, on an engine with no tender: about where a tender would carry it",
    ).within(0, 300),
    assumed("scraper_height", 1, "in", 0.9, 1.1, f"Above a lowered instrument. {_LOST}"),
    assumed("scraper_lead", 5, "ft", 4, 6, f"Ahead of the plates. {_LOST}").within(0.1, 7),
    assumed("locking_plate_height", 1.25, "in", 1.15, 1.4, f"Above a lowered instrument. {_LOST}"),
    stated("locking_plate_lead", 0.375, "in", f"{cite(source.ENGINE)}: about this"),
    assumed(
        "unlocking_share", 200 / 3, "%", 50, 90,
        "The share of that lead by which the locking plate has thrown out the dogs",
    ).within(1, 100),
    stated("valve_spring_travel", 0.25, "in", f"{cite(source.ENGINE)}: about this"),
    assumed("heavy_spring_force", 150, "lbf", 100, 250, f"On the valve stem, when locked. {_LOST}"),
    assumed("plunger_weight", 20, "lbf", 15, 25, _LOST),
    assumed("lock_spring_force", 10, "lbf", 5, 12, f"Each of the two. {_LOST}"),
    assumed("valve_leverage", 1, "", 0.8, 1.2, "The force on the valve, to that on the plunger"),
    assumed("poppet_diameter", 1.25, "in", 1.1, 1.5, "About the bore of a train pipe"),
    assumed("relock_time", 30, "s", 15, 120, "To climb down, walk back and work the hand lever"),
)  # fmt: skip

PARAMETERS = (*_PLANS, *_POWER, *_INSTRUMENT, *_ENGINE)

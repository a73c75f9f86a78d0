"""The sections' track relays, and the reversing lever's controller, as they work on the line."""

import math
import random

import pytest

import trainstop
import union
from kit import details, event
from railway import Settings, parameters
from railway.core.parameters import Defaults
from railway.core.units import FOOT
from union import experiments
from union.parameters import PARAMETERS
from union.wayside.feeds import tap
from union.wayside.track_circuit import TrackCircuits, cells

MISSED, POINTS = "union/missed-acknowledgment", "union/a-and-b-points"
EMPTY = {"train": {"freight": None}, "duration": "5 s"}


def test_a_dc_relay_on_dry_track_obeys_ohms_law():
    traces = trainstop.run(MISSED, equipment={"ballast": "100000 ohm"}, **EMPTY).traces
    amps = 2 / (1.5 + 0.09 * 3.96 + 4)
    assert traces["section 4/track relay/current"].last == pytest.approx(amps, rel=1e-3)


@pytest.mark.parametrize("feet", [500, 3960, 6000])
def test_each_relay_gets_what_a_netlist_of_the_same_track_gives_it(feet):
    netlist = experiments.superimposed(experiments.settings({}), feet * FOOT, False)
    for circuits, amps in (("dc", netlist.direct), ("ac", netlist.alternating)):
        traces = union.AxleCircuit(feet, track_circuits=circuits).traces
        assert traces["track relay/current"].last == pytest.approx(amps, rel=0.01)


def test_an_ac_relay_needs_its_feed_and_minds_its_phase():
    for part, fault in (("axle transformer", "reversed"), ("wire AX3", "open")):
        track = union.AxleCircuit(speeds=3)
        assert track.track_relay == "up"
        track.fault(part, fault)
        assert track.track_relay == "down"


def test_ac_relays_drop_in_turn_back_from_a_train():
    traces = trainstop.run(POINTS, train={"freight": {"at": "4.4 mi"}}, duration="1 s").traces
    down = [
        name.removesuffix("/track relay/position")
        for name, trace in traces.select("section */track relay/position").items()
        if not trace.last
    ]
    empty = [name for name in down if not traces[f"{name}/track/occupancy"].last]
    assert empty
    assert all(traces[f"{name}/track relay contact/position"].last == 0 for name in empty)


def test_a_flood_drops_a_relay_and_so_cuts_off_the_feed_in_its_rear():
    traces = trainstop.run(MISSED, equipment={"ballast": "0.3 ohm"}, **EMPTY).traces
    assert traces["section 4/track relay/position"].state(1) == "down"
    assert traces["section 3/axle feed/voltage"].last == 0


def test_rusty_wheels_do_not_drop_it():
    track = union.AxleCircuit(axle_resistance=100)
    track.enter()
    assert track.track_relay == "up"


@pytest.mark.parametrize(
    ("part", "fault", "lights"),
    [("reverse contact", "open", ["H", "L"]), ("forward contact", "open", ["H"])],
)
def test_tender_first_the_current_comes_by_the_reverse_contact(part, fault, lights):
    done = trainstop.run(
        "union/tender-first",
        train={"express": {"equipment": {"rear_receivers": True}}},
        event=[event("2 s", "fault", "express", part=part, fault=fault)],
        duration="5 s",
    )
    assert details(done, "indication", "express") == lights
    assert done.traces["express/reversing lever/position"].state(1) == "on"


def test_a_drive_that_breaks_in_the_delay_does_not_give_back_air():
    broken = event("17 s", "fault", "express", part="drive", fault="broken")
    traces = trainstop.run(MISSED, event=[broken], duration="50 s").traces
    # From 15.7 s at 60 mph, 13 of its 40 s are spent. The other 27 pass as at rest.
    left = 60 * math.exp(-math.log(3) * 13 / 40)
    assert traces["express/timing reservoir/pressure"].at(17) == pytest.approx(left, rel=1e-3)
    assert traces["express/timing reservoir/piston"].when("tripped") == pytest.approx([44], 1e-3)


@pytest.mark.parametrize("alternating", [False, True])
def test_under_any_plausible_guesses_a_relay_picks_up_and_an_axle_drops_it(alternating):
    listed, r = (*parameters.PARAMETERS, *PARAMETERS), random.Random(1)
    for _ in range(150):
        guesses = {p.name: float(r.choice(p.plausible)) for p in listed if p.plausible}
        s = Settings(listed, defaults=Defaults(guesses))
        length = r.choice([r.uniform(10, s["longest_section"]), s["longest_section"]])
        volts = tap(s, "approach", length) if alternating else cells(s, length) * s["track_battery"]
        circuits, ohms = TrackCircuits(s, alternating), s["limiting_resistance"]
        assert circuits.solve(length, volts, ohms, 0).picks_up
        assert not circuits.solve(length, volts, ohms, 1).holds

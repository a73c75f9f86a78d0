"""The Regan plates show what the record holds."""

from xml.etree import ElementTree

import pytest

import regan
import trainstop
from kit import event, one
from railway.core.units import FOOT
from regan.onboard.circuit import locomotive_netlist


def visible(element):
    if element.get("display") == "none" or element.tag.endswith("style"):
        return []
    return [element.text] * bool(element.text) + [w for child in element for w in visible(child)]


def words(plate, time):
    return set(visible(ElementTree.fromstring(plate.frame(time))))


def plate(name, view, **changes):
    return trainstop.run(f"regan/{name}", **changes)._replay(view=view).plate


def test_the_whole_circuit_is_drawn():
    netlist = locomotive_netlist(trainstop.load("regan/clear-ramp")._spec.settings)
    undrawn = {branch.name for branch in netlist.branches if not branch.spot}
    assert undrawn == {"positive ramp", "negative ramp"}


def test_the_shoe_rises_on_the_ramp_and_the_selector_reverses():
    """At 88 ft/s the shoe is on the ramp from 10.98 s to 11.89 s."""
    drawn = plate("caution-overspeed", "locomotive")
    assert {"0.00 in", "touching no ramp", "polar: normal", "clear"} <= words(drawn, 10.9)
    assert {"2.00 in", "ramp: negative (−)", "polar: reverse", "caution"} <= words(drawn, 11.45)
    assert {"0.00 in", "dark"} <= words(drawn, 12)
    assert "lit" in words(drawn, 40)


def test_the_flyweights_fall_as_the_train_stops():
    drawn = plate("caution-overspeed", "locomotive")
    turning = (drawn.channels[b.channel] for b in drawn.bindings if b.kind == "turn")
    angles = [(round(channel.at(0)), round(channel.at(60))) for channel in turning]
    assert (58, 24) in angles  # the arcsines of 0.85 and 0.4


def test_the_valve_goes_over_and_shares_its_air():
    drawn = plate("caution-overspeed", "air")
    assert {"main valve: running", "supply on", "110 psi", "0 psi"} <= words(drawn, 5)
    assert {"main valve: applied", "supply cut off", "77 psi"} <= words(drawn, 12)
    assert {"cock 1 closed", "cock 2 open", "supply on"} <= words(plate("cut-out", "air"), 20)


def test_the_wayside_plate_follows_the_ramp():
    drawn = plate("clear-ramp", "wayside")
    assert {"CLEAR", "ramp: positive (+)"} <= words(drawn, 0)
    assert {"STOP", "ramp: dead"} <= words(drawn, 30)
    iced = [event("1 s", "fault", None, where="1 mi", part="ramp", fault="iced")]
    assert "ramp: iced" in words(plate("clear-ramp", "wayside", event=iced), 2)


def test_the_chart_marks_an_application_where_it_happened():
    done = trainstop.run("regan/caution-overspeed")
    applied = one(done, "automatic-application")
    root = ElementTree.fromstring(done._replay(view="chart").plate.frame(0))
    mark = next(g for g in root.iter() if len(g) == 1 and g[0].text == "▼")
    x, y = map(float, mark.get("transform").removeprefix("translate(").rstrip(")").split())
    assert x == pytest.approx(920 * applied["time_s"] / 70, abs=0.1)
    assert y == pytest.approx(470 * applied["position_ft"] / (6 * 5280), abs=0.1)


def test_the_chart_shows_the_length_of_the_train_that_is_struck():
    done = trainstop.run("regan/leaving-a-siding")
    root = ElementTree.fromstring(done._replay(view="chart").plate.frame(0))
    bands = (each.get("points") for each in root.iter() if each.tag.endswith("polygon"))
    depths = [[float(point.split(",")[1]) for point in band.split()] for band in bands]
    struck = 470 * one(done, "collision")["position_ft"] * FOOT / done._record.spec.line.length
    assert any(min(ys) == pytest.approx(struck, abs=0.2) for ys in depths)


def test_the_divisions_chart_names_the_stations_and_the_hours():
    runs = [trainstop.run(f"regan/division-{way}bound", duration="2 h") for way in ("west", "east")]
    drawn = regan.division_chart(*runs, start="1 h", span="1 h")
    assert {"Joliet, 24.5 mi", "Rock Island, 165.4 mi", "90 min"} <= words(drawn, 0)
    assert "Collisions: 0" in drawn.verdict
    with pytest.raises(trainstop.InputError, match=r"start: .* out of range"):
        regan.division_chart(*runs, start="3 h")

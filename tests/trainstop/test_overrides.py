"""An override that changes nothing, or more than it names, does not pass in silence."""

import warnings

import pytest

import trainstop
from kit import command, run, train
from railway import OverrideWarning
from trainstop import InputError, Slider, registry


def warned(make):
    with warnings.catch_warnings(record=True) as caught:
        warnings.simplefilter("always")
        make()
    assert all(each.filename == __file__ or "kit" in each.filename for each in caught)
    return " ".join(str(each.message) for each in caught if each.category is OverrideWarning)


def test_a_bare_figure_of_a_consist_is_refused_with_the_key_that_works():
    with pytest.raises(InputError, match=r"'freight-1950\.cars'"):
        trainstop.stop("freight-1950", 40, cars=100)
    with pytest.raises(InputError, match=r"'streamliner-1950\.cars'"):
        run(equipment={"cars": 3})
    longer = trainstop.stop("freight-1950", 40, **{"freight-1950.cars": 100})
    assert longer == trainstop.stop({"base": "freight-1950", "cars": 100}, 40)


@pytest.mark.parametrize("ask", [trainstop.stop, trainstop.stopping.distance])
def test_a_stop_warns_of_what_it_does_not_read(ask):
    told = warned(lambda: ask("freight-1950", 40, rail="wet", **{"trial-1886.cars": 100}))
    assert told == "trial-1886.cars changes nothing here, since nothing in this stop reads it."


def test_a_line_check_warns_of_another_consists_figure():
    chart = b"milepost,grade %\n0,0\n5,0\n"
    told = warned(lambda: trainstop.check_line(chart, **{"trial-1886.cars": 100}))
    assert "trial-1886.cars changes nothing" in told


def test_a_run_warns_only_of_what_it_does_not_read():
    equipment = {"trial-1886.cars": 9, "streamliner-1950.cars": 3, "test_voltage": "100 V"}
    told = warned(lambda: run(system="grs", equipment=equipment | {"air_gap": "2 in"}))
    assert ("trial-1886.cars" in told, "test_voltage" in told) == (True, True)
    assert ("streamliner" in told, "air_gap" in told) == (False, False)


def test_a_number_that_only_one_train_reads_is_read():
    trains = train(equipment={"selector_holds": "clear"}), train("b", at="9 mi")
    assert not warned(lambda: run(*trains, system="regan", equipment={"low_speed": "12 mph"}))


def test_the_command_and_the_controls_say_so_too(tmp_path):
    path = tmp_path / "own.toml"
    text = registry.bundled()["grs/clear-signal"].read_text()
    path.write_text(f'{text}\n[equipment]\n"trial-1886.cars" = 9\n')
    done = command("run", path, "--json")
    assert (done.returncode, "trial-1886.cars changes nothing" in done.stderr) == (0, True)
    slider = Slider("TE", "equipment.TE_resistance", 25000, 10000, 30000, "ohm")
    panel = trainstop.what_if("grs/clear-signal", slider)
    assert "resizes timer_capacitance" in panel._says.value


@pytest.mark.parametrize("name", [name for name in registry.bundled() if "division" not in name])
def test_no_bundled_scenario_has_an_idle_override(name):
    assert not (
        trainstop.load(name)._table.get("equipment") and warned(lambda: trainstop.run(name))
    )


def test_twice_the_resistance_keeps_a_runs_time_and_says_why():
    doubled = {"TE_resistance": "40000 ohm"}
    with pytest.warns(OverrideWarning, match="TE_resistance resizes timer_capacitance"):
        traces = trainstop.run("grs/departure-test-timing", equipment=doubled).traces
    (moved,) = traces["engine/acknowledger/position"].when("on")
    assert traces["engine/TE/position"].when("down") == pytest.approx([moved + 15], abs=0.02)
    with pytest.raises(InputError, match="Write equipment="):
        trainstop.run("grs/departure-test-timing", **doubled)


def test_a_familys_name_is_nearest_to_its_members():
    with pytest.raises(InputError, match="nearest is 'union-"):
        trainstop.breadboard("union")

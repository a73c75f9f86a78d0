"""A run's traces: their names, their tables, the scope and the command."""

import csv
import json
from collections import defaultdict
from collections.abc import Mapping

import numpy as np
import pytest

import trainstop
from kit import command, event, one, run, train
from railway import Source, Trace
from trainstop import InputError, registry

MISSED = "grs/missed-acknowledgment"


@pytest.fixture(scope="module")
def done():
    return trainstop.run(MISSED)


def assert_sound(done):
    """Finite, in order, and the same whether it is read whole or at an instant."""
    for name, trace in done.traces.items():
        times, values = trace.times, trace.values
        assert name.count("/") >= 2 and trace.unit and trace.name == name, name
        assert np.isfinite(values).all() and (np.diff(times) >= 0).all(), name
        assert not trace.states or set(values) <= set(range(len(trace.states))), name
        last = np.append(np.diff(times) > 1e-6, True) & (times <= trace.end)
        step = last.sum() // 20 + 1
        close = pytest.approx(values[last][::step], rel=1e-3, abs=1e-3 * abs(values).max() + 1e-9)
        assert trace.sample(times[last][::step]) == close, name


@pytest.mark.parametrize(
    "name", [name for name in registry.bundled() if "division" not in name][::4]
)
def test_every_trace_of_a_bundled_run_is_sound(name):
    assert_sound(trainstop.run(name))


@pytest.mark.parametrize("system", registry.systems())
def test_awkward_trains_have_every_trace(system):
    trains = (
        train(),
        train("late", depart="1 day"),
        train("later", at="0.5 mi", depart="100 s", man="alert"),
        train("up", at="0.3 mi", toward="start"),
    )
    burst = event("70 s", "fault", part="brake pipe", fault="burst")
    done = run(*trains, system=system, signals=["2 mi"], events=[burst], duration="3 min")
    assert_sound(done)
    own = [
        {name.partition("/")[2] for name in done.traces.select(f"{t['name']}/*")} for t in trains
    ]
    assert own[0] - {"brake pipe/fault"} == own[1] == own[2] == own[3]
    assert done.traces["a/brake pipe/fault"].changes == [(0, "sound"), (70, "burst")]
    assert done.traces["late/train/presence"].changes == [(0, "not yet departed")]
    assert done.traces["later/train/speed"].sample([0, 99.9, 100]) == pytest.approx([0, 0, 60])
    for name in own[1]:
        if done.traces[f"late/{name}"].unit in ("V", "A"):  # nothing that its supply cannot give
            assert abs(done.traces[f"late/{name}"].last) <= 32.001, name
    assert done.traces["up/train/presence"].state("3 min") == "left the line"


@pytest.mark.parametrize("system", registry.systems())
def test_listing_the_names_works_nothing_out(system, monkeypatch):
    done = run(system=system, signals=["2 mi"], duration="2 min")
    monkeypatch.setattr(Trace, "_solved", None)
    assert len({trace.unit for trace in done.traces.values()}) > 4


@pytest.mark.parametrize("system", registry.systems())
def test_kirchhoffs_laws_hold_in_a_signals_traces(system):
    """No charge gathers on a wire, and so the sources give just the power that the rest take."""
    done = run(system=system, signals=["1.2 mi", "2 mi"], duration="3 min")
    signal, times = done._record.signals[0], np.linspace(0, 180, 61)
    gathers, power = defaultdict(float), 0.0
    for branch in signal.netlist.branches:
        amps, volts = (
            signal.traces[f"{branch.name}/{x}"].sample(times) for x in ("current", "voltage")
        )
        gathers[branch.a] -= amps
        gathers[branch.b] += amps
        power += amps * volts * (-1 if isinstance(branch, Source) else 1)
    assert np.array(list(gathers.values())) == pytest.approx(0, abs=1e-7)
    assert power == pytest.approx(0, abs=1e-5)
    assert signal.aspect.when("stop")  # so more than one state of the circuit was tried


def test_the_voltages_round_a_loop_add_up_all_through_the_pulse(done):
    times = one(done, "inductor")["time_s"] + np.linspace(-0.01, 0.2, 400)

    def volts(*parts):
        return sum(done.traces[f"400/{part}/voltage"].sample(times) for part in parts)

    assert volts("1", "secondary", "R1") == pytest.approx(volts("R3"), abs=1e-4)
    assert volts("R1").min() < -10  # so the coils' own inductance is in the sum
    assert volts("R3", "LL", "primary") == pytest.approx(volts("8", "Z", "EPV"), abs=1e-4)


def test_a_relays_voltage_is_ohms_and_henries_while_the_iron_moves(done):
    """R1 is 30 ohms and 2.6 H. It feels the passing inductor only through its current."""
    amps, time = done.traces["400/R1/current"], done._record.of_kind("inductor")[0].time + 0.002
    slope = (amps.at(time + 1e-6) - amps.at(time - 1e-6)) / 2e-6
    wanted = 30 * amps.at(time) + 2.6 * slope
    assert done.traces["400/R1/voltage"].at(time) == pytest.approx(wanted, rel=5e-3)


def test_a_traces_unit_is_the_periods(done):
    """It starts at 90 mph and 0.5 mi, with a 110 psi pipe and a 26 psi full service."""
    traces = done.traces
    assert isinstance(traces, Mapping)
    assert traces["400/train/position"].at("10 s") == pytest.approx(2640 + 1320)
    assert traces["400/train/speed"].at(10) == pytest.approx(90)
    assert (traces["400/car 11/pipe"].first, traces["400/car 11/pipe"].last) == pytest.approx(
        (110, 84)
    )
    assert traces["400/R2/current"].at(0) == pytest.approx(32 / 300, rel=1e-3)
    units = [traces[f"400/{x}"].unit for x in ("train/position", "engine/pipe", "R1/current")]
    assert units == ["ft", "psi", "A"]


def test_the_traces_agree_with_the_events(done):
    for name, each in zip(("R1", "R2", "R3", "EPV"), done._record.of_kind("relay"), strict=True):
        assert done.traces[f"400/{name}/position"].when("down") == [each.time]
    assert done.traces["400/throttle/position"].at(one(done, "stopped")["time_s"]) == 0


def test_acceleration_is_the_slope_of_speed(done):
    speed = done.traces["400/train/speed"]
    slope = (speed.at(50.01) - speed.at(49.99)) / 0.02
    assert done.traces["400/train/acceleration"].at(50) == pytest.approx(slope, rel=1e-4)


@pytest.mark.parametrize(
    ("wrong", "right"),
    [
        ("400/R1/curent", "400/R1/current"),
        ("400/r1/Current", "400/R1/current"),
        ("R1/current", "400/R1/current"),
        ("400/R1", "400/R1/voltage"),
        ("signal1/TR/current", "signal 1/TR/current"),
        ("400/car 12/pipe", "400/car 1/pipe"),
    ],
)
def test_a_wrong_name_is_refused_with_the_nearest(done, wrong, right):
    for read in (done.traces.__getitem__, done.traces.table, done.scope):
        with pytest.raises(InputError, match=f"nearest: .*'{right}'"):
            read(wrong)
    assert wrong not in done.traces
    assert done.traces.get(wrong) is None


def test_a_table_has_a_column_for_each_match_in_order(done):
    table = done.traces.table("400/car */cylinder", every="0.5 s", start="20 s", end=40)
    assert list(table) == [f"400/car {n}/cylinder" for n in range(1, 12)]
    assert (table.index.name, list(table.index)) == ("time_s", [20 + n / 2 for n in range(41)])
    assert table.loc[40].tolist() == pytest.approx([60] * 11)
    assert set(table.attrs["units"].values()) == {"psi"}


def test_without_a_step_a_table_has_a_row_on_each_side_of_a_change(done):
    table = done.traces.table("400/R?/position")
    assert table.sum(axis=1).tolist() == [3, 3, 2, 2, 1, 1, 0, 0]


def test_a_table_too_large_is_refused_before_anything_is_read(done, monkeypatch):
    monkeypatch.setattr(Trace, "sample", None)
    for every in ("1 ms", "1e-300 s"):
        with pytest.raises(InputError, match="over the limit of 5,000,000"):
            done.traces.table("*", every=every)
    monkeypatch.setattr("railway.core.traces.MOST_CELLS", 1000)
    with pytest.raises(InputError, match="at least"):
        done.traces.table("400/*")


@pytest.mark.parametrize(
    "bad", [{"every": 0}, {"every": "1 ft"}, {"start": 9, "end": 8}, {"end": 1e9}]
)
def test_a_bad_step_or_span_is_refused(done, bad):
    with pytest.raises(InputError, match=r"every|end"):
        done.traces.table("400/train/speed", **bad)


def test_any_name_of_a_train_leads_to_its_own_traces(tmp_path):
    names = ["a/b", "[x]*", "signal 1", "train signal 1", "=$1$"]
    trains = [
        train(name, at=f"{2 * n + 3} mi", speed=f"{n + 1} mph") for n, name in enumerate(names)
    ]
    done = run(*trains, signals=["1 mi"], duration="5 s")
    owners = ["a/b", "[x]*", "train train signal 1", "train signal 1", "=$1$"]
    table = done.traces.table(*(f"{owner}/train/spee?" for owner in owners))
    assert table.iloc[0].tolist() == pytest.approx([1, 2, 3, 4, 5])
    assert "signal 1/signal/aspect" in done.traces
    done.scope("=$1$/train/*").savefig(tmp_path / "scope.png")


def test_the_scope_has_a_panel_for_each_unit_and_each_state(done):
    figure = done.scope("400/R?/current", "400/engine/pipe", "400/EPV/position", end="30 s")
    amps, air, valve = figure.axes
    assert (amps.get_ylabel(), len(amps.lines), air.get_ylabel()) == ("A", 3, "psi")
    assert [label.get_text() for label in valve.get_yticklabels()] == ["down", "up"]
    assert valve.get_xlim() == (0, 30)
    with pytest.raises(InputError, match="narrower"):
        done.scope("*")


def test_a_summary_of_one_train(done):
    assert done.summary("freight") == "freight: ends at 3.80 mi, standing."
    assert done.summary() == f"{done.summary('400')}\n{done.summary('freight')}"
    with pytest.raises(InputError, match="nearest is 'freight'"):
        done.summary("fright")


def test_the_command_lists_names_and_gives_values(done, tmp_path):
    listed = json.loads(command("traces", MISSED, "--json").stdout)
    assert [row["name"] for row in listed] == list(done.traces)
    assert {"name": "400/R1/current", "unit": "A"} in listed
    done.save(saved := tmp_path / "run.json")
    words = ("traces", saved, "400/train/speed", "400/EPV/position", "--every", "1 min")
    found = json.loads(command(*words, "--json", "--csv", tmp_path / "out.csv").stdout)
    assert found["time_s"][:2] == [0, 60]
    assert found["traces"]["400/train/speed"]["unit"] == "mph"
    assert found["traces"]["400/EPV/position"]["values"][:2] == [1, 0]
    heading, first, *_ = csv.reader((tmp_path / "out.csv").read_text().splitlines())
    assert heading == ["time_s", "400/train/speed (mph)", "400/EPV/position (0 down, 1 up)"]
    assert first == ["0", "90", "1"]


def test_the_command_refuses_a_wrong_name_and_writes_nothing(tmp_path):
    refused = command("traces", MISSED, "400/R1/curent", "--csv", tmp_path / "out.csv")
    assert (refused.returncode, refused.stdout) == (2, "")
    assert "'400/R1/current'" in refused.stderr
    assert not list(tmp_path.iterdir())

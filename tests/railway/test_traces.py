"""Traces by themselves, and those of small circuits against their closed forms."""

import math

import numpy as np
import pytest

from railway import (
    Capacitor,
    Circuit,
    Coil,
    Contact,
    InputError,
    Ladder,
    Lamp,
    Netlist,
    Resistor,
    Source,
    Trace,
    Traces,
    TransientCircuit,
)
from railway.circuits.netlist import FluxPath
from railway.circuits.solver import Solver
from railway.core.clock import Clock
from railway.core.roots import bisect
from railway.core.units import FOOT

CELL, KEY = Source("cell", ohms=1e-6, volts=10), Contact("key", worked_by="hand")


def named(end=10.0, **traces):
    return Traces(traces.items, end)


def test_values_are_given_in_si_and_read_in_the_unit():
    ramp = named(x=Trace.through(lambda: ([0, 10], [0, 100 * FOOT]), "ft"))["x"]
    assert (ramp.at(2.5), ramp.at("500 ms"), ramp.last) == pytest.approx((25, 5, 100))
    assert ramp.si.at(10) == pytest.approx(30.48)
    part = ramp.between("2 s", 4)
    assert (part.min, part.max, part.last, part.si.first) == pytest.approx((20, 40, 40, 6.096))


def test_a_state_holds_until_it_changes():
    history = [(0, "shut"), (2, "shut"), (3, "open"), (7, "shut")]
    valve = named(v=Trace.of_states(history, ("shut", "open")))["v"]
    assert [valve.state(time) for time in (2.999, 3, 10)] == ["shut", "open", "shut"]
    assert valve.changes == [(0, "shut"), (3, "open"), (7, "shut")]
    assert (valve.when("open"), valve.when("shut")) == ([3], [7])
    assert valve.between(4, 8).changes == [(4, "open"), (7, "shut")]
    with pytest.raises(InputError, match="It is: shut, open"):
        valve.when("opened")


def test_a_sum_keeps_the_jump_of_one_of_its_terms():
    step = Trace.steps([(0, 0), (5, 100)], "V", float)
    ramp = Trace.through(lambda: ([0, 10], [0, 10]), "V")
    both = Trace.combine(np.add, [step, ramp], "V")
    assert np.interp([4, 6], both.times, both.values) == pytest.approx([4, 106])


@pytest.mark.parametrize("time", [-1, 11, "11 s", "3 ft", "3", math.nan, None, True, [1]])
def test_a_bad_time_is_refused(time):
    with pytest.raises(InputError, match="time: "):
        named(x=Trace.steps([(0, 1)], "V", float))["x"].at(time)


def test_nothing_is_worked_out_until_it_is_read():
    calls = []
    traces = named(x=Trace.steps(lambda: calls.append(1) or [(0, 2)], "V", float))
    assert (list(traces), traces["x"].unit, calls) == (["x"], "V", [])
    assert (traces["x"].at(1), traces["x"].si.last, calls) == (2, 2, [1])


def test_two_traces_of_one_name_are_a_fault_every_time():
    traces = Traces(lambda: [("x", Trace.steps([(0, 1)], "V", float))] * 2, 1)
    for _ in range(2):
        with pytest.raises(ValueError, match="two traces are named x"):
            list(traces)


def closed_at_1_s(netlist, kind=TransientCircuit, end=5.0):
    circuit = kind(Solver(netlist), Clock())
    circuit.settle()
    circuit.clock.run(1.0)
    circuit.set("hand", True)
    circuit.clock.run(end)
    return Traces(circuit.traces, end)


def test_a_voltmeter_finds_the_whole_battery_across_the_one_open_contact():
    rung = [KEY, Resistor("a", ohms=30), Resistor("b", ohms=70)]
    spare = [Contact("one", worked_by="x"), Contact("other", worked_by="x")]
    traces = closed_at_1_s(Ladder(CELL, rung, spare).netlist(), Circuit)
    volts = {name: traces[f"{name}/voltage"].sample([0, 2]) for name in ("cell", "key", "a", "b")}
    wanted = {"cell": (10, 10), "key": (10, 0), "a": (0, 3), "b": (0, 7)}
    assert all(volts[name] == pytest.approx(wanted[name], abs=1e-3) for name in wanted)
    assert traces["one/voltage"].max == 0  # the other is open too, so a meter would carry nothing
    assert traces["key/position"].changes == [(0, "open"), (1, "closed")]


def test_a_capacitor_charges_by_its_exponential_between_the_solved_instants():
    rung = [KEY, Resistor("R", ohms=1000), Capacitor("C", farads=1e-3)]
    traces, since = closed_at_1_s(Ladder(CELL, rung).netlist()), np.linspace(0, 4, 97)
    assert traces["C/voltage"].sample(1 + since) == pytest.approx(
        10 - 10 * np.exp(-since), abs=1e-3
    )
    assert traces["R/current"].at("2 s") == pytest.approx(0.01 / math.e, rel=1e-4)


def test_a_coils_voltage_has_its_inductance_in_it():
    """With 10 ohms in it and 30 outside, it starts with all 10 V, and ends with a quarter."""
    rung = [KEY, Resistor("R", ohms=30), Coil("L", ohms=10, henries=20)]
    traces, since = closed_at_1_s(Ladder(CELL, rung).netlist()), np.linspace(0, 3, 31)
    wanted = 2.5 + 7.5 * np.exp(-2 * since)
    assert traces["L/voltage"].sample(1 + since) == pytest.approx(wanted, abs=2e-3)


def test_an_open_secondary_shows_the_turns_ratio():
    branches = (
        Source("cell", "n", "p", 1e-6, volts=10),
        Contact("key", "p", "q", worked_by="hand"),
        Coil("primary", "q", "n", 1.0, henries=1e-6),
        Coil("secondary", "s", "t", 1.0, henries=1e-6),
    )
    core = FluxPath("core", {"primary": 100, "secondary": 300}, 1e-4)  # so the primary has 1 H
    traces = closed_at_1_s(Netlist(branches, paths=(core,)))
    assert traces["secondary/voltage"].at(2) == pytest.approx(30 / math.e, rel=2e-3)


@pytest.mark.parametrize("kind", [Circuit, TransientCircuit])
def test_a_lamp_at_its_rating_has_its_rated_voltage(kind):
    traces = closed_at_1_s(Ladder(CELL, [KEY, Lamp("lamp", ohms=20, amps=0.5)]).netlist(), kind)
    assert traces["lamp/current"].last == pytest.approx(0.5, rel=1e-3)
    assert traces["lamp/voltage"].last == pytest.approx(10, rel=1e-3)


def test_bisection_works_from_either_side():
    assert bisect(lambda x: x * x <= 2, 0, 8, 1e-6) == pytest.approx(math.sqrt(2), abs=1e-6)
    assert bisect(lambda x: x >= 191, 1024, 0, 1) == 191

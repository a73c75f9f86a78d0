"""The circuit solver against results worked by hand."""

import math
from typing import NamedTuple

import pytest

from railway import InputError
from railway.circuits.live import Circuit, TransientCircuit
from railway.circuits.netlist import (
    Capacitor,
    Coil,
    Condition,
    Contact,
    FluxPath,
    Lamp,
    Netlist,
    Relay,
    Resistor,
    Source,
)
from railway.circuits.solver import Solver
from railway.circuits.steady import loop_resistance, steady_currents
from railway.core.clock import Clock

CELL = Source("cell", "N", "B", 1e-6, volts=10)
KEY = Contact("key", "B", "K", 1e-6, worked_by="key")


def started(netlist, kind=Circuit):
    circuit = kind(Solver(netlist), Clock())
    circuit.settle()
    circuit.moves = []
    circuit.on_move = lambda relay, up: circuit.moves.append((circuit.clock.now, relay.name, up))
    return circuit


def test_unbalanced_bridge():
    # Thevenin from the bridge: 10 V (2/3 - 1/3) behind 2/3 + 2/3 ohm, into 2 ohm, is 1 A.
    arms = [("B", "L", 1), ("L", "N", 2), ("B", "R", 2), ("R", "N", 1), ("L", "R", 2)]
    netlist = Netlist((CELL, *(Resistor(a + b, a, b, ohms) for a, b, ohms in arms)))
    assert steady_currents(netlist, Condition())["LR"] == pytest.approx(1.0, rel=1e-5)


@pytest.mark.parametrize(
    ("fault", "amps"),
    [
        (("load", "open"), 0),
        (("load", "shorted"), 10 / 1.001),
        (("wire M", "open"), 0),
        (("cell", "dead"), 0),
        (("cell", "reversed"), -2),
    ],
)
def test_faults_change_the_circuit(fault, amps):
    netlist = Netlist((CELL, Resistor("feed", "B", "M", 1), Resistor("load", "M", "N", 4)))
    found = steady_currents(netlist, Condition(faults=frozenset({fault})))
    assert found["feed"] == pytest.approx(amps, rel=1e-4)


def test_loop_resistance_is_infinite_while_open():
    netlist = Netlist((KEY, Resistor("a", "K", "N", 3), Resistor("b", "N", "B", 4)))
    assert loop_resistance(netlist, Condition(), "a") == math.inf
    assert loop_resistance(netlist, Condition(frozenset({"key"})), "a") == pytest.approx(7)


def test_a_lamp_passes_more_than_half_its_current_at_half_voltage():
    # With R going as the fourth root of power, I goes as V^0.6.
    netlist = Netlist((CELL, Lamp("lamp", "B", "N", 20, amps=1)))
    assert steady_currents(netlist, Condition())["lamp"] == pytest.approx(0.5**0.6, rel=1e-3)


def test_a_relay_picks_up_when_its_current_has_built_and_its_armature_has_crossed():
    relay = Relay("R", "R", 0.5, 0.2, 0.03, 0.01)
    netlist = Netlist((CELL, KEY, Coil("R", "K", "N", 10, henries=2)), (relay,))
    circuit = started(netlist, TransientCircuit)
    circuit.set("key", True)
    circuit.clock.run(1)
    assert circuit.moves == [(pytest.approx(0.2 * math.log(2) + 0.03, abs=1e-4), "R", True)]


def test_a_capacitor_charges_exponentially():
    netlist = Netlist((CELL, KEY, Capacitor("C", "K", "N", 1000, farads=1e-3)))
    circuit = started(netlist, TransientCircuit)
    circuit.set("key", True)
    circuit.clock.run(2)
    assert circuit.amps("C") == pytest.approx(0.01 * math.exp(-2), rel=0.02)


def test_a_shorted_winding_takes_over_the_flux_when_the_other_is_opened():
    coils = (Coil("one", "K", "N", 10, henries=1e-6), Coil("two", "S", "S", 1, henries=1e-6))
    core = FluxPath("core", {"one": 100, "two": 400}, 1e-4)
    circuit = TransientCircuit(Solver(Netlist((CELL, KEY, *coils), paths=(core,))), Clock())
    circuit.settle(["key"])
    circuit.set("key", False)
    assert circuit.amps("two") == pytest.approx(1 * 100 / 400, rel=1e-3)


def test_a_relay_holds_between_drop_away_and_pick_up():
    relay = Relay("R", "R", 0.5, 0.2, 0.03, 0.01)
    circuit = started(Netlist((CELL, Coil("R", "B", "N", 10)), (relay,)))
    states = []
    for ohms in (30, 60, 30, 15):
        circuit.set_ohms("R", ohms)
        circuit.clock.run(circuit.clock.now + 1)
        states.append(circuit.is_up("R"))
    assert states == [True, False, False, True]


def test_a_pull_shorter_than_the_transit_moves_nothing():
    relay = Relay("R", "R", 0.5, 0.2, 0.03, 0.01)
    circuit = started(Netlist((CELL, KEY, Coil("R", "K", "N", 10)), (relay,)))
    circuit.set("key", True)
    circuit.clock.run(0.02)
    circuit.set("key", False)
    circuit.clock.run(1)
    assert circuit.moves == []


def test_only_a_polar_relay_feels_a_reversal():
    relays = (Relay("N", "R", 0.5, 0.2, 0.1, 0.1), Relay("P", "R", 0.5, -0.5, 0.1, 0.1, polar=True))
    circuit = started(Netlist((CELL, Coil("R", "B", "N", 10)), relays))
    circuit.fault("cell", "reversed")
    circuit.clock.run(1)
    assert circuit.moves == [(0.1, "P", False)]


@pytest.mark.parametrize("kind", [Circuit, TransientCircuit])
def test_a_buzzer_is_reported_by_name(kind):
    back = Contact("back", "K", "M", worked_by="buzzer", front=False)
    relay = Relay("buzzer", "buzzer", 0.5, 0.2, 0.01, 0.01)
    netlist = Netlist((CELL, KEY, back, Coil("buzzer", "M", "N", 10)), (relay,))
    circuit = started(netlist, kind)
    circuit.set("key", True)
    with pytest.raises(InputError, match="chatter: buzzer"):
        circuit.clock.run(100)
    with pytest.raises(InputError, match="chatter: buzzer"):
        kind(Solver(netlist), Clock()).settle(["key"])


class Steady(NamedTuple):
    duration: float

    def permeance(self, time):
        return 0.0


@pytest.mark.parametrize("duration", [math.nextafter(0.175, 1), 0.175 + 1e-12, 0.175 + 4e-10])
def test_a_sweep_that_ends_between_nanoseconds_is_solved_in_two_spans(duration, monkeypatch):
    """One while it lasts, and one after."""
    circuit = started(Netlist((CELL, Coil("coil", "B", "N", 10, henries=1))), TransientCircuit)
    solve, earlier = circuit._solve, len(circuit.spans)

    def counted():
        assert len(circuit.spans) - earlier < 2
        solve()

    monkeypatch.setattr(circuit, "_solve", counted)
    circuit.sweep(Steady(duration))
    circuit.clock.run(1)
    assert circuit.amps("coil") == pytest.approx(1.0, rel=1e-4)

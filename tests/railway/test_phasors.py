"""Phasors and the rail line, against hand formulas and against ngspice."""

import cmath
import math
import shutil
import subprocess

import numpy as np
import pytest

from railway import InputError
from railway.circuits.netlist import Capacitor, Coil, Condition, FluxPath, Netlist, Resistor, Source
from railway.circuits.phasors import phasor_currents, torque
from railway.circuits.rails import Rails, received
from railway.circuits.spice import ammeter, to_spice

RAILS = Rails(3e-4, 2e-6, 1.6e-3, 60.0)
FEED = Source("feed", "b0", "a0", 1.5, volts=8.0)
needs_ngspice = pytest.mark.skipif(not shutil.which("ngspice"), reason="ngspice is not installed")


def ngspice(folder, netlist, name):
    control = f".control\nac lin 1 60 60\nwrdata out i({ammeter(netlist, name)})\n.endc"
    (folder / "deck.cir").write_text(to_spice(netlist, Condition(), control))
    subprocess.run(
        ["ngspice", "-b", "deck.cir"], cwd=folder, capture_output=True, check=False, timeout=60
    )
    return complex(*np.loadtxt(folder / "out")[1:])


def test_a_series_circuit_obeys_ohms_law():
    parts = (
        Source("e", "n", "a", 3.0, volts=10.0, degrees=30.0),
        Coil("l", "a", "b", 1.0, henries=7 / (120 * math.pi)),
        Capacitor("c", "b", "n", 0.0, farads=1 / (4 * 120 * math.pi)),
    )
    amps = phasor_currents(Netlist(parts), Condition(), 60)["l"]
    assert amps == pytest.approx(cmath.rect(2, math.radians(30) - math.atan2(3, 4)))
    assert phasor_currents(Netlist(parts), Condition(faults={("l", "open")}), 60)["e"] == 0
    with pytest.raises(InputError, match="more than 0 Hz"):
        phasor_currents(Netlist(parts), Condition(), 0)


@pytest.mark.parametrize("length", [10.0, 1500.0, 6000.0])
def test_the_line_agrees_with_the_sum_of_its_reflections(length):
    z = complex(3e-4, 120 * math.pi * 2e-6)
    z0, fade = cmath.sqrt(z / 1.6e-3), cmath.exp(-cmath.sqrt(z * 1.6e-3) * length)
    near, far = (1.5 - z0) / (1.5 + z0), (0.06 - z0) / (0.06 + z0)
    wanted = 8 / (1.5 + z0) * fade * (1 - far) / (1 - near * far * fade**2)
    line = RAILS.branches("track", ("a0", "b0"), ("a", "b"), length)
    netlist = Netlist((FEED, *line, Resistor("axle", "a", "b", 0.06)))
    assert phasor_currents(netlist, Condition(), 60)["axle"] == pytest.approx(wanted)
    assert received(8, 1.5, [(RAILS, length / 3)] * 3, 0.06) == pytest.approx(wanted)


def test_an_endless_line_passes_nothing_and_does_not_overflow():
    assert abs(received(8, 1.5, [(RAILS, 1e9)] * 50, 0.06)) < 1e-12


@needs_ngspice
def test_the_line_agrees_with_a_ladder_in_ngspice(tmp_path):
    steps, step = 100, 15.0
    parts = [FEED, Resistor("axle", f"a{steps}", "b0", 0.06)]
    for i in range(steps):
        parts += [
            Coil(f"near {i}", f"a{i}", f"m{i}", 3e-4 * step / 2, henries=2e-6 * step / 2),
            Resistor(f"ballast {i}", f"m{i}", "b0", 1 / (1.6e-3 * step)),
            Coil(f"far {i}", f"m{i}", f"a{i + 1}", 3e-4 * step / 2, henries=2e-6 * step / 2),
        ]
    theirs = ngspice(tmp_path, Netlist(tuple(parts)), "axle")
    assert received(8, 1.5, [(RAILS, steps * step)], 0.06) == pytest.approx(theirs, rel=1e-3)


@needs_ngspice
def test_a_transformer_agrees_with_ngspice(tmp_path):
    parts = (
        Source("mains", "n", "a", 2.0, volts=110.0, degrees=20.0),
        Coil("primary", "a", "n", 5.0, henries=0.01),
        Coil("secondary", "c", "d", 0.1, henries=1e-4),
        Capacitor("load", "d", "c", 3.0, farads=1e-3),
    )
    netlist = Netlist(parts, paths=(FluxPath("core", {"primary": 500, "secondary": 50}, 1e-5),))
    ours = phasor_currents(netlist, Condition(), 60)["load"]
    assert abs(ours) > 1
    assert ours == pytest.approx(ngspice(tmp_path, netlist, "load"), rel=1e-3)


def test_torque_needs_both_currents_and_follows_their_phase():
    assert torque(-2j, 3) == pytest.approx(6)
    assert torque(-2j, -3) == pytest.approx(-6)
    assert torque(2, 3) == pytest.approx(0)
    assert torque(2, 3, ideal=60) == pytest.approx(3)
    assert torque(2, 0j) == 0

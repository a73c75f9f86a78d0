"""Our solutions against ngspice: within 0.1% steady, and 2% in transients."""

import math
import shutil
import subprocess

import numpy as np
import pytest

import trainstop
from grs.names import ENERGISED, GAP, INDUCTOR, LEVER, RESET
from grs.onboard.circuit import locomotive_netlist
from grs.onboard.receiver import InductorSweep
from grs.wayside.inductors import plate_ohms, reach
from grs.wayside.signal import signal_head
from railway.circuits.netlist import Condition
from railway.circuits.spice import ammeter, to_spice
from railway.circuits.steady import steady_currents
from railway.circuits.transient import Equations, at_rest, solve_span
from railway.core.units import MPH
from railway.track.signal_circuit import signal_netlist

pytestmark = pytest.mark.skipif(not shutil.which("ngspice"), reason="ngspice is not installed")
SETTINGS = trainstop.load("grs/clear-signal")._spec.settings
LOCOMOTIVE = locomotive_netlist(SETTINGS)


def ngspice(folder, netlist, condition, analysis, permeances=None):
    """The times, and each conducting branch's current at them."""
    names = [b.name for b in netlist.conducting(condition) if b.name in netlist.index]
    meters = " ".join(f"i({ammeter(netlist, name)})" for name in names)
    options = ".options reltol=1e-4 abstol=1e-7 chgtol=1e-8 vntol=1e-4 method=gear"
    control = f"{options}\n.control\n{analysis}\nwrdata out {meters}\n.endc"
    (folder / "deck.cir").write_text(to_spice(netlist, condition, control, permeances))
    subprocess.run(
        ["ngspice", "-b", "deck.cir"], cwd=folder, capture_output=True, check=False, timeout=20
    )
    rows = np.loadtxt(folder / "out", ndmin=2)
    return rows[:, 0], dict(zip(names, rows[:, 1::2].T, strict=True))


def assert_steady(folder, netlist, condition):
    ours = steady_currents(netlist, condition)
    _, theirs = ngspice(folder, netlist, condition, "op")
    assert max(ours.values()) > 0.01
    for name, (amps,) in theirs.items():
        assert ours[name] == pytest.approx(amps, rel=1e-3, abs=1e-6), name


@pytest.mark.parametrize(
    "up", [ENERGISED, (*ENERGISED, LEVER), ("R3", "EPV", LEVER), (RESET,), (*ENERGISED, RESET)]
)
def test_locomotive_steady(tmp_path, up):
    assert_steady(tmp_path, LOCOMOTIVE, Condition(frozenset(up)))


@pytest.mark.parametrize("fault", [("LL", "shorted"), ("wire S", "open"), ("X", "welded")])
def test_locomotive_steady_with_a_fault(tmp_path, fault):
    assert_steady(tmp_path, LOCOMOTIVE, Condition(frozenset(ENERGISED), frozenset({fault})))


@pytest.mark.parametrize(
    "up", [("TR", "HD", "HD polar", "ahead"), ("TR", "HD"), ("train in block",)]
)
def test_signal_steady(tmp_path, up):
    assert_steady(
        tmp_path, signal_netlist(SETTINGS, signal_head(SETTINGS)), Condition(frozenset(up))
    )


def assert_transient(span, times, theirs, names):
    for name in names:
        ours = span.amps[:, LOCOMOTIVE.index[name]]
        swing = np.ptp(theirs[name])
        assert swing > 1e-4
        assert np.abs(ours - np.interp(span.times, times, theirs[name])).max() < 0.02 * swing, name


@pytest.mark.parametrize("mph", [3, 30, 100])
@pytest.mark.parametrize("ohms", [math.inf, 10.0, plate_ohms(SETTINGS)])
def test_passing_an_inductor(tmp_path, mph, ohms):
    lasts, edge = 2 * reach(SETTINGS) / (mph * MPH), reach(SETTINGS)
    passage = InductorSweep((-edge, mph * MPH), lasts, SETTINGS["gap_permeance"], edge)
    condition = Condition(frozenset(ENERGISED), ohms=frozenset({(INDUCTOR, ohms)}))
    span = solve_span(
        Equations(LOCOMOTIVE, condition, GAP),
        at_rest(LOCOMOTIVE, condition),
        2 * lasts,
        permeance=passage.permeance,
        longest_step=lasts / 16,
    )
    points = [(t, passage.permeance(t)) for t in np.linspace(0, lasts, 400)]
    analysis = f"tran {lasts / 500} {2 * lasts}"
    times, theirs = ngspice(tmp_path, LOCOMOTIVE, condition, analysis, {GAP: points})
    assert_transient(span, times, theirs, ["R1", "primary"] + [INDUCTOR] * (ohms < math.inf))


@pytest.mark.parametrize(
    ("up", "lasts", "names"),
    [((RESET,), 1.0, ["R3", "R1", "LL"]), (ENERGISED, 0.1, ["TE", "timer capacitor"])],
)
def test_switching_on_from_cold(tmp_path, up, lasts, names):
    condition = Condition(frozenset(up))
    span = solve_span(Equations(LOCOMOTIVE, condition, GAP), at_rest(LOCOMOTIVE), lasts)
    times, theirs = ngspice(
        tmp_path, LOCOMOTIVE, condition, f"tran 1e-6 {lasts} 0 {lasts / 2e4} uic"
    )
    assert_transient(span, times, theirs, names)

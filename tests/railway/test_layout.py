"""One description of a circuit gives both its netlist and its drawing."""

from dataclasses import replace

import pytest

import trainstop
from grs.onboard.circuit import LAYOUT, locomotive_netlist
from railway import Coil, Contact, Ladder, Netlist, Resistor, Source
from railway.circuits.layout import Arrangement
from railway.circuits.netlist import Condition
from railway.circuits.spots import row
from railway.circuits.steady import steady_currents

NETLIST = locomotive_netlist(trainstop.load("grs/reset")._spec.settings)


def test_every_part_on_the_engine_has_its_place():
    drawn = {branch.name for branch, _ in Arrangement(NETLIST, LAYOUT).parts}
    assert set(NETLIST.index) - drawn == {"inductor"}


def test_a_bus_carries_what_the_branches_beyond_it_draw():
    shares = {(a, b): share for a, b, share in Arrangement(NETLIST, LAYOUT).buses()}
    assert shares[(22, 96), (22, 144)] == {"WV": -1, "3": -1}


def test_a_drawing_that_disagrees_with_its_netlist_is_refused():
    astray = [
        replace(b, spot=row(96, 30, 104, 184)) if b.name == "3" else b for b in NETLIST.branches
    ]
    with pytest.raises(ValueError, match="breaks wire B32"):
        Arrangement(Netlist(tuple(astray)), LAYOUT)
    with pytest.raises(ValueError, match="joins wires B32 and P2"):
        Arrangement(NETLIST, LAYOUT._replace(buses=[[(22, 96), (236, 96)]]))


def test_a_ladder_is_wired_in_series_and_in_parallel():
    """12 V on 2 + (6 beside 3) ohms gives 3 A, and the second rung takes 12 V / 12 ohms."""
    pair = [[Resistor("six", ohms=6)], [Resistor("three", ohms=3)]]
    ladder = Ladder(
        Source("cell", volts=12),
        [Resistor("two", ohms=2), pair],
        [Contact("key", worked_by="hand"), Coil("coil", ohms=12)],
    )
    amps = steady_currents(ladder.netlist(), Condition(frozenset({"hand"})))
    wanted = {"cell": 4, "two": 3, "six": 1, "three": 2, "key": 1, "coil": 1}
    assert amps == pytest.approx(wanted, rel=1e-3)

"""Random circuits on the breadboard against ngspice: within 0.1% steady, and 1% in transients."""

import re
import shutil
import subprocess

import numpy as np
import pytest

from boards import random_board, rc

pytestmark = pytest.mark.skipif(not shutil.which("ngspice"), reason="ngspice is not installed")


def run(folder, deck):
    (folder / "deck.cir").write_text(deck)
    words = ["ngspice", "-b", "deck.cir"]
    return subprocess.run(
        words, cwd=folder, capture_output=True, text=True, timeout=60, check=False
    )


def ngspice(folder, deck):
    """The times, and each conducting part's current at them."""
    meters = dict(re.findall(r"^\* (.+)\n(vm\d+) ", deck, re.MULTILINE))
    wanted = " ".join(f"i({meter})" for meter in meters.values())
    control = f".options reltol=1e-5\n.control\nrun\nwrdata out {wanted}\nquit\n.endc\n.end\n"
    run(folder, deck.removesuffix(".end\n") + control)
    rows = np.loadtxt(folder / "out", ndmin=2)
    return rows[:, 0], dict(zip(meters, rows[:, 1::2].T, strict=True))


@pytest.mark.parametrize("seed", range(15))
def test_steady(tmp_path, seed):
    board = random_board(seed, 3 + seed % 6)
    board.close("switch4")
    board.wait("10 min")
    _, theirs = ngspice(tmp_path, board.spice())
    assert len(theirs) >= 10
    for name, (amps,) in theirs.items():
        assert board.traces[f"{name}/current"].last == pytest.approx(amps, rel=1e-3, abs=1e-6), name


@pytest.mark.parametrize("seed", range(15))
def test_from_cold_and_then_switched_and_altered(tmp_path, seed):
    board = random_board(100 + seed, 3 + seed % 6)
    for _ in range(2):
        start, (times, theirs) = board.time, ngspice(tmp_path, board.spice("50 ms"))
        board.wait("50 ms")
        assert len(theirs) >= 9
        for name, amps in theirs.items():
            ours = board.traces[f"{name}/current"].sample(start + times[20::20])
            assert ours == pytest.approx(amps[20::20], abs=0.01 * abs(amps).max() + 1e-6), name
        board.close("switch4")
        board.change("R0", 47)


def test_the_deck_runs_as_it_is(tmp_path):
    board = rc()
    board.close("key")
    last = run(tmp_path, board.spice("0.1 s")).stdout
    assert re.search(r"1\.0+e-01\s+3\.67\d+e-03", last)  # 10 mA / e

"""The breadboard, against figures worked by hand, and with what a learner may do to it."""

import json
import math
import random
from xml.etree import ElementTree

import numpy as np
import pytest

from boards import random_board, rc, rlc, wired
from railway import Breadboard, Forbidden, InputError, Machine
from railway.bench.board import circuit
from railway.bench.board.layout import lay_out
from railway.bench.board.parts import MOST_PARTS
from railway.circuits.islands import islands


def all_finite(board):
    return all(np.isfinite(trace.values).all() for trace in board.traces.values())


def buzzer():
    return wired(("relay", "K", "a", "m"), ("contact", "back", "p", "a", "K", "back"))


def test_a_capacitor_charges_from_cold():
    board = rc()
    board.close("key")
    board.wait("1 s")
    assert isinstance(board, Machine)
    assert board.traces["C/voltage"].at("0.1 s") == pytest.approx(10 - 10 / math.e, rel=1e-4)
    assert board.traces["B/current"].first == pytest.approx(0.01, rel=1e-4)


@pytest.mark.parametrize(("ohms", "microfarads"), [(1e8, 1e4), (1e7, 1e-3), (10, 1e-2), (20, 1e6)])
def test_the_time_constant_holds_over_the_whole_range(ohms, microfarads):
    board = wired(("resistor", "R", "p", "a", ohms), ("capacitor", "C", "a", "m", microfarads))
    tau = (ohms + 0.002) * microfarads * 1e-6
    board.wait(2 * tau)
    assert board.traces["C/voltage"].at(tau) == pytest.approx(10 - 10 / math.e, rel=1e-4)


def test_an_empty_board_runs_and_draws(tmp_path):
    board = Breadboard()
    board.wait(1)
    board.save(tmp_path / "empty.svg")
    assert "Nothing is wired yet" in (tmp_path / "empty.svg").read_text()
    assert len(board.traces) == 0


def test_charge_and_traces_carry_on_through_alterations():
    board = rc()
    board.close("key")
    board.wait(0.1)
    before = board.traces
    board.change("R", "2 kohm")
    board.wait(0.2)
    board.remove("R")
    board.resistor("leak", "b", "m", "1 kohm")
    board.wait(0.1)
    volts, held = board.traces["C/voltage"], 10 - 10 * math.exp(-2)
    assert volts.sample([0.1, 0.3, 0.4]) == pytest.approx([6.3212, held, held / math.e], rel=1e-4)
    assert board.traces["R/current"].at(0.2) > 0 == board.traces["R/current"].at(0.35)
    assert board.traces["leak/current"].at(0.2) == 0
    assert "leak/current" not in before
    assert before["C/voltage"].last == pytest.approx(6.3212, rel=1e-4)


def test_a_coil_keeps_its_current_and_a_new_capacitor_is_empty():
    board = wired(("coil", "L", "p", "m", "1 H", "10 ohm"), ("capacitor", "C", "p", "m", 1))
    board.wait(2)
    board.change("L", resistance=20)
    board.remove("C")
    board.capacitor("C", "x", "m", 1)
    board.wait(0.05)
    assert board.traces["L/current"].last == pytest.approx(0.5 + 0.5 / math.e, rel=1e-3)
    assert board.traces["C/voltage"].last == 0


def test_a_relay_picks_up_when_its_current_has_grown_even_if_rewired_on_the_way():
    board = wired(("relay", "K", "p", "m"))
    board.wait(0.01)
    board.contact("front", "p", "a", "K")
    board.lamp("lamp", "a", "m")
    board.wait(3)
    (up,) = board.traces["K/position"].when("up")
    assert up == pytest.approx(-0.01 * math.log(0.7) + 0.02, rel=1e-4)
    assert board.traces["lamp/heat"].last == pytest.approx(100, rel=1e-3)
    with pytest.raises(Forbidden, match="the K forbids"):
        board.open("front")
    board.remove("K")
    assert "front" not in board.faults


def test_a_polar_relay_stays_where_it_was_thrown():
    board = wired(("switch", "key", "p", "a"))
    board.relay("P", "a", "m", polar=True)
    for move in (board.close, board.open):
        move("key")
        board.wait(1)
    board.change("B", nodes=("m", "p"))
    board.close("key")
    board.wait(1)
    changes = board.traces["P/position"].changes
    assert [(int(time), to) for time, to in changes] == [
        (0, "reverse"),
        (0, "normal"),
        (2, "reverse"),
    ]


def test_a_fault_finds_a_node_that_has_a_parts_name():
    board = wired(("resistor", "a", "p", "a", 10), ("resistor", "R", "a", "m", 10))
    board.fault("wire a", "open")
    board.resistor("other", "p", "m", 100)
    board.wait(1)
    assert board.traces["wire a/fault"].state(1) == "open"
    assert board.traces["B/current"].last == pytest.approx(0.1, rel=1e-3)


def test_a_shorted_battery_and_a_floating_node_are_true_and_are_named():
    board = wired(("switch", "key", "p", "m"), ("capacitor", "C", "p", "nowhere", 1))
    board.close("key")
    board.wait(1)
    assert board.traces["B/current"].last == pytest.approx(10 / 0.002)
    assert board.traces["C/current"].max == 0
    assert "B is short-circuited" in repr(board)
    assert "only one part touches node 'nowhere'" in repr(board)
    assert all_finite(board)


def test_a_buzzer_buzzes():
    board = buzzer()
    board.wait(5)
    # The current takes L/R ln(1/0.7) to reach pick-up, and the armature 20 ms each way.
    periods = np.diff(board.traces["K/position"].when("up"))
    assert len(periods) > 100
    assert periods == pytest.approx(0.04 - 0.01 * math.log(0.7), rel=1e-4)
    assert len(board.story.splitlines()) < 20


@pytest.mark.parametrize(
    ("make", "why"), [(buzzer, "K will not stop buzzing"), (lambda: rlc(0.001), "ringing")]
)
def test_what_never_rests_stops_the_clock_and_can_go_on(monkeypatch, make, why):
    monkeypatch.setattr(circuit, "WAIT_WORK", 30_000)
    board = make()
    with pytest.raises(InputError, match=f"the clock has stopped at .*{why}"):
        board.wait("1 day")
    stopped = board.time
    board.wait(0.5)
    assert board.time == stopped + 0.5
    assert np.isfinite(board.traces["B/current"].values).all()


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (("resistor", "R", "x", "y", 1), "already a part named 'R'"),
        (("battery", "B2", "p", "p", 1), "both ends are on node 'p'"),
        (("contact", "c", "p", "m", "K"), "unknown relay 'K'"),
        (("contact", "c", "p", "m", "key", "side"), "unknown kind"),
        (("resistor", "X", "p", "m", 0), "at least 0.001 ohm"),
        (("lamp", "X", "p", "m", 0), "at least 0.001 ohm"),
        (("resistor", "X", "p", "m", -5), "out of range"),
        (("resistor", "X", "p", "m", "1e30 ohm"), "out of range"),
        (("resistor", "X", "p", "m", math.nan), "not a finite number"),
        (("capacitor", "X", "p", "m", "5 V"), "wrong dimension"),
        (("coil", "X", "p", None, 1), "cannot be a node"),
        (("switch", "a\n.end", "p", "m"), "cannot be a name"),
        (("switch", "x" * 61, "p", "m"), "too long"),
        (("close", "R"), "unknown switch"),
        (("change", "R"), "give a new value"),
        (("remove", "Q"), "unknown part"),
        (("fault", "R", "melted"), "unknown fault"),
        (("wait", -1), "out of range"),
    ],
)
def test_bad_input_is_refused_and_changes_nothing(call, message):
    board = rc()
    deck = board.spice()
    with pytest.raises(InputError, match=message):
        getattr(board, call[0])(*call[1:])
    assert board.spice() == deck


def test_a_relay_must_drop_below_its_pick_up():
    with pytest.raises(InputError, match="K: drop_away"):
        Breadboard().relay("K", "a", "b", pick_up=30, drop_away=30)


def test_the_limit_of_size():
    board = wired(*(("resistor", f"R{i}", "p", "m", 6e4) for i in range(MOST_PARTS - 1)))
    with pytest.raises(InputError, match="up to 600 parts"):
        board.resistor("one more", "p", "m", 1)
    assert board.traces["B/current"].last == pytest.approx(599 * 10 / 6e4, rel=1e-4)


def test_the_limit_of_lamps():
    with pytest.raises(InputError, match="up to 60 lamps"):
        wired(*(("lamp", f"L{i}", "p", "m") for i in range(61)))


def test_names_that_are_markup_stay_text(tmp_path):
    names = ["</script><b>", '"><img src=x>', "$\\frac{$", "t"]
    board = wired(
        ("switch", names[0], "p", names[1]),
        ("resistor", names[3], names[1], "b", 100),
        ("capacitor", names[2], "b", "m", 100),
    )
    board.close(names[0])
    board.wait(0.1)
    for kind in ("svg", "html", "csv"):
        board.save(tmp_path / f"board.{kind}")
    assert names[0] in ElementTree.parse(tmp_path / "board.svg").getroot().itertext()
    assert not any(name in (tmp_path / "board.html").read_text() for name in names[:2])
    board.scope().savefig(tmp_path / "scope.png", dpi=30)
    assert board.formula_values(f"{names[2]}/voltage") == {"B": 10, "t_": 100, names[2]: 1e-4}


@pytest.mark.parametrize("seed", range(12))
def test_any_values_give_a_finite_result_or_a_message(monkeypatch, seed):
    monkeypatch.setattr(circuit, "WAIT_WORK", 10_000)
    chance, board = random.Random(seed), wired()
    powers = {"resistor": (-3, 8), "coil": (-6, 4), "capacitor": (-4, 8), "lamp": (-3, 8)}
    powers |= {"battery": (-3, 4), "relay": (-3, 8), "switch": (-3, 0)}
    for i in range(10):
        kind = chance.choice(list(powers))
        getattr(board, kind)(
            f"X{i}", *chance.sample("pmabc", 2), 10 ** chance.uniform(*powers[kind])
        )
        if kind in ("relay", "switch"):
            board.contact(f"Y{i}", *chance.sample("pmabc", 2), f"X{i}", "back")
        if i % 3 == 0:
            try:
                board.wait(10 ** chance.uniform(-4, 3))
            except InputError as error:
                assert "the clock has stopped" in str(error)
    assert all(np.isfinite(each.values).all() for each in board.traces.select("*/current").values())
    assert all(math.isfinite(each.last) for each in board.traces.values())


@pytest.mark.parametrize("seed", range(60))
def test_the_drawing_of_any_circuit_joins_only_what_is_joined(seed):
    chance, board = random.Random(seed), wired()
    nodes = ["p", "m", *map(str, range(chance.randint(0, 12)))]
    for i in range(chance.randint(0, 20)):
        board.resistor(f"R{i}", *chance.sample(nodes, 2), 1)
    for island in islands(board._wiring.netlist().branches):
        laid, levels, lengths = lay_out(island, lambda _: (50, 50)), {}, []
        for part in island:
            (start, y), (end, _) = laid.spots[part.name].route
            assert (start, end) == (laid.buses[part.a], laid.buses[part.b])
            ends = sorted([(start, part.a), (end, part.b)])
            assert ends[0][0] + 50 <= laid.spots[part.name].centre[0] <= ends[1][0] - 50
            lengths.append((y, *ends))
            for node in (part.a, part.b):
                levels.setdefault(node, []).append(y)
        lengths.sort()
        for (y, _, right), (other, left, _) in zip(lengths, lengths[1:], strict=False):  # noqa: RUF007
            assert y != other or right[0] < left[0] or right == left
        buses = sorted((laid.buses[node], min(ys), max(ys)) for node, ys in levels.items())
        for (x, _, bottom), (other, top, _) in zip(buses, buses[1:], strict=False):  # noqa: RUF007
            assert x != other or bottom < top


def test_only_wires_that_carry_current_are_lit():
    board = wired(("switch", "key", "p", "a"), ("lamp", "lamp", "a", "m"))
    board.wait(1)
    board.close("key")
    board.wait(2)

    def shown(time):
        root = ElementTree.fromstring(board._replay().svg(time))
        glow = [float(each.get("opacity")) for each in root.iter() if each.get("opacity")]
        return {each.get("display") for each in root.iter()} - {None}, round(glow[0], 1)

    assert shown(0.5) == ({"none"}, 0)
    assert shown(3) == ({"inline"}, 1)


def test_a_click_works_the_switch_and_plays_from_then():
    from railway.display.player.switchboard import Switchboard

    board = random_board(1)
    board.wait(2)
    widget = Switchboard(board)
    widget._player._handle_custom_msg({"picked": "switch4"}, [])
    assert (board.switches, board.time) == ({"switch4": True}, 3)
    assert json.loads(widget._player.film)["cue"] == 2
    board.remove("switch4")
    widget._player._handle_custom_msg({"picked": "switch4"}, [])
    assert "unknown switch" in widget._says.value
    assert "image/png" in widget._repr_mimebundle_()

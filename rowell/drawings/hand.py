"""Each machine as a plate that a reader works by hand."""

from collections.abc import Mapping, Sequence
from typing import NamedTuple

from railway import InputError, Plate, Settings, Traces
from railway.circuits.explain import listed
from railway.core.errors import unknown
from railway.core.units import parse, quantity
from railway.drawing.scene import WIDTH
from railway.drawing.svg import text
from rowell import captions
from rowell.drawings import engine, governor, instruments, quadrant, selector, unit, views, winding
from rowell.drawings.channels import MachineChannels
from rowell.experiments.bench import (
    CLEAR,
    RESTORE,
    SET,
    BenchMove,
    MachineBench,
    settings,
)
from rowell.experiments.engine_bench import EngineBench
from rowell.machines.readings import state_of
from rowell.machines.unit import UNITS

MOST_STEPS = 200
PAUSE = 0.5  # s between a move's being named and its being made


class _HandMachine(NamedTuple):
    title: str
    moves: Mapping[str, BenchMove]
    topics: tuple[str, ...]
    draw: views.Drawer
    height: int
    equipment: Mapping[str, object] = {}


_SETTING = {"Set west": SET["west"], "Set east": SET["east"]}
_SIGNALS = {"Clear the signals": CLEAR, "Restore the signals": RESTORE}
_BOARDS = {
    "Clear the home": BenchMove("home"), "Clear the distant": BenchMove("distant"),
    "Restore the home": BenchMove(off="home"), "Restore the distant": BenchMove(off="distant"),
}  # fmt: skip
_WHEELS = {"One wheel": BenchMove(wheels=1), "One car": BenchMove(wheels=4)}

MACHINES = {
    "unit": _HandMachine(
        "The home unit, and the three locks",
        {
            "Energise A": BenchMove("home"), "De-energise A": BenchMove(off="home"),
            "Energise W": BenchMove("distant"), "De-energise W": BenchMove(off="distant"),
            "Shake it": BenchMove(wheels=1),
        },
        ("units", "signals"),
        views.draw_unit, unit.HEIGHT,
    ),
    "winding": _HandMachine(
        "The winding gear and its governors", _WHEELS | _SIGNALS | _SETTING, ("winding", "signals"),
        views.draw_winding, winding.HEIGHT,
    ),
    "governor": _HandMachine(
        "The distant cylinder's governor", _WHEELS | _BOARDS, ("winding", "signals"),
        lambda channels, way, y: (governor.draw(channels, 6, y),), governor.HEIGHT,
    ),
    "selector": _HandMachine(
        "The selector", _SETTING | _BOARDS, ("dogs", "signals", "instruments"),
        views.draw_selector, selector.HEIGHT,
    ),
    "quadrant": _HandMachine(
        "The upper-quadrant bars", _BOARDS, ("quadrants", "signals"),
        views.draw_quadrant,
        quadrant.HEIGHT, {"boards": "upper-quadrant"},
    ),
    "duplicate": _HandMachine(
        "Track instruments in duplicate", _SIGNALS, ("signals", "instruments"),
        views.draw_instruments, instruments.HEIGHT,
        {"instruments": "duplicate"},
    ),
    "single": _HandMachine(
        "The machine that cocks and fires",
        {"Energise 24 and 32": BenchMove("24 32")} | _SIGNALS
        | {"Release 24": BenchMove(off="24"), "Release 32": BenchMove(off="32")},
        ("signals", "instruments"),
        views.draw_instruments, instruments.HEIGHT,
        {"instruments": "single"},
    ),
}  # fmt: skip


class BenchPlate(Plate):
    """A machine's plate, `height` px deep for `duration` (s), and the `traces` that move it."""

    def __init__(self, title: str, height: int, duration: float, traces: Traces) -> None:
        super().__init__(WIDTH, height + 28, duration, title)
        self.add(text(WIDTH / 2, height + 21, views.CREDIT, "note"))
        self.traces = traces


def _checked(steps: Sequence[str], moves: Sequence[str]) -> Sequence[str]:
    if isinstance(steps, str) or len(steps) > MOST_STEPS:
        raise InputError(f"steps: give a list of up to {MOST_STEPS} moves.")
    for step in steps:
        if step not in moves:
            raise unknown("move", step, moves)
    return steps


def _standing(traces: Traces) -> str:
    turns = [f"{traces[f'{name} cylinder/turns'].last:.2f} {name}" for name in UNITS]
    return f"{captions.standing(traces)} Turns in hand: {listed(turns)}."


def _wayside(
    machine: _HandMachine, s: Settings, steps: Sequence[str], broken: str | None
) -> BenchPlate:
    bench, said, cue = MachineBench(s), [], 0.0
    if broken:
        bench.machine.fail(broken)
        said.append((0.0, f"A fault: {broken} {state_of(bench.traces, f'{broken}/fault')}."))
        bench.do(BenchMove())
    for step in _checked(steps, tuple(machine.moves)):
        cue = bench.clock.now
        said.append((cue, f"{step}."))
        bench.wait(PAUSE)
        bench.do(machine.moves[step])
    traces = bench.traces
    plate = BenchPlate(machine.title, machine.height, bench.clock.now + PAUSE, traces)
    plate.add(*machine.draw(MachineChannels(plate, traces, s), "west", 6))
    plate.remarks = sorted(said + captions.remarks(traces, *machine.topics), key=lambda r: r[0])
    plate.moves, plate.cue, plate.verdict = tuple(machine.moves), cue, _standing(traces)
    return plate


def _engine(s: Settings, steps: Sequence[str], broken: str | None, speed: float) -> BenchPlate:
    pause = engine.window(s, speed)
    bench, cue = EngineBench(s, speed, pause, parse("70 psi", "psi")), 0.0
    if broken:
        bench.fail(broken)
    for step in _checked(steps, bench.MOVES):
        cue = bench.now
        bench.remarks.append((cue, f"{step}."))
        bench.do(step)
    plate = BenchPlate("The engine machine", engine.HEIGHT, bench.now + pause, bench.traces)
    channels = MachineChannels(plate, plate.traces, s)

    plate.add(*engine.on_bench(channels))
    plate.remarks, plate.moves, plate.cue = bench.remarks, bench.MOVES, cue
    plate.verdict, plate.still = captions.valve(channels.traces), max(bench.now - pause, 0.0)
    return plate


def by_hand(
    machine: str,
    steps: Sequence[str] = (),
    broken: str | None = None,
    speed: str = "30 mph",
    **equipment: object,
) -> BenchPlate:
    """A machine after these `steps`, for `trainstop.explore`, which gives each move a button.

    The machines are "unit", "winding", "governor", "selector", "quadrant", "duplicate", "single"
    and "engine". `broken` names a part that has failed, and `speed` is that of an instrument under
    the engine.
    The plate's `moves` are the steps that it takes, `story()` tells them, and `verdict` the end.
    Its `traces` are named as in a run, without the signal or the train.
    """
    if machine == "engine":
        rate = quantity("speed", speed, "mph", 1, 300)
        plate = _engine(settings(equipment), steps, broken, rate)
    elif chosen := MACHINES.get(machine):
        plate = _wayside(chosen, settings({**equipment, **chosen.equipment}), steps, broken)
        plate.still = plate.duration
    else:
        raise unknown("machine", machine, [*MACHINES, "engine"])
    if steps:  # the player may be showing an earlier moment
        plate.verdict = f"After move {len(steps)}: {plate.verdict}"
    return plate

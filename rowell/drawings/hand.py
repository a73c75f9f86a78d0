"""Each machine as a plate that a reader works by hand."""

from collections.abc import Mapping, Sequence
from typing import NamedTuple
from xml.etree.ElementTree import Element

from railway.core.errors import InputError, unknown
from railway.core.parameters import Settings
from railway.core.units import parse, quantity, show
from railway.drawing.plate import Plate
from railway.drawing.scene import WIDTH
from railway.drawing.svg import at, panel, text
from rowell import captions
from rowell.drawings import engine, governor, instruments, quadrant, selector, unit, views, winding
from rowell.drawings.channels import MachineChannels
from rowell.experiments.bench import CLEAR, RESTORE, SET, Bench, EngineBench, Move, settings
from rowell.machines.engine import stem_load
from rowell.onboard.equipment import Passage
from rowell.wayside.power_machine import PowerMachine

MOST_STEPS = 200
PAUSE = 0.5  # s between a move's being named and its being made


class Machine(NamedTuple):
    title: str
    moves: Mapping[str, Move]
    topics: tuple[str, ...]
    draw: views.Drawer
    height: int
    equipment: Mapping[str, object] = {}


_SETTING = {"Set west": SET["west"], "Set east": SET["east"]}
_SIGNALS = {"Clear the signals": CLEAR, "Restore the signals": RESTORE}
_BOARDS = {
    "Clear the home": Move("home"), "Clear the distant": Move("distant"),
    "Restore the home": Move(off="home"), "Restore the distant": Move(off="distant"),
}  # fmt: skip
_WHEELS = {"One wheel": Move(wheels=1), "One car": Move(wheels=4)}

MACHINES = {
    "unit": Machine(
        "The home unit, and the three locks",
        {
            "Energise A": Move("home"), "De-energise A": Move(off="home"),
            "Energise W": Move("distant"), "De-energise W": Move(off="distant"),
            "Shake it": Move(wheels=1),
        },
        ("units", "signals"),
        views.draw_unit, unit.HEIGHT,
    ),
    "winding": Machine(
        "The winding gear and its governors", _WHEELS | _SIGNALS | _SETTING, ("winding", "signals"),
        views.draw_winding, winding.HEIGHT,
    ),
    "governor": Machine(
        "The distant cylinder's governor", _WHEELS | _BOARDS, ("winding", "signals"),
        lambda channels, way, y: (governor.governor(channels, 6, y),), governor.HEIGHT,
    ),
    "selector": Machine(
        "The selector", _SETTING | _BOARDS, ("dogs", "signals", "instruments"),
        views.draw_selector, selector.HEIGHT,
    ),
    "quadrant": Machine(
        "The upper-quadrant bars", _BOARDS, ("quadrants", "signals"),
        views.draw_quadrant,
        quadrant.HEIGHT, {"boards": "upper-quadrant"},
    ),
    "duplicate": Machine(
        "Track instruments in duplicate", _SIGNALS, ("signals", "instruments"),
        views.draw_instruments, instruments.HEIGHT,
        {"instruments": "duplicate"},
    ),
    "single": Machine(
        "The machine that cocks and fires",
        {"Energise 24 and 32": Move("24 32")} | _SIGNALS
        | {"Release 24": Move(off="24"), "Release 32": Move(off="32")},
        ("signals", "instruments"),
        views.draw_instruments, instruments.HEIGHT,
        {"instruments": "single"},
    ),
}  # fmt: skip


def _plate(title: str, height: int, duration: float) -> Plate:
    plate = Plate(WIDTH, height + 28, duration, title)
    plate.add(text(WIDTH / 2, height + 21, views.CREDIT, "note"))
    return plate


def _checked(steps: Sequence[str], moves: Sequence[str]) -> Sequence[str]:
    if isinstance(steps, str) or len(steps) > MOST_STEPS:
        raise InputError(f"steps: give a list of up to {MOST_STEPS} moves.")
    for step in steps:
        if step not in moves:
            raise unknown("move", step, moves)
    return steps


def _standing(location: PowerMachine) -> str:
    turns = [f"{each.turns:.2f} {each.name}" for each in location.springs]
    return f"{captions.standing(location.works)} Turns in hand: {captions.listed(turns)}."


def _wayside(machine: Machine, s: Settings, steps: Sequence[str], broken: str | None) -> Plate:
    bench, said, cue = Bench(s), [], 0.0
    if broken:
        bench.location.fail(broken)
        said.append((0.0, f"A fault: {broken} {bench.works.parts()[broken]}."))
        bench.do(Move())
    for step in _checked(steps, tuple(machine.moves)):
        cue = bench.clock.now
        said.append((cue, f"{step}."))
        bench.wait(PAUSE)
        bench.do(machine.moves[step])
    record = bench.location.record()
    plate = _plate(machine.title, machine.height, bench.clock.now + PAUSE)
    plate.add(*machine.draw(MachineChannels(plate, record), "west", 6))
    plate.remarks = sorted(said + captions.remarks(record, *machine.topics), key=lambda r: r[0])
    plate.moves, plate.cue, plate.verdict = tuple(machine.moves), cue, _standing(bench.location)
    return plate


def _figures(s: Settings, speed: float) -> Element:
    pipe = parse("70 psi", "psi")
    lines = (
        f"The instruments pass at {show(speed, 'mph', 0)}.",
        f"The scraper runs {show(s['scraper_lead'], 'ft')} ahead of the plates, and presses an "
        f"instrument down to {show(s['scraper_height'], 'in')}.",
        f"It takes {show(s['depressing_force'], 'lbf')} to do so, and that force throws the bars "
        "back.",
        f"On a {show(pipe, 'psi')} pipe, the air and the heavy spring bear on the lever with "
        f"{show(stem_load(s, pipe), 'lbf', 0)}.",
    )
    told = (text(0, 40 * i, words, "left") for i, words in enumerate(lines))
    return panel(6, 182, 690, engine.HEIGHT - 176, "On this bench", at(20, 70, *told))


def _engine(s: Settings, steps: Sequence[str], broken: str | None, speed: float) -> Plate:
    pause = engine.window(s, Passage(0.0, 0.0, "", 0.0, 0.0, speed))
    bench, cue = EngineBench(s, speed, pause), 0.0
    if broken:
        bench.fail(broken)
    for step in _checked(steps, bench.MOVES):
        cue = bench.now
        bench.remarks.append((cue, f"{step}."))
        bench.do(step)
    plate, record = _plate("The engine machine", engine.HEIGHT, bench.now + pause), bench.record()
    plate.add(
        engine.meeting(plate, s, record, lambda p, t: ((t - p.time) * speed, p.offered), 6, 6),
        _figures(s, speed),
        engine.machine(plate, s, record, 702, 6),
    )
    plate.remarks, plate.moves, plate.cue = bench.remarks, bench.MOVES, cue
    plate.verdict, plate.still = captions.valve(s, bench.machine), record.states[-1][0]
    return plate


def by_hand(
    machine: str,
    steps: Sequence[str] = (),
    broken: str | None = None,
    speed: str = "30 mph",
    **equipment: object,
) -> Plate:
    """A machine after these `steps`, for `trainstop.explore`, which gives each move a button.

    The machines are "unit", "winding", "governor", "selector", "quadrant", "duplicate", "single"
    and "engine". `broken` names a part that has failed, and `speed` is that of an instrument under
    the engine.
    The plate's `moves` are the steps that it takes, `story()` tells them, and `verdict` the end.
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

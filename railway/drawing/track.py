"""The track: the whole line in plan, and a close-up that travels with one engine."""

import math
from collections.abc import Iterable
from xml.etree.ElementTree import Element

import numpy as np

from railway.core.sampling import thinned
from railway.core.trace import Trace
from railway.core.units import FOOT, MILE, show
from railway.drawing import masts, rolling_stock
from railway.drawing.scene import WIDTH, Scene
from railway.drawing.svg import at, box, group, line, panel, path, shortened, text
from railway.simulation.record import TrainRecord

CLOSE = 3 / FOOT  # px to the metre in the close-up
RAIL = 116  # px down the close-up
MOST_ARMS = 200  # more signals than this would only blot the plan
MOST_NAMES = 6


def _ticks(length: float) -> list[tuple[float, str]]:
    unit = "mi" if length >= 2 * MILE else "ft"
    size = MILE if unit == "mi" else FOOT
    power = 10 ** math.floor(math.log10(length / size / 2))
    step = next(k * power * size for k in (0.5, 1, 2, 5) if length / (k * power * size) <= 12)
    return [(i * step, show(i * step, unit)) for i in range(int(length / step + 1e-9) + 1)]


def _present(scene: Scene, train: TrainRecord, *children: Element) -> Element:
    if train.appeared == math.inf:
        return group()
    until = train.ended if train.left_at is not None else math.inf
    return scene.plate.when(scene.plate.time, round(train.appeared, 6), *children, until=until)


def _marker(scene: Scene, train: TrainRecord, scale: float) -> Element:
    length, heading = max(train.spec.consist.length * scale, 9), train.spec.heading
    followed = train is scene.train
    shape = path(f"M0 0 l{-5 * heading} -4 H{-length * heading:.1f} v8 H{-5 * heading} Z",
                 "ink hot" if followed else "ink iron")  # fmt: skip
    parts = [shape]
    own = train.traces["train/position"].si
    times = thinned(own.times, 5.0)
    if followed or len(scene.record.trains) <= MOST_NAMES:
        name = shortened(train.spec.name, 24)
        label = text(-heading * min(length / 2, 30), 17, name, "name" if followed else "")
        if not followed:  # its name gives way where it would overprint the followed train's
            room = 4 * (len(name) + len(shortened(scene.train.spec.name, 24))) + 8
            when = np.union1d(times, scene.path.times)
            apart = abs(own.sample(when) - scene.path.sample(when)) * scale
            clear = scene.plate.steps(zip(when, apart > room, strict=True))
            label = scene.plate.when(clear, 1, label)
        parts.append(label)
    channel = scene.position if followed else scene.plate.smooth(times, own.sample(times), 0)
    return _present(scene, train, scene.plate.moved("x", channel, *parts, gain=scale))


def overview(scene: Scene, y: float) -> Element:
    """The whole line, 84 px deep."""
    record = scene.record
    length = record.spec.line.length
    scale = (WIDTH - 130) / length
    parts = [line([(-30, 0), (length * scale + 20, 0)], "thin dashed")]
    parts.append(line([(0, 0), (length * scale, 0)]))
    for position, label in _ticks(length):
        x = position * scale
        parts += [line([(x, 21), (x, 25)], "thin"), text(x, 36, label, "small")]
    for number, signal in enumerate(record.signals):
        if len(record.signals) <= MOST_ARMS:
            symbol = masts.plan_symbol(scene.plate, scene.aspect(number))
            parts.append(at(signal.position * scale, 0, symbol))
    parts += [_marker(scene, train, scale) for train in record.trains.values()]
    for event in record.events:
        if event.kind in ("break-rail", "open-switch", "collision"):
            cross = at(event.position * scale, 0, path("M-6 -6 L6 6 M-6 6 L6 -6", "fault"))
            parts.append(
                scene.plate.when(scene.plate.time, round(event.time, 6), cross, until=math.inf)
            )
    return panel(6, y, WIDTH - 12, 84, "The line", at(84, 43, *parts))


def beside_track(scene: Scene, position: float, *children: Element) -> Element:
    """Things that stand at `position` (m), and so slide through the close-up."""
    gain = -CLOSE * scene.train.spec.heading
    return scene.plate.moved(
        "x", scene.position, *children, gain=gain, zero=position, low=-WIDTH, high=WIDTH
    )


def _other_train(scene: Scene, other: TrainRecord) -> Element:
    own = scene.train
    start, end = max(own.appeared, other.appeared), min(own.ended, other.ended)
    if start > end:
        return group()
    paths = [other.traces["train/position"], scene.path]
    apart = Trace.combine(np.subtract, paths, "ft").si
    near = other.spec.consist.length + WIDTH / CLOSE
    if apart.min > near or apart.max < -near:
        return group()
    flip = other.spec.heading * own.spec.heading
    drawn = at(0, 0, rolling_stock.train(other.spec.consist), then=f"scale({3 * flip} 3)")
    channel = scene.plate.channel(apart)
    gain, far = CLOSE * own.spec.heading, near * CLOSE
    return _present(
        scene, other, scene.plate.moved("x", channel, drawn, gain=gain, low=-far, high=far)
    )


def close_up(
    scene: Scene,
    y: float,
    width: float,
    signal_kind: str = "colour-light",
    apparatus: Iterable[Element] = (),
) -> Element:
    """140 px deep. `apparatus` is drawn in front, from an origin on the rail under the pilot."""
    plate, own = scene.plate, scene.train
    ties = group(*(box(x, 2, 5, 3, "iron") for x in range(-WIDTH, WIDTH // 2, 18)))
    parts = [
        box(-WIDTH, 2, 2 * WIDTH, 30, "shade"),
        plate.moved("x", scene.position, ties, gain=-CLOSE * own.spec.heading, wrap=18),
        line([(-WIDTH, 1), (WIDTH, 1)], "heavy"),
    ]
    for number, signal in enumerate(scene.record.signals):
        if scene.comes_near(signal.position, WIDTH / CLOSE):
            mast = masts.mast(plate, scene.aspect(number), signal_kind)
            parts.append(beside_track(scene, signal.position, mast))
    parts.append(
        _present(scene, own, at(0, 0, rolling_stock.train(own.spec.consist), then="scale(3)"))
    )
    parts += [_other_train(scene, t) for t in scene.record.trains.values() if t is not own]
    place = plate.number(
        scene.position, text(width - 8, 16, style="small right"), " ft", gain=1 / FOOT
    )
    return panel(
        6, y, width, 140, "At the engine", at(0.55 * width, RAIL, *parts, *apparatus), place
    )

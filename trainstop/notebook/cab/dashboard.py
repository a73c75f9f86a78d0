"""What the driver sees: the road ahead, the gauges and the lamps."""

from xml.etree.ElementTree import Element

from railway.core.aspects import ASPECTS
from railway.core.units import FOOT, MILE, MPH, PSI
from railway.crew.view import CabView
from railway.drawing.cab import dial
from railway.drawing.plate import Plate
from railway.drawing.scene import WIDTH
from railway.drawing.svg import at, box, circle, group, line, panel, path, text
from railway.simulation.schedule import EquippedTrain
from railway.train.brake.traces import POSITIONS

POLES, POLE_SPACING = 7, 60.0  # m
DEPTH = 45.0  # m: at this distance a thing is drawn at half size. Nearer than life, to be legible
UNSEEN, NONE = 3, 4  # a signal that is out of sight, and no signal at all
_SIGNAL_WORDS = (*(aspect.upper() for aspect in ASPECTS), "not yet in sight", "none")


def _size(distance: float) -> float:
    return DEPTH / (DEPTH + max(distance, 0.0))


def _ahead(view: CabView) -> dict[str, float]:
    here, heading, number = view.train.motion.position, view.train.spec.heading, view.next_signal
    place = view.signals[number] if number < len(view.signals) else None
    away = 0.0 if place is None else view.ahead(place)
    aspect = view.aspect(number) if place is not None and view.in_sight(place) else None
    other = view.train_ahead()
    seen = other and view.in_sight(other.position)
    return {
        "aspect": NONE if place is None else ASPECTS.index(aspect) if aspect else UNSEEN,
        "signal": away / FOOT,
        "signal size": _size(away),
        "tail size": _size(view.ahead(other.position)) if other and seen else 0.0,
        **{
            f"pole {n}": _size(-here * heading % POLE_SPACING + n * POLE_SPACING)
            for n in range(POLES)
        },
    }


def readings(cab: EquippedTrain) -> dict[str, float]:
    """Every channel of the plate, in order. Before the train appears, it sees nothing."""
    train = cab.train
    air = train.brake.air(train.clock.now)
    blind = {"aspect": NONE, "signal": 0.0, "signal size": 0.0, "tail size": 0.0}
    blind |= {f"pole {n}": 0.0 for n in range(POLES)}
    return {
        "time": train.clock.now,
        "place": train.motion.position / MILE,
        "speed": abs(train.speed) / MPH,
        "pipe": float(air.pipe[0]) / PSI,
        "cylinder": float(air.cylinder[0]) / PSI,
        "valve": POSITIONS.index(train.brake.position),
        "throttle": train.motion.throttle,
        "held": bool(train.held_by),
        **(_ahead(cab.crew.view) if train.on_line else blind),
        **{f"lamp {name}": lit for name, lit in cab.onboard.lamps().items()},
    }


def _scaled(plate: Plate, channel: int, *children: Element) -> Element:
    return plate.moved("width", channel, plate.moved("height", channel, *children))


def _signal(plate: Plate, aspect: int) -> list[Element]:
    """An upper-quadrant arm as well as a light, so that no one need go by colour."""
    shown = [
        plate.when(
            aspect, number,
            at(230, -60, box(0, -13, 110, 26, f"ink {name}"), then=f"rotate({-45 * number})"),
            circle(230, -60, 24, f"ink {name}"),
        )
        for number, name in enumerate(ASPECTS)
    ]  # fmt: skip
    return [plate.when(aspect, 0, box(224, -80, 12, 290, "solid"), until=2), *shown]


def _road(plate: Plate, c: dict[str, int]) -> Element:
    pole = "M-250 210 V-110 M-285 -90 H-215 M-280 -65 H-220"
    tail = group(
        box(-105, -20, 210, 200, "ink freight"), path("M-115 -20 Q0 -60 115 -20 Z", "ink iron"),
        circle(-80, 20, 15, "ink stop"), circle(80, 20, 15, "ink stop"),
    )  # fmt: skip
    view = [
        box(-300, 0, 600, 180, "shade"),
        line([(-300, 0), (300, 0)], "thin"),
        path("M0 0 L-150 210 H150 Z", "iron"),
        path("M-70 210 L0 0 L70 210", "heavy"),
        *(_scaled(plate, c[f"pole {n}"], path(pole, "heavy")) for n in range(POLES)),
        _scaled(plate, c["tail size"], tail),
        _scaled(plate, c["signal size"], *_signal(plate, c["aspect"])),
    ]
    away = plate.number(c["signal"], text(310, 315, style="right"), " ft")
    notice = [
        box(0, 290, 600, 40, "paper"),
        text(14, 315, "Next signal:", "left"),
        plate.words(c["aspect"], text(98, 315, style="name left"), _SIGNAL_WORDS),
        plate.when(c["aspect"], 0, away, until=UNSEEN),
        plate.number(c["place"], text(500, 315, style="right"), " mi", digits=2),
        plate.number(c["time"], text(586, 315, style="right"), " s"),
    ]  # fmt: skip
    return panel(10, 8, 600, 330, "The road ahead", at(300, 130, *view), *notice)


def _handle(plate: Plate, channel: int, name: str, reading: Element, **turn: float) -> Element:
    arm = group(line([(0, 0), (0, -30)], "heavy"), circle(0, -32, 4, "solid"))
    parts = [path("M-27 -8 A28 28 0 0 1 27 -8", "thin"), circle(0, 0, 15, "ink iron")]
    return group(
        *parts, plate.moved("turn", channel, arm, **turn), reading, text(0, 70, name, "note")
    )


def _controls(plate: Plate, c: dict[str, int]) -> Element:
    valve = plate.words(c["valve"], text(0, 56, style="name"), POSITIONS)
    power = plate.number(c["throttle"], text(0, 56, style="name"), "%", gain=100)
    fittings = (
        dial(plate, c["speed"], 1, 120, "speed", "mph"),
        dial(plate, c["pipe"], 1, 120, "brake pipe", "psi"),
        dial(plate, c["cylinder"], 1, 120, "cylinder", "psi"),
        _handle(plate, c["valve"], "brake valve", valve, gain=42, zero=1.5),
        _handle(plate, c["throttle"], "throttle", power, gain=126, zero=0.5),
    )
    placed = (at(52 + 92 * n, 76, each) for n, each in enumerate(fittings))
    return panel(620, 8, 470, 165, "Gauges", *placed)


def _lamps(plate: Plate, c: dict[str, int]) -> Element:
    lamps = {name.removeprefix("lamp "): n for name, n in c.items() if name.startswith("lamp ")}
    rays = path("M0 -24 v-7 M17 -17 l5 -5 M-17 -17 l-5 -5 M24 0 h7 M-24 0 h-7", "live")
    pitch = 470 / (len(lamps) + 1)
    parts = [
        at(
            pitch * n, 62, circle(0, 0, 18, "ink shade"),
            plate.when(channel, 1, circle(0, 0, 18, "ink hot"), rays), text(0, 40, name),
        )
        for n, (name, channel) in enumerate(lamps.items(), start=1)
    ] or [text(235, 70, "There is no lamp or whistle in this cab.", "note")]  # fmt: skip
    warning = plate.when(c["held"], 1, text(235, 138, "The device has applied the brakes", "alarm"))
    return panel(620, 183, 470, 155, "Train control", *parts, warning)


def dashboard(cab: EquippedTrain) -> Plate:
    """Its channels, after the plate's own clock, are the `readings`."""
    plate = Plate(WIDTH, 362, 1.0, "The view from the cab, with its gauges and lamps")
    c = {name: plate.steps([(0.0, value)]) for name, value in readings(cab).items()}
    plate.add(_road(plate, c), _controls(plate, c), _lamps(plate, c))
    plate.add(text(WIDTH / 2, 355, "A reconstruction. The cab's layout is ours.", "note"))
    return plate

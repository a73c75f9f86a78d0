"""The system's own fittings in the cab, and its valve on the brake pipe."""

from xml.etree.ElementTree import Element

from grs.names import LEVER, RESET
from grs.onboard.reset import reset_time
from railway import Plate, Scene, Schematic, Settings, Traces, panel
from railway.drawing import cab
from railway.drawing.svg import at, box, circle, group, line, path, text


def _lever(plate: Plate, moved: int, name: str) -> Element:
    handle = group(line([(0, 0), (0, -24)], "heavy"), circle(0, -26, 4, "ink hot"))
    return group(
        box(-14, -8, 28, 18, "ink iron", 3),
        plate.moved("turn", moved, handle, gain=80, zero=0.5),
        circle(0, 0, 3, "solid"),
        text(0, 35, name, "note"),
    )


def _meter(plate: Plate, channel: int, gain: float, zero: float = 0.0) -> Element:
    """A bar of the time that is left."""
    bar = box(0, 0, 48, 5, "hot")
    filled = plate.moved("width", channel, bar, gain=gain, zero=zero, low=0, high=1)
    return at(-24, 15, filled, box(0, 0, 48, 5, "thin"))


def _whistle(plate: Plate, blowing: int) -> Element:
    sound = path(
        "M12 -20 q6 8 0 16 M18 -25 q10 13 0 26 M-12 -20 q-6 8 0 16 M-18 -25 q-10 13 0 26", "live"
    )
    return group(
        line([(0, 12), (0, 0)], "heavy"),
        box(-6, -24, 12, 25, "ink livery", 4),
        box(-4, -8, 8, 3, "solid"),
        plate.when(blowing, 1, sound),
        plate.words(blowing, text(0, 35, style="note"), ("whistle", "whistle blows")),
    )


def _lock(plate: Plate, traces: Traces) -> Element:
    cut_in, key_in = (plate.channel(traces[f"{x}/position"]) for x in ("cut-in valve", "key"))
    key = group(line([(0, 0), (0, -19)], "heavy"), circle(0, -24, 5, "heavy"))
    barrel = group(box(-1.5, -7, 3, 14, "solid"), plate.when(key_in, 1, key))
    return group(
        at(
            0,
            -6,
            circle(0, 0, 13, "ink livery"),
            plate.moved("turn", cut_in, barrel, gain=-90, zero=1),
        ),
        plate.words(cut_in, text(0, 22, style="name"), ("cut out", "cut in")),
        plate.words(key_in, text(0, 35, style="note"), ("conductor has key", "key in lock")),
    )


def acknowledger(plate: Plate, s: Settings, circuit: Schematic) -> Element:
    """The lever, over a bar of the time element's current."""
    least, most = 1e3 * s["TE_drop_away"], 1e3 * s["rated_voltage"] / s["TE_resistance"]
    timer = _meter(plate, circuit.milliamps("TE", 3), 1 / max(most - least, 1e-6), least)
    return group(_lever(plate, circuit.is_up(LEVER), "acknowledger"), timer)


def fittings(plate: Plate, s: Settings, runs: float, traces: Traces, circuit: Schematic) -> Element:
    """The levers, whistle and lock in a row 392 px wide. The clockwork `runs` so many seconds."""
    clockwork = _meter(plate, plate.channel(traces["clockwork/time left"], 4, 1 / runs), 1)
    return group(
        at(52, 0, acknowledger(plate, s, circuit)),
        at(140, 0, _lever(plate, circuit.is_up(RESET), "reset"), clockwork),
        at(228, 0, _whistle(plate, circuit.is_up("WV"))),
        at(330, 0, _lock(plate, traces)),
    )


def cab_and_air(scene: Scene, circuit: Schematic, x: float, y: float) -> Element:
    """Two panels, 342 px deep together."""
    plate, air, traces = scene.plate, cab.AirChannels(scene), scene.train.traces
    s, cut_in = scene.record.spec.settings, plate.channel(traces["cut-in valve/position"])
    runs = reset_time(scene.train.spec.consist.freight, s)
    parts = (
        at(52, 63, cab.gauges(scene, air)),
        at(330, 73, cab.brake_valve(plate, air)),
        at(0, 171, fittings(plate, s, runs, traces, circuit)),
    )
    return group(
        panel(x, y, 392, 212, "In the cab", *parts),
        cab.air_panel(scene, air, x, y + 218, 392, _valve(scene, circuit, air, cut_in)),
    )


def _valve(scene: Scene, circuit: Schematic, air: cab.AirChannels, cut_in: int) -> list[Element]:
    plate, shut = scene.plate, circuit.is_up("EPV")
    escaping = plate.when(air.venting, 1, plate.when(cut_in, 1, at(32, -47, cab.puff())))
    return [
        line([(0, 0), (32, 0), (32, -46)], "air"),
        box(12, -40, 40, 22, "ink blank", 2),
        text(32, -24, "EPV", "name"),
        plate.when(shut, 1, line([(24, -47), (40, -47)], "heavy")),
        plate.when(shut, 0, escaping),
        plate.words(shut, text(32, 16, style="name"), ("open", "shut")),
    ]

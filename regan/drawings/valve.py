"""The electro-pneumatic valve in diagram, with its cocks, pipes and chambers."""

from collections.abc import Sequence
from xml.etree.ElementTree import Element

import numpy as np

from railway import Plate, Trace, Traces, panel
from railway.circuits.spots import Point
from railway.drawing import cab
from railway.drawing.svg import at, box, circle, group, line, path, text
from regan.names import VALVE

SUPPLY, CHAMBERS, VENT, PILOT = 104, 178, 262, 380  # px down, of the four rows of pipe
SPOOL, TRAVEL = 340, 18  # px
_CONTROL, _CHAMBER = "control reservoir", "capacity chamber"
_MAIN, _COCK_1 = "main valve/position", "cock 1/position"


class _Diagram:
    def __init__(self, plate: Plate, traces: Traces, pipe: int, venting: int) -> None:
        self.plate, self.traces, self.psi, self.venting = plate, traces, pipe, venting
        self.full = traces[f"{_CONTROL}/pressure"].first

    def follow(self, name: str) -> int:
        return self.plate.channel(self.traces[name], 1)

    def all_of(self, *names: str) -> int:
        """The channel that is 1 while none of these traces is at 0."""
        traces = [self.traces[name] for name in names]
        return self.plate.channel(Trace.combine(lambda *each: np.all(each, axis=0), traces))

    def pipe(self, route: Sequence[Point], fed: int | None = None, ours: bool = False) -> Element:
        """Heavy while the channel `fed` says that it has air. Those that are `ours` are dashed."""
        dashes = " dashed" * ours
        heavy = line(route, f"air{dashes}")
        if fed is None:
            return heavy
        return group(line(route, f"thin{dashes}"), self.plate.when(fed, 1, heavy))

    def cock(self, number: int, x: float, y: float) -> Element:
        """As the card has it, an open cock's handle lies across the pipe."""
        is_open = self.follow(f"cock {number}/position")
        handle = self.plate.moved("turn", is_open, line([(0, 0), (20, 0)], "heavy"), gain=-90)
        words = (f"cock {number} closed", f"cock {number} open")
        label = self.plate.words(is_open, text(0, 25, style="name"), words)
        return at(x, y, circle(0, 0, 9, "ink livery"), handle, label)

    def vessel(self, x: float, name: str, ours: bool) -> Element:
        psi = self.follow(f"{name}/pressure")
        level = self.plate.moved("width", psi, box(0, 0, 96, 7, "charged"), gain=1 / self.full)
        return at(
            x,
            CHAMBERS,
            box(-55, -20, 110, 40, "ink blank" + " dashed" * ours, 8),
            at(-48, 6, level, box(0, 0, 96, 7, "thin")),
            self.plate.number(psi, text(0, -1, style="name"), " psi"),
            text(0, -26, name, "note"),
        )

    def supply(self) -> list[Element]:
        supplied = self.follow("brake valve/supply")
        by_pass = [(140, SUPPLY), (140, 48), (SPOOL, 48)]
        return [
            self.pipe([(110, SUPPLY), (210, SUPPLY)]),
            self.pipe(by_pass),
            self.pipe([(SPOOL, 48), (540, 48), (540, SUPPLY)], self.follow("cock 2/position")),
            self.pipe([(210, SUPPLY), (SPOOL, SUPPLY)], self.follow(_COCK_1)),
            self.pipe([(SPOOL, SUPPLY), (580, SUPPLY)], supplied),
            box(14, SUPPLY - 24, 96, 48, "ink shade", 16),
            text(62, SUPPLY - 3, "main"),
            text(62, SUPPLY + 13, "reservoir"),
            box(580, SUPPLY - 24, 96, 48, "ink shade", 4),
            text(628, SUPPLY - 3, "engineman's"),
            text(628, SUPPLY + 13, "brake valve"),
            text(470, 42, "by-pass", "note"),
            self.plate.words(
                supplied,
                text(450, SUPPLY - 8, style="name"),
                ("supply cut off", "supply on"),
            ),
            self.cock(1, 210, SUPPLY),
            self.cock(2, SPOOL, 48),
        ]

    def exhaust(self) -> list[Element]:
        plate, vents = self.plate, self.follow("exhaust control valve/position")
        blowing = plate.when(self.venting, 1, at(176, VENT, cab.puff(), then="rotate(-90)"))
        plug = group(line([(0, -22), (0, 0)], "heavy"), box(-7, -5, 14, 10, "solid"))
        lifted = plate.when(self.venting, 1, at(0, -11, plug))
        control, chamber = (self.all_of(f"{name}/pressure") for name in (_CONTROL, _CHAMBER))
        seated = plate.when(self.venting, 0, plug)
        return [
            self.pipe([(628, SUPPLY + 24), (628, 330)]),
            self.pipe([(628, VENT), (480, VENT)]),
            self.pipe([(480, VENT), (SPOOL, VENT)], self.follow(_COCK_1)),
            self.pipe([(SPOOL, VENT), (240, VENT)], self.all_of(_MAIN, _COCK_1)),
            self.pipe(
                [(220, CHAMBERS), (SPOOL, CHAMBERS)],
                control,
                True,
            ),
            self.pipe([(SPOOL, CHAMBERS), (460, CHAMBERS)], chamber, True),
            self.pipe([(220, CHAMBERS), (220, VENT - 36)], control, True),
            line([(200, VENT), (178, VENT)], "thin"),
            box(198, VENT - 38, 44, 50, "ink shade", 4),
            at(220, VENT, plate.when(vents, 0, plug), plate.when(vents, 1, lifted, seated)),
            plate.when(vents, 1, blowing),
            text(220, VENT + 28, "exhaust control valve", "note"),
            self.vessel(220, _CONTROL, True),
            self.vessel(460, _CHAMBER, False),
            self.cock(1, 480, VENT),
            text(480, VENT + 40, "a second way in it (inferred)", "note"),
            text(628, 346, "brake pipe", "note"),
            plate.number(self.psi, text(628, 362, style="name"), " psi"),
        ]

    def main_valve(self) -> list[Element]:
        over = self.follow(_MAIN)
        ports = (SUPPLY, CHAMBERS - TRAVEL, VENT - TRAVEL)
        spool = group(
            box(SPOOL - 14, 86, 28, 220, "ink iron"),
            *(box(SPOOL - 14, y - 4, 28, 8, "ink charged") for y in ports),
            box(SPOOL - 27, 306, 54, 10, "ink solid"),
        )
        words = ("main valve: running", "main valve: applied")
        return [
            box(SPOOL - 17, 82, 34, 222, "ink blank"),
            box(SPOOL - 29, 302, 58, 38, "ink blank", 2),
            self.plate.moved("y", over, spool, gain=TRAVEL),
            self.plate.words(over, text(SPOOL + 38, 334, style="name left"), words),
        ]

    def pilot(self) -> list[Element]:
        plate, magnet = self.plate, self.follow(f"{VALVE}/position")
        running = plate.channel(Trace.combine(np.logical_not, [self.traces[_MAIN]]))
        pin = group(line([(0, 0), (0, 26)], "heavy"), path("M-6 6 L0 -4 L6 6 Z", "solid"))
        words = ("magnet dead: pin valve open", "magnet live: pin valve shut")
        return [
            self.pipe([(62, SUPPLY + 24), (62, PILOT), (116, PILOT)], ours=True),
            self.pipe([(116, PILOT), (SPOOL, PILOT)], self.follow("shoe pipe/air"), True),
            self.pipe([(SPOOL, PILOT), (SPOOL, 340)], running, True),
            self.cock(3, 116, PILOT),
            box(196, PILOT - 14, 64, 28, "ink shade", 3),
            text(228, PILOT + 5, "shoes"),
            box(SPOOL - 12, PILOT - 10, 24, 22, "ink blank", 2),
            box(SPOOL - 18, PILOT + 18, 36, 20, "ink shade", 2),
            plate.when(magnet, 1, box(SPOOL - 18, PILOT + 18, 36, 20, "live", 2)),
            at(SPOOL, PILOT, plate.moved("y", magnet, pin, gain=-7, zero=1)),
            plate.words(magnet, text(SPOOL + 38, PILOT + 24, style="name left"), words),
        ]


def valve_panel(
    plate: Plate, traces: Traces, pipe: int, venting: int, x: float, y: float
) -> Element:
    """690 px by 432, with its corner at `x`, `y` (px).

    `pipe` is the channel of the brake pipe's pressure (psi), and `venting` is 1 while that falls.
    """
    drawn = _Diagram(plate, traces, pipe, venting)
    parts = (*drawn.supply(), *drawn.exhaust(), *drawn.pilot(), *drawn.main_valve())
    return panel(x, y, 690, 432, "Electro-pneumatic valve", *parts)

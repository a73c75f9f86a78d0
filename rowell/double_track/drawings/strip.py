"""A few sections of track in plan, each as wide as its wiring needs, with the trains on them."""

from collections.abc import Iterator, Sequence
from xml.etree.ElementTree import Element

import numpy as np

from railway import Scene
from railway.drawing.svg import at, box, group, line, path, shortened, text
from railway.simulation.record import TrainRecord
from rowell.double_track.drawings.common import SignalDrawing
from rowell.drawings import symbols

Knot = tuple[float, float]  # a place on the line (m), and on the page (px)


class TrackStrip:
    """The top rail lies along y = 0, and the other `gauge` px below. `joints` are in order."""

    def __init__(
        self, scene: Scene, joints: Sequence[Knot], gauge: float, also: Sequence[Knot] = ()
    ) -> None:
        self._scene, self._joints, self._gauge = scene, joints, gauge
        self._named = gauge < 30  # a wider one has wiring between its rails
        self._places, self._pixels = np.array(sorted([*joints, *also])).T
        self._pixels = np.maximum.accumulate(self._pixels)

    def x(self, position: float) -> float:
        """Where a place on the line (m) is drawn (px)."""
        return float(np.interp(position, self._places, self._pixels))

    def draw(self) -> Element:
        left, right, gauge = self._pixels[0], self._pixels[-1], self._gauge
        trains = (self._train(train) for train in self._scene.record.trains.values())
        rails = (line([(left, y), (right, y)], "thin") for y in (0, gauge))
        return group(*trains, *rails)

    def insulated_joints(self) -> Element:
        """Squares, as Morgan has them."""
        return group(
            *(
                box(x - 3, y - 3, 6, 6, "ink blank")
                for _, x in self._joints
                for y in (0, self._gauge)
            )
        )

    def apparatus(
        self, drawing: SignalDrawing, size: float = 0.75, half: float = 20
    ) -> Iterator[Element]:
        """A signal with its aspect in a word, and its instruments."""
        here, channels = drawing.signal.position, drawing.channels
        yield at(self.x(here), -3, symbols.signal(channels, "west"), then=f"scale({size})")
        yield symbols.aspect(channels, "west", self.x(here) + 30, -72 * size, "name left")
        for name, crest in channels.instruments.items():
            x = self.x(crest)
            yield at(x, -6, symbols.instrument(channels, name, half), text(0, -13, name, "small"))

    def _ends(self, train: TrainRecord) -> tuple[np.ndarray, np.ndarray, np.ndarray]:
        """Times (s), and where its two ends are drawn. The scale changes at every knot."""
        head = train.traces["train/position"].si
        times, heads = head.times, head.values
        offsets, crossings = train.spec.extent(0.0), [times]
        for mark in np.subtract.outer(self._places, offsets).ravel():
            short = heads - mark
            i = np.flatnonzero(short[:-1] * short[1:] < 0)
            share = short[i] / (short[i] - short[i + 1])
            crossings.append(times[i] + share * (times[i + 1] - times[i]))
        every = np.unique(np.concatenate(crossings).round(6))
        moved = np.interp(every, times, heads)
        low, high = (np.interp(moved + each, self._places, self._pixels) for each in offsets)
        return every, low, high

    def _train(self, train: TrainRecord) -> Element:
        plate, middle = self._scene.plate, self._gauge / 2
        if train.appeared == np.inf:
            return group()
        times, low, high = self._ends(train)
        on_it = (high - low)[1:] + (high - low)[:-1] > 0.01
        on_it &= times[:-1] >= round(train.appeared, 6)
        if train.left_at is not None:
            on_it &= times[:-1] < round(train.ended, 6)
        if not on_it.any():
            return group()
        heading = train.spec.heading
        body = plate.moved(
            "width", plate.smooth(times, high - low), box(0, 2, 1, self._gauge - 4, "livery")
        )
        pilot = path(f"M0 {middle} l{-9 * heading} -9 v18 Z", "solid")
        style = "right" if heading > 0 else "left"
        words = shortened(train.spec.name, 16) if self._named else ""
        name = text(-13 * heading, middle + 4.5, words, style)
        return plate.when(
            plate.steps(zip(times[:-1], on_it, strict=True)),
            1,
            plate.moved("x", plate.smooth(times, low), body),
            plate.moved("x", plate.smooth(times, high if heading > 0 else low), pilot, name),
        )

"""One section of track on the bench, with an engine that is moved along it by hand."""

import math
from collections.abc import Callable, Iterable
from dataclasses import replace

import numpy as np

from railway import Forbidden, InputError, Trace, show
from railway.core.events import at
from railway.core.trace import INSTANT
from railway.core.units import FOOT, Vector, quantity
from union.bench.base import DESIGN_KEYS, MOVE, UnionMachine, one_of
from union.bench.hand import Hand
from union.experiments import as_set
from union.onboard.receiver import Mounting, RailCurrents, TrackAhead
from union.wayside import feeds
from union.wayside.braking import Room
from union.wayside.road import Road
from union.wayside.sampling import remembering, settled
from union.wayside.sections import Block, RoadSpec, SectionSpec
from union.wayside.traces import SectionTraces
from union.wayside.track_circuit import cells


class TrackSection(UnionMachine):
    """The last section before a signal. Every place on it is measured from its entrance."""

    _KEYS = (
        *DESIGN_KEYS,
        *("frequency", "rail_loop_*", "*ballast", "axle_*", "*_tap", "limiting_resistance"),
        *("track_battery", "most_cells", "ac_relay_*", "loop_*", "resistance_coil"),
        *(f"track_relay_{each}" for each in ("resistance", "inductance", "pick_up", "drop_away")),
        "longest_section",
    )

    def __init__(
        self, length: str | float, speeds: int, braking: bool, equipment: dict[str, object]
    ) -> None:
        if not isinstance(braking, bool):
            raise InputError("past_braking_point: give True or False.")
        self._length = quantity("length", length, "ft", 100, 100_000)
        self._role: feeds.Role = "braking" if braking else "approach"
        super().__init__(speeds, "passenger-1925", equipment)
        self._made_with |= {"length": length, "past_braking_point": braking}

    def _set_up(self) -> None:
        super()._set_up()
        s, made, length = self._settings, as_set(self._settings), self._length
        tap, battery = feeds.tap(made, self._role, length), cells(made, length)
        built = SectionSpec(0.0, length, 0, self._role, tap, cells=battery)
        before, beyond = (
            SectionSpec(*ends, 0, "dead", 0.0) for ends in ((-math.inf, 0.0), (length, math.inf))
        )
        block = Block(0.0, length, 0.0, Room(0.0, 0.0), None, True)
        self._feeds = feeds.Feeds(s, self._design)
        self._road = Road(RoadSpec([block], [before, built, beyond]), self._feeds, self._clock)
        self._section, light = self._road.sections[1], replace(self._consist, cars=0)
        self._engine, self._other = (Hand(self._clock, s, light, self._say) for _ in range(2))
        track = self._feeds.track
        self._rails = RailCurrents(self._engine, self._road, 1, track, Mounting(0.0, track))
        self._looks: list[tuple[float, TrackAhead | None]] = [(0.0, None)]
        self._road.start()
        self._faults.add(self._feeds.netlist(self._role).catalogue, self._break_feed)

    def _break_feed(self, part: str, fault: str) -> None:
        self._road.break_feed(0, part, fault)
        self._look()

    def _place(self, name: str, written: object) -> float:
        return min(quantity(name, written, "ft", 0, self._length / FOOT), self._length)

    def _look(self) -> None:
        on = self._engine in self._section.trains
        ahead = self._rails.track_ahead(self._section, self._engine.motion.position) if on else None
        self._looks.append((self._clock.now, ahead))

    def _changed(self, words: str) -> None:
        self._road.changed(self._section)
        self._look()
        self._say(f"{words} Now: {self._state()}.")

    def _stand(self, hand: Hand, where: float) -> None:
        hand.motion.put(where)
        if hand not in self._section.trains:
            self._section.occupy(hand, 1)

    def _currents(self) -> tuple[complex, complex]:
        """Of the axle and the loop, under the receiver (A)."""
        ahead = self._looks[-1][1]
        return self._rails.currents(ahead, self._engine.motion.position) if ahead else (0j, 0j)

    def _keep_behind(self, engine: float) -> None:
        if (
            self._other in self._section.trains
            and engine > (tail := self._other.extent()[0]) + 1e-9
        ):
            raise Forbidden("train ahead", f"its last wheels are at {show(tail, 'ft', 0)}.")

    def enter(self, at: str | float = 0) -> None:
        """Stand the engine with its receiver `at` so many feet from the entrance."""
        where = self._place("at", at)
        self._keep_behind(where)
        self._run(MOVE)
        self._stand(self._engine, where)
        self._changed(f"The engine stands at {show(where, 'ft', 0)}.")

    def run(self, to: str | float | None = None, speed: str | float = "60 mph") -> None:
        """Run the engine on `to` a place (ft), or to the feed, at a `speed` (mph).

        If it is not on the section, it comes on at the entrance.
        """
        end = self._length if to is None else self._place("to", to)
        pace, wheels = quantity("speed", speed, "mph", 1, 200), self._engine.motion
        on = self._engine in self._section.trains
        if on and end < wheels.position - 1e-9:
            raise InputError("to: the engine is past there. Call enter() to set it back.")
        self._keep_behind(end)
        if not on:
            self.enter()
        breaks = sorted(each for each in self._section.breaks if wheels.position < each < end)
        for stop in (*breaks, end):
            wheels.turn(pace)
            self._run(max(stop - wheels.position, 0.0) / pace)
            wheels.put(stop)
            self._changed(f"It {'comes to' if stop == end else 'passes'} {show(stop, 'ft', 0)}.")

    def train_ahead(self, at: str | float) -> None:
        """Stand another engine on the section, with its last wheels `at` a place (ft)."""
        where = self._place("at", at)
        if self._engine in self._section.trains and where < self._engine.motion.position:
            raise Forbidden("engine", "it has passed that place.")
        self._run(MOVE)
        self._stand(self._other, where + self._other.consist.length)
        self._changed(f"A train stands ahead, at {show(where, 'ft', 0)}.")

    def leave(self) -> None:
        """Take the engine, and any train ahead, off the section."""
        self._run(MOVE)
        for each in tuple(self._section.trains):
            self._section.occupy(each, -1)
        self._changed("The section is cleared.")

    def break_rail(self, at: str | float) -> None:
        """Break a rail `at` so many feet from the entrance."""
        where = min(self._place("at", at), self._length - 1e-3)
        self._run(MOVE)
        self._section.breaks.append(where)
        self._changed(f"A rail breaks at {show(where, 'ft', 0)}.")

    def set_signal(self, aspect: str) -> None:
        """Put the signal at the exit to "stop", "caution" or "clear"."""
        one_of("aspect", aspect, ("stop", "caution", "clear"))
        self._run(MOVE)
        self._road.set_signal(1, aspect != "stop")
        self._changed(f"The signal ahead is put to {aspect}.")

    def _traces(self) -> Iterable[tuple[str, Trace]]:
        yield from SectionTraces(self._section, self._feeds, 1, self.time).traces()
        yield from self._engine.motion.traces()
        looks, position = settled(self._looks), self._engine.trace("train/position").si
        states = [(0.0, ()), *((time, now.trains) for time, now in self._section.states)]
        for name, hand in (("train", self._engine), ("train ahead", self._other)):
            on = [(time, hand in trains) for time, trains in states]
            yield f"{name}/presence", Trace.of_states(on, ("off the section", "on the section"))
        yield "train ahead/position", self._other.trace("train/position")

        @remembering
        def currents(times: Vector) -> Vector:
            places = zip(times.tolist(), position.sample(times).tolist(), strict=True)
            seen = ((at(looks, time), where) for time, where in places)
            return np.array([self._rails.currents(a, x) if a else (0j, 0j) for a, x in seen])

        def times() -> Vector:
            jumps = [max(time - gap, 0.0) for time, _ in looks for gap in (0.0, INSTANT)]
            return np.union1d(self._engine.motion.times(), jumps)

        def reading(column: int, read: Callable[..., Vector], unit: str) -> Trace:
            return Trace.of(lambda when: read(currents(when)[:, column]), times, unit)

        for column, name in enumerate(("axle", "loop")):
            yield f"{name} circuit/current", reading(column, np.abs, "A")
            yield f"{name} circuit/phase", reading(column, feeds.phase, "deg")
        to_feed = Trace.combine(lambda where: self._length - where, [position], "ft")
        yield "axle circuit/distance to feed", to_feed

    def _breaks(self) -> list[tuple[float, float]]:
        """When (s) and where (m) each rail broke."""
        first = {x: time for time, now in reversed(self._section.states) for x in now.breaks}
        return [(time, where) for where, time in first.items()]

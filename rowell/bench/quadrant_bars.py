"""The upper-quadrant bars on the bench."""

from collections.abc import Callable, Mapping
from functools import partial

from railway import InputError, Machine, Plate, Trace, Traces, show
from railway.bench.law import Law
from railway.circuits.explain import listed
from railway.core.aspects import ASPECTS
from railway.core.errors import quoted
from railway.core.timeline import Timeline
from railway.core.trace import Named
from railway.core.units import INCH, quantity
from rowell.bench import bar_laws
from rowell.drawings import quadrant as drawing
from rowell.drawings.channels import MachineChannels
from rowell.drawings.hand import BenchPlate
from rowell.machines import Faults, loads, quadrant
from rowell.machines.travel import Travel
from rowell.names import OUT_IN
from rowell.parameters import PARAMETERS
from rowell.wayside.quadrant_traces import QuadrantTraces

WAY = "west"


class QuadrantBars(Machine):
    """Rowell's upper-quadrant bars.

    They add two strokes, to give one board three positions. Bar 1, from the home signal's
    mechanism, lifts bar 3 and the board to caution. Bar 2, from the distant's, then catches bar 3
    with dog 8 and carries it to clear. Whichever falls first leaves the board at caution. The parts
    and bar 2's travel are Morgan's (Plate 11). Bar 1's stroke and all the loads are our guesses.

    These are a west-bound signal's. A hand takes the place of the lazy levers, so it can `lift` and
    `lower` the bars in any order, and by any amount.

    >>> import rowell
    >>> bars = rowell.QuadrantBars()
    >>> bars.lift(1)
    >>> bars.angle, bars.resting_on
    (45.0, ['shoulder 15'])
    >>> bars.lift(2)
    >>> bars.angle, bars.resting_on
    (90.0, ['dog 8'])
    >>> round(bars.traces["west dog 8/load"].last)  # lb
    43
    """

    _PARAMETERS = PARAMETERS
    _KEYS = ("quadrant_*", "board_pull", "board_moving_weight", "shaft_time")
    _SCOPE = ("* bar ?/lift", "* board/angle", "* shoulder*/load", "* dog 8/load")

    def _set_up(self) -> None:
        self._states = Timeline((0.0, quadrant.at_rest(self._settings, WAY)))
        self._levers = [Timeline((0.0, Travel(0.0, 0.0))) for _ in range(2)]
        self._broken: Timeline[Faults] = Timeline((0.0, frozenset()))
        parts = {part: (how,) for part, how in quadrant.PARTS.items() if part.startswith(WAY)}
        self._faults.add(parts, self._break)

    def _break(self, part: str, fault: str) -> None:
        self._broken.add(self.time, self._broken.values[-1] | {part})
        self._follow()

    @property
    def _bars(self) -> quadrant.Quadrant:
        return self._states.values[-1]

    def lift(self, bar: int, to: str | float | None = None) -> None:
        """Raise `bar` 1 or 2 through its whole stroke, or `to` a height (in) above its lowest."""
        self._move(bar, to, rising=True)

    def lower(self, bar: int, to: str | float | None = None) -> None:
        """Let `bar` 1 or 2 right down, or `to` a height (in) above its lowest."""
        self._move(bar, to, rising=False)

    def _move(self, bar: int, to: str | float | None, rising: bool) -> None:
        if isinstance(bar, bool) or bar not in (1, 2):
            raise InputError(f"bar: {quoted(bar)} is not 1 or 2. Only these two can move bar 3.")
        s, lever = self._settings, self._levers[int(bar) - 1]
        stroke, start = (
            s["quadrant_stroke"] + s["quadrant_lost_motion"] * (bar == 2),
            lever[-1][1].end,
        )
        low, high = (start, 1.0) if rising else (0.0, start)
        end = float(rising)
        if to is not None:
            height = quantity("to", to, "in", low * stroke / INCH, high * stroke / INCH)
            end = min(max(round(height / stroke, 12), low), high)
        self._say(
            f"Bar {bar} is {'lifted' if rising else 'lowered'} to {show(end * stroke, 'in')}."
        )
        lever.add(self.time, Travel(start, end, s["shaft_time"]))
        self._run(s["shaft_time"])
        self._follow()

    def _follow(self) -> None:
        """Bring the bars to where the levers are, and tell what came of it."""
        was, (home, distant) = self._bars, (lever[-1][1].end for lever in self._levers)
        faults = self._broken.values[-1]
        self._states.add(self.time, now := was.moved(home, distant, faults))
        if now.dog_8 > was.dog_8:
            self._say("Dog 8 has entered notch 9.")
        elif now.dog_8 < was.dog_8:
            self._say(f"Dog 8 is out of notch 9, because of {now.held_out_by(faults)}.")
        self._say(f"Now {self._state()}.")

    @property
    def angle(self) -> float:
        """Of the board, in degrees above the horizontal."""
        return self._bars.bar_3 * self._settings["quadrant_angle"]

    @property
    def aspect(self) -> str:
        """What the board shows: "stop", "caution" or "clear". Short of one, it is the one below."""
        return self._bars.aspect

    @property
    def resting_on(self) -> list[str]:
        """What bears bar 3, of "shoulder 15", "bar 2 shoulder" and "dog 8". At danger, nothing."""
        return list(loads.supports(self._bars))

    def _state(self) -> str:
        under = listed(self.resting_on)
        return f"the board is at {self.angle:.4g}°" + f", with bar 3 on {under}" * bool(under)

    def _traces(self) -> Named:
        bars = QuadrantTraces(
            self._settings, self._states[0][1], self._levers, lambda: self._broken
        )

        def course() -> list[tuple[float, quadrant.Quadrant]]:
            return [(time, bars.bars(time)) for time in bars.times.tolist()]

        yield from bars
        yield f"{WAY} dog 8/position", Trace.of_states(course, OUT_IN, lambda now: now.dog_8)
        yield f"{WAY} signal/aspect", Trace.of_states(course, ASPECTS, lambda now: now.aspect)

    def _draw(self, traces: Traces, duration: float) -> Plate:
        plate = BenchPlate(self._title(), drawing.HEIGHT, duration, traces)
        fitted = self._settings.with_overrides({"boards": "upper-quadrant"})
        channels = MachineChannels(plate, traces, fitted)
        plate.add(drawing.draw(channels, WAY, 6, 6), drawing.signal(channels, WAY, 732, 6))
        return plate

    def _laws(self) -> Mapping[str, Callable[[], Law]]:
        return {name: partial(make, self._settings) for name, make in bar_laws.QUADRANT.items()}

"""The track instrument, with what raises and lowers it."""

from collections.abc import Callable, Iterable, Mapping
from math import radians

import numpy as np

from railway import Forbidden, Machine, Plate, Trace, Traces, show
from railway.bench.law import Axis, Law
from railway.core.errors import unknown
from railway.core.units import INCH, MPH, quantity
from rowell import captions
from rowell.drawings.trip_bench import instrument_plate
from rowell.experiments.bars import Bars
from rowell.machines import cocking, instrument, power
from rowell.machines.engine import tripping_height
from rowell.parameters import PARAMETERS
from rowell.wayside.power_machine import SignalMachine

PAUSE = 0.25  # s before each move
PRESS = 1.0  # s for which a load is left on
_SIGNALS = frozenset({"home", "distant"})
# How the names of its own traces begin. The rest are the power machine's.
_OWN = (
    "L", "shoe/", "centre sprockets/", "magnet ", "lever ", "collar 7/", "shaft 4/", "spring 9/",
    "home shaft/", "west signal/", "west home board/", "west distant board/", "west board/",
    "west bar 3/",
)  # fmt: skip


class TrackInstrument(Machine):
    """The track instrument: two sprung bars beside the rail, which a crank raises to trip a train.

    There are two, L and L', of which one rises as the other falls. With `instruments="single"`
    there is only L', which a spring fires down. Morgan gives the linkage, the slope of 1 in 30 and
    the 300 lb that presses the bars down. Every height, weight and time is ours. The signal's
    springs are kept wound.

    >>> pair = TrackInstrument()
    >>> pair.clear()
    >>> pair.heights
    {'L': 0.0, "L'": 3.0}
    >>> round(pair.scrape("100 mph"), 2)
    2.02
    >>> one = TrackInstrument(instruments="single")
    >>> one.clear()
    >>> one.fire()
    >>> one.heights
    {"L'": 0.0}
    """

    _PARAMETERS = PARAMETERS
    _KEYS = (
        "instruments", "*_sprocket_angle", "instrument_rise", "instrument_slope",
        "instrument_bar_length", "instrument_moving_weight", "depressing_force", "scraper_*",
        "counterweight_*", "spring_9_*", "oil_time", "latch_leverage", "latch_magnet_pull",
        "shaft_time", "lock_wheel_time", "locking_plate_*", "unlocking_share", "boards",
    )  # fmt: skip
    _SCOPE = ("* crank/angle", "* bars/height")

    def _set_up(self) -> None:
        s = self._settings
        self._machine = machine = SignalMachine(0.0, s, self._clock, power.at_rest(s))
        self._single = machine.state.cocking is not None
        self._magnets: frozenset[str] = frozenset()
        self._bars = {name: Bars(s, machine.history, name) for name in machine.state.instruments}
        self._told: set[captions.Remark] = set()
        self._speed = 60 * MPH  # of the last scraper, for its formula
        parts = instrument.parts(tuple(self._bars)) | (cocking.PARTS if self._single else {})
        catalogue = {part: (how,) for part, how in parts.items()}
        self._faults.add(catalogue, lambda part, _: machine.fail(part))

    def _run(self, lasts: float) -> None:
        super()._run(lasts)
        traces = Traces(self._machine.traces, self.time)
        said = captions.remarks(traces, "signals", "instruments")
        self._remarks += [remark for remark in said if remark not in self._told]
        self._told.update(said)

    def _settle(self) -> None:
        """Until the last stroke has ended. One that ends may set off another."""
        travels = self._machine.history.travels.values()
        while (end := max(t.times[-1] + t.values[-1].lasts for t in travels)) > self.time:
            self._clock.run(end)
        self._run(0.0)

    def _energise(self, magnets: frozenset[str], words: str) -> None:
        self._run(PAUSE)
        self._say(words)
        self._magnets = magnets
        self._machine.rewind()
        self._machine.energise(magnets)
        self._settle()

    def clear(self) -> None:
        """Clear the signals. That reverses two instruments, and cocks a single one's machine."""
        latches = {"24", "32"} if self._single else set()
        held = ", with magnets 24 and 32 energised" * self._single
        self._energise(_SIGNALS | latches, f"The signals are cleared{held}.")

    def restore(self) -> None:
        """Put the signals to danger. That reverses two instruments, and draws back arm 3 of one."""
        self._energise(self._magnets - _SIGNALS, "The signals are put to danger.")

    def fire(self) -> None:
        """De-energise magnet 24, so that spring 9 throws a single instrument down."""
        if self._cocking("fire").collar != 2:
            raise Forbidden("spring 9", "it is not compressed. Clearing the signals cocks it.")
        self._energise(self._magnets - {"24"}, "Magnet 24 is de-energised.")

    def release(self) -> None:
        """De-energise magnet 32, so that the counterweight can raise a single instrument."""
        if self._cocking("release").collar == 2 and "home" in self._magnets:
            raise Forbidden("arm 3", "it holds collar 7 in. Restore the signals first.")
        self._energise(self._magnets - {"32"}, "Magnet 32 is de-energised.")

    def _cocking(self, verb: str) -> cocking.Cocking:
        if (state := self._machine.state.cocking) is None:
            raise Forbidden(
                "shaft",
                f"instruments in duplicate have nothing to {verb}. Use clear() and restore(), or "
                'make one with instruments="single".',
            )
        return state

    def _named(self, name: str | None) -> str:
        if name is None:
            return max(self._bars, key=self._machine.height)
        if not isinstance(name, str) or name not in self._bars:
            raise unknown("instrument", name, self._bars)
        return name

    def press(self, force: str | float, name: str | None = None) -> float:
        """Bear on a crest with `force` (lbf) for a second. Returns its height (in) under that load.

        `name` is "L" or "L'", or else the higher one is meant.
        """
        load, name = quantity("force", force, "lbf", 0, 100_000), self._named(name)
        self._run(PAUSE)
        self._bars[name].press(self.time, PRESS, load)
        self._run(PRESS / 2)
        height = self._bars[name].height(self.time)
        self._say(f"Under {show(load, 'lbf')}, {name} stands {show(height, 'in', 2)} high.")
        self._run(PRESS / 2 + PAUSE)
        return _inches(height)

    def scrape(self, speed: str | float, name: str | None = None) -> float:
        """Run an engine's scraper over a crest at `speed` (mph). Its wheels shake the machine.

        Returns the crest's height (in) as the plates behind come to it. `name` is as for `press`.
        """
        rate, name = quantity("speed", speed, "mph", 1, 300), self._named(name)
        s, bars, self._speed = self._settings, self._bars[name], rate
        self._run(PAUSE)
        self._machine.wheel()
        end = bars.scrape(self.time, rate)
        self._run((bars.reach + s["scraper_lead"]) / rate)
        height = bars.height(self.time)
        verdict = "high enough" if height >= tripping_height(s) else "too low"
        self._say(
            f"Behind a scraper at {show(rate, 'mph')}, the plates find {name} "
            f"{show(height, 'in', 2)} high: {verdict} to trip."
        )
        self._run(max(end - self.time, 0.0) + PAUSE)
        self._settle()
        return _inches(height)

    @property
    def heights(self) -> dict[str, float]:
        """The height (in) of each instrument's crest, by its name."""
        return {name: _inches(self._machine.height(name)) for name in self._bars}

    def _traces(self) -> Iterable[tuple[str, Trace]]:
        yield from (each for each in self._machine.traces() if each[0].startswith(_OWN))
        for bars in self._bars.values():
            yield from bars.traces()

    def _state(self) -> str:
        return " and ".join(f"{name} {high:.2f} in high" for name, high in self.heights.items())

    def _draw(self, traces: Traces, duration: float) -> Plate:
        return instrument_plate(self._settings, traces, duration)

    def _laws(self) -> Mapping[str, Callable[[], Law]]:
        return {"fall": self._fall, "rebound": self._rebound}

    def _twin(self) -> "TrackInstrument":
        """A sound one of the same sizes, standing raised."""
        return TrackInstrument(**self._settings.overrides)

    def _fall(self) -> Law:
        from rowell.derivations import fall

        s, twin = self._settings, self._twin()
        values = {"H": s["instrument_rise"], "theta": radians(s["outer_sprocket_angle"])}
        twin.clear()
        if self._single:
            twin.fire()
            values |= {"A": cocking.overtravel(s), "tau": s["oil_time"]}
        else:
            values |= {"T": s["shaft_time"]}
        name = next(iter(self._bars))
        began, travel = twin._machine.history.travels[f"{name} crank"][-1]
        times = np.linspace(0, travel.lasts, 15)
        heights = twin.traces[f"{name}/height"].si.sample(began + times)
        axes = Axis("Since it set off", "s", times), Axis("Crest", "in", heights)
        return Law("The instrument's fall", fall(self._single), "t", values, *axes)

    def _rebound(self) -> Law:
        """At the speed of the last scraper, or else 60 mph, until it is nearly off the far bar."""
        from rowell.derivations import sprung_back

        s, twin, speed = self._settings, self._twin(), self._speed
        name, bar = twin._named(None), s["instrument_bar_length"]
        twin.scrape(speed / MPH)
        times = np.linspace(0, 0.95 * bar / speed, 30)
        crossed = PAUSE + twin._bars[name].reach / speed
        heights = twin.traces[f"{name} bars/height"].si.sample(crossed + times)
        values = {"H": s["instrument_rise"], "h_s": s["scraper_height"], "a": bar, "v": speed}
        values["alpha"] = instrument.rising(s)
        axes = Axis("Since the scraper crossed the crest", "s", times), Axis("Crest", "in", heights)
        return Law(f"The rebound at {show(speed, 'mph')}", sprung_back(), "t", values, *axes)


def _inches(height: float) -> float:
    return round(height / INCH, 9) + 0.0

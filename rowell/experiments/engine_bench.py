"""The engine machine on a bench, with a pipe of its own in place of the train's."""

from railway import Settings, Trace, Traces
from railway.core.clock import Clock
from railway.core.errors import unknown
from railway.core.trace import Named, Points
from rowell import captions
from rowell.machines import engine
from rowell.onboard.mechanism import EngineMechanism


class PipedMachine:
    """A `machine` on a pipe that is fed to `charged` (Pa) whenever the valve can hold that.

    The pipe falls at the service rate, as a train's does, and rises at the charging rate.
    """

    def __init__(self, s: Settings, clock: Clock, charged: float) -> None:
        self._s, self._clock, self._charged = s, clock, charged
        self._corners = [(0.0, charged), (0.0, charged)]  # the last is where it is bound for
        self.machine = EngineMechanism(s, clock, charged, lambda _: self._vent())
        self._vent()

    @property
    def pressure(self) -> float:
        """In the pipe now (Pa)."""
        (start, was), (end, to) = self._corners[-2:]
        now = self._clock.now
        return to if now >= end else was + (to - was) * (now - start) / (end - start)

    def _vent(self) -> None:
        now, was = self._clock.now, self.pressure
        to = min(self.machine.holds, was) if self.machine.valve_open else self._charged
        rate = self._s["service_rate" if to < was else "charging_rate"]
        if self._corners[-1][0] > now:
            self._corners.pop()
        self._corners += [(now, was), (now + abs(to - was) / rate, to)]

    def _points(self) -> Points:
        times, pressures = zip(*self._corners, strict=True)
        return times, pressures

    def traces(self) -> Named:
        """Each "part/quantity" and its trace."""
        pipe = Trace.through(self._points, "psi")
        yield "engine/pipe", pipe
        yield from self.machine.traces(pipe)


class EngineBench:
    """The moves of `by_hand`, each between two of `pause` (s), on a pipe fed to `charged` (Pa).

    Instruments are drawn under the machine at `speed` (m/s).
    """

    MOVES = ("Lowered instrument", "Raised instrument", "Strike the plunger", "Relock")

    def __init__(self, s: Settings, speed: float, pause: float, charged: float) -> None:
        self._s, self._speed, self._pause, self._clock = s, speed, pause, Clock()
        self._piped = PipedMachine(s, self._clock, charged)
        self.remarks: list[captions.Remark] = []

    @property
    def now(self) -> float:
        """The time (s)."""
        return self._clock.now

    def fail(self, part: str) -> None:
        if part not in engine.PARTS:
            raise unknown("part", part, engine.PARTS)
        self._piped.machine.fail(part)
        self._say(f"A fault: {part} {engine.PARTS[part]}.")

    def do(self, move: str) -> None:
        s, machine, told = self._s, self._piped.machine, []
        self._clock.run(self.now + self._pause)
        if move == "Relock":
            machine.hold_lever(True)
            self._clock.run(self.now + s["hand_lever_time"])
            machine.relock(s["hand_pull"])
            machine.hold_lever(False)
            self._say("The engineman bears on the hand lever.")
        elif move == "Strike the plunger":
            machine.strike_plunger(s["blow_force"])
            self._say("Something strikes the plunger plate, but not the locking plate.")
        else:
            offered = s["instrument_rise"] * (move == "Raised instrument")
            machine.meet("L", 0.0, offered, self._speed, lambda _, words: told.append(words))
            self._say(f"The instrument {told[0]}")
        self._clock.run(self.now + self._pause)

    def _say(self, words: str) -> None:
        self.remarks.append((self.now, f"{words} {captions.valve(self.traces)}"))

    @property
    def traces(self) -> Traces:
        """Of all that has been done so far."""
        return Traces(self._piped.traces, self.now)

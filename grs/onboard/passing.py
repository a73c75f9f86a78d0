"""An inductor that is drawn past a receiver by hand, at a steady speed."""

import math

from grs.names import INDUCTOR
from grs.onboard.receiver import BENEATH, InductorSweep, peak_permeance
from grs.wayside.inductors import plate_ohms, reach
from railway import Settings, Trace, TransientCircuit
from railway.core.errors import unknown
from railway.core.trace import Named, Points


def named_inductor(name: object, s: Settings) -> tuple[str, float]:
    """The kind, and the ohms round the coil, of one that is open, closed or a plate."""
    closed = s["inductor_resistance"] + s["cable_resistance"]
    known = {"open": ("wound", math.inf), "closed": ("wound", closed)}
    known["plate"] = "plate", plate_ohms(s)
    if not isinstance(name, str) or name not in known:
        raise unknown("inductor", name, known)
    return known[name]


class Passing:
    """Couples a circuit to one inductor after another, as a train's receiver does."""

    def __init__(self, circuit: TransientCircuit, s: Settings) -> None:
        self._circuit, self._clock = circuit, circuit.clock
        self._peak, self.reach = peak_permeance(s), reach(s)
        self._beneath = [(0.0, "none")]
        self._closed = [(0.0, False)]
        self._spans: list[tuple[float, float]] = []

    def draw_past(self, kind: str, ohms: float, speed: float) -> None:
        """Run the clock until one with `ohms` round its coil has gone by at `speed` (m/s)."""
        circuit, clock, lasts = self._circuit, self._clock, 2 * self.reach / speed
        self._beneath.append((clock.now, kind))
        self._closed.append((clock.now, ohms < math.inf))
        self._spans.append((clock.now, clock.now + lasts))
        circuit.set_ohms(INDUCTOR, ohms)
        circuit.sweep(InductorSweep((-self.reach, speed), lasts, self._peak, self.reach))
        clock.run(clock.now + lasts)
        self._beneath.append((clock.now, "none"))
        circuit.sweep(None)
        circuit.set_ohms(INDUCTOR, math.inf)

    def met_within(self, seconds: float) -> str | None:
        """The kind of inductor that is beneath, or was so lately."""
        lately = self._spans and self._clock.now - self._spans[-1][1] <= seconds
        return next(k for _, k in reversed(self._beneath) if k != "none") if lately else None

    def traces(self) -> Named:
        yield "receiver/inductor", Trace.of_states(self._beneath, BENEATH)
        yield "receiver/offset", Trace.through(self._offsets, "in")
        yield f"{INDUCTOR}/loop", Trace.of_states(self._closed, ("open", "closed"))

    def _offsets(self) -> Points:
        """From the centre of the last inductor. It is just out of reach before and after."""
        points = [(0.0, -self.reach)]
        for start, end in self._spans:
            points += [(start, points[-1][1]), (start, -self.reach), (end, self.reach)]
        times, offsets = zip(
            *points, (max(self._clock.now, points[-1][0]), points[-1][1]), strict=True
        )
        return times, offsets

"""The engine machine on a clock. A train and the bench both hold one."""

from collections.abc import Callable

from railway import FaultBoard, Settings, Trace
from railway.core.clock import Clock
from railway.core.faults import Parts
from railway.core.trace import Named
from rowell import captions
from rowell.machines import engine, instrument
from rowell.machines.engine import Linkage, Loads
from rowell.onboard.traces import CREEP, Encounter, EngineHistory, Push, engine_traces

BLOW = 0.05  # s: how long a blow is shown for. Nothing depends on it
_CATALOGUE = Parts({part: (how,) for part, how in engine.PARTS.items()}, [engine.FOOT])


class EngineMechanism:
    """On a pipe that is fed to `charged` (Pa). `on_change` is told the cause of each change.

    `linkage` is its present state, and `holds` the most pressure (Pa) that its valve keeps in.
    """

    def __init__(
        self, s: Settings, clock: Clock, charged: float, on_change: Callable[[str], None]
    ) -> None:
        self._s, self._clock, self._charged, self._on_change = s, clock, charged, on_change
        self.linkage = Linkage(s).settled(Loads(charged))
        self.holds = self.linkage.holds()
        self._history = EngineHistory([(0.0, self.linkage)], [], [(0.0, False)], [], [], [])

    @property
    def valve_open(self) -> bool:
        """Whether it cannot hold a charged pipe."""
        return self.holds < self._charged

    def offer_faults(self, board: FaultBoard) -> None:
        """Put every part that can fail on a fault board."""
        board.add(_CATALOGUE, lambda part, _: self.fail(part))

    def fail(self, part: str) -> None:
        """Break one of `engine.PARTS`."""
        self._become(self.linkage.broken(part, self._charged), f"{part} {engine.PARTS[part]}")

    def meet(
        self,
        name: str,
        place: float,
        offered: float,
        speed: float,
        tell: Callable[[float, str], None],
        backing: bool = False,
    ) -> None:
        """The plates cross a crest at `place` (m), which its crank holds at `offered` (m).

        `speed` is in m/s. Before the valve moves, `tell` gets the height that they find (m), and
        the rest of a sentence that names the instrument.
        """
        s, before = self._s, self.linkage
        lead = -s["scraper_lead"] if backing else s["scraper_lead"]
        height = instrument.ridden(s, offered, lead, abs(speed), before.faults)
        self._history.met.append(Encounter(self._clock.now, name, place, offered, height, speed))
        after = self._ridden(height, speed) if height > s["locking_plate_height"] else before
        tell(height, captions.crossing(offered, height, before, after))
        self._become(after, "raised track instrument")

    def _ridden(self, height: float, speed: float) -> Linkage:
        """A crest lifts the locking plate if it can, and otherwise bears on the plunger plate."""
        s, linkage, now = self._s, self.linkage, self._clock.now
        low, needed = s["locking_plate_height"], engine.tripping_height(s)
        lasts = s["instrument_bar_length"] * (1 - low / height) / max(abs(speed), CREEP)
        if linkage.lifts():
            self._history.lifts.append(
                Push(now - lasts, now, now + lasts, min(height, needed) - low)
            )
            thrown = linkage._replace(dogs_in=linkage.dogs_in and height < needed)
            return thrown.settled(Loads(self._charged))
        shielded = linkage.carries("locking plate", engine.FOOT)
        if shielded or height <= low + s["locking_plate_lead"]:
            return linkage
        return self._struck(s["depressing_force"], lasts)

    def _struck(self, force: float, lasts: float) -> Linkage:
        now, loads = self._clock.now, Loads(self._charged)
        self._history.blows.append(Push(now, now + lasts / 2, now + lasts, force))
        return self.linkage.settled(loads._replace(blow=force)).settled(loads)

    def strike_plunger(self, force: float) -> None:
        """Something hits the plunger plate with `force` (N), and misses the locking plate."""
        self._become(self._struck(force, BLOW), "a blow")

    def throw_dogs(self) -> None:
        """A hand lifts the locking plate."""
        self._become(self.linkage._replace(dogs_in=False).settled(Loads(self._charged)), "a hand")

    def hold_lever(self, held: bool) -> None:
        """A man takes the hand lever, or leaves it."""
        self._history.in_hand.append((self._clock.now, held))

    def relocked(self, pull: float) -> Linkage:
        """How a `pull` (N) on the hand lever would leave it."""
        return self.linkage.settled(Loads(self._charged, pull))

    def relock(self, pull: float) -> None:
        """End a stroke of the hand lever. He has pulled as hard as need be, up to `pull` (N)."""
        now, linkage = self._clock.now, self.linkage
        if not linkage.dogs_in and linkage.carries("hand lever"):
            took = max((time for time, held in self._history.in_hand if held), default=0.0)
            start = max(now - self._s["hand_lever_time"], took)
            self._history.pulls.append(Push(start, now, now, min(pull, linkage.relocking_pull())))
        self._become(self.relocked(pull), "")

    def _become(self, linkage: Linkage, cause: str) -> None:
        if linkage != self.linkage:
            self.linkage, self.holds = linkage, linkage.holds()
            self._history.states.append((self._clock.now, linkage))
            self._on_change(cause)

    def traces(self, pipe: Trace) -> Named:
        """Each "part/quantity" and its trace, given that of the `pipe`."""
        return engine_traces(self._history, pipe, self._charged)

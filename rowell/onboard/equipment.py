"""The engine machine on a train. It knows only the height of what passes beneath it."""

from collections.abc import Sequence

from railway import Crossing, Onboard, Timer, Trace, Train, Wayside, show
from railway.core.trace import Named
from rowell import captions
from rowell.machines import engine, instrument
from rowell.machines.engine import EngineMachineState
from rowell.onboard.traces import Encounter, engine_traces
from rowell.wayside.power_machine import Crest

DEVICE = "engine machine"


class RowellOnboard(Onboard):
    """`crests` are those that lie in its plates' path, in order along the line.

    The plates are `setback` (m) behind the pilot. Each plan adds what the train's wheels do.
    """

    def __init__(self, train: Train, wayside: Wayside, crests: Sequence[Crest]) -> None:
        super().__init__(train, wayside)
        self._crests = crests
        self.setback = engine.setback(train.settings, train.consist)
        self.machine = EngineMachineState()
        self._states = [(0.0, self.machine)]
        self._met: list[Encounter] = []
        self._lever = [(0.0, False)]
        self._relocking = Timer(train.clock)
        self._took_lever: tuple[float, float] | None = None  # the time, and the train's place
        train.faults.add({part: (how,) for part, how in engine.PARTS.items()}, self._fail)

    def start(self) -> None:
        train = self.train
        places = [crest.position for crest in self._crests]
        Crossing(train.motion, places, -self.setback * train.spec.heading, self._crosses)

    def _crosses(self, number: int, sense: int) -> None:
        train, s, crest = self.train, self.train.settings, self._crests[number]
        offered, now = crest.machine.height(crest.name), train.clock.now
        lead = s["scraper_lead"] * sense * train.spec.heading  # it trails when the train backs
        met = instrument.ridden(s, offered, lead, abs(train.speed), self.machine.faults)
        self._met.append(Encounter(now, crest.name, crest.position, offered, met, train.speed))
        struck = self.machine.struck(s, met)
        told = captions.crossing(s, offered, met, self.machine)
        train.note("instrument", f"{crest.name} at {show(met, 'in', 2)}", f"{crest.name} {told}")
        self._become(struck, "raised track instrument")

    def strike_plunger(self) -> None:
        """Something on the track hits the plunger plate, and not the locking plate."""
        s = self.train.settings
        self.train.note("struck", "plunger plate", "Something strikes the plunger plate alone.")
        self._become(self.machine.struck(s, s["instrument_rise"], both_plates=False), "a blow")

    def take_lever(self, hold: float) -> None:
        """Lock the valve again. It takes `relock_time`, or `hold` (s) if that is longer."""
        train = self.train
        if train.motion.segment.sense:
            train.note("lever", "out of reach", "No one can reach the hand lever on the move.")
        elif self._took_lever is None:
            train.note("lever", "relocking", "The engineman climbs down to the hand lever.")
            self._took_lever = (train.clock.now, train.motion.position)
            self._lever.append((train.clock.now, True))
            self._relocking.after(max(train.settings["relock_time"], hold), self._lock)

    def let_go_lever(self) -> None:
        """Hold it no longer than the work takes."""
        if self._took_lever:
            self._relocking.at(self._took_lever[0] + self.train.settings["relock_time"], self._lock)

    def _lock(self) -> None:
        took, self._took_lever = self._took_lever, None
        self._lever.append((self.train.clock.now, False))
        if took and self.train.motion.position != took[1]:
            self.train.note("lever", "out of reach", "The train has moved off from the engineman.")
            return
        self._become(self.machine.relocked(), "")
        if self.machine.valve_open:
            self.train.note("lever", "will not lock", "The valve will not lock shut.")

    def _fail(self, part: str, how: str) -> None:
        self._become(self.machine.broken(part), f"{part} {how}")

    def _become(self, machine: EngineMachineState, cause: str) -> None:
        if machine == self.machine:
            return
        train, self.machine = self.train, machine
        self._states.append((train.clock.now, machine))
        balance = machine.balance(train.settings)
        reduction = train.consist.pipe_pressure - balance
        if machine.valve_open and DEVICE in train.held_by:
            train.brake.open_vent(DEVICE, reduction)
        elif machine.valve_open and reduction > 0:
            caption = f"The poppet valve opens, and vents the pipe to {show(balance, 'psi', 0)}."
            train.apply_brakes(DEVICE, reduction, cause, caption)
        elif DEVICE in train.held_by:
            train.permit_release(DEVICE, "valve locked", "The valve is shut and locked again.")

    def traces(self) -> Named:
        yield from engine_traces(self.train.settings, self._states, self._met)
        yield "hand lever/position", Trace.of_states(self._lever, ("idle", "in hand"))

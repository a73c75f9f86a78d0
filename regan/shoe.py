"""The two shoes: stems that ride up a ramp, and work contacts and an air port as they go."""

from collections.abc import Sequence
from typing import NamedTuple

from railway.circuits.live import Circuit
from railway.core.clock import Callback
from railway.core.errors import InputError
from railway.core.parameters import Settings
from railway.train.motion.crossings import Crossing
from railway.train.train import Train
from regan import head
from regan.circuit import FACE, SIDES, source_ohms
from regan.ramps import Ramp, Site, polarity

_LIFTS = ("ramp_contact_lift", "battery_contact_lift", "port_lift")
_LEVERS = {"rising": "ramp_contact_lift", "up": "battery_contact_lift", "full": "full_lift"}


class Stem(NamedTuple):
    """Air presses it down onto its `seat` (m): the pin, or wherever it has stuck."""

    seat: float = 0.0
    pinned: bool = False
    stuck: bool = False
    broken: bool = False


def steps(s: Settings) -> list[float]:
    """The lifts (m) at which something happens, from the first touch up."""
    if not max(s[name] for name in _LIFTS) < s["ramp_lift"] < s["full_lift"]:
        raise InputError(
            f"equipment: ramp_lift: make it more than {', '.join(_LIFTS)}, and less than full_lift."
        )
    return sorted({0.0, *(s[name] for name in _LIFTS)})


class Shoes:
    """The ramps lie on the right of the track, so they meet whichever shoe is on that side."""

    def __init__(self, train: Train, circuit: Circuit, ramps: Sequence[Ramp]) -> None:
        self._train, self._circuit, self.ramps = train, circuit, ramps
        self._s = s = train.settings
        forward = s.choice("facing") == "forward"
        self.side = SIDES[forward != (train.spec.heading > 0)]
        self.setback = s["shoe_setback" if forward else "shoe_setback_backward"]
        self.stems = dict.fromkeys(SIDES, Stem())
        self.history = [(0.0, Stem())]
        self.passages: list[tuple[float, Site | None]] = [(0.0, None)]
        self.ramp: Ramp | None = None  # the one that the shoe is over
        self.on_air: Callback = lambda: None  # told when the port or a leak opens or shuts
        self.on_off: Callback = lambda: None
        self.port_open = False
        self.leaking = False  # each stem is drilled from end to end, so a broken one lets air out
        self._steps = steps(s)
        self._port, self._volts = (s["port_lift"], s["full_lift"]), s["ramp_battery"]
        self._levers = {
            side: [(f"{side} {lever}", s[lift]) for lever, lift in _LEVERS.items()]
            for side in SIDES
        }
        self._ohms = dict(source_ohms(None, self._volts)) | {FACE: s["face_resistance"]}
        self._ridden = 0.0
        self._heights = dict.fromkeys(SIDES, 0.0)
        self._air, self._ways_out = True, (False, False)
        self._touching: Ramp | None = None
        train.faults.add({f"{side} shoe": ("broken", "stuck") for side in SIDES}, self._damage)

    @property
    def offset(self) -> float:
        """Along the line (m), from the head end."""
        return -self.setback * self._train.spec.heading

    def start(self) -> None:
        runs = [lift / self._s["ramp_lift"] * self._s["ramp_incline"] for lift in self._steps]
        marks: list[float] = []
        for site in (ramp.site for ramp in self.ramps):
            marks += [site.start + run for run in runs] + [site.end - run for run in runs[::-1]]
        self._crossing = Crossing(self._train.motion, marks, self.offset, lambda *_: self._ride())
        self._train.on_leave.append(self._leave)
        self._ride()

    def give_air(self, air: bool) -> None:
        if air != self._air:
            self._air = air
            self._move()

    def pin(self, pinned: bool) -> None:
        for side, stem in self.stems.items():
            if not stem.stuck:
                self._change(side, stem._replace(pinned=pinned, seat=pinned * self._s["full_lift"]))
        self._move()

    def _damage(self, part: str, fault: str) -> None:
        side = part.split()[0]
        stem = self.stems[side]
        stuck = stem._replace(stuck=True, seat=self._heights[side])
        self._change(side, stuck if fault == "stuck" else stem._replace(broken=True))
        self._move()

    def _change(self, side: str, stem: Stem) -> None:
        if side == self.side and stem != self.stems[side]:
            self.history.append((self._train.clock.now, stem))
        self.stems[side] = stem
        self.leaking |= stem.broken

    def _ride(self) -> None:
        number, step = divmod(self._crossing.passed, 2 * len(self._steps))
        self._ridden = self._steps[min(step, 2 * len(self._steps) - step) - 1] if step else 0.0
        was, self.ramp = self.ramp, self.ramps[number] if step else None
        if was is not self.ramp:
            if was:
                was.watchers.remove(self._stirs)
            if self.ramp:
                self.ramp.watchers.append(self._stirs)
        self._move((self.side,))
        if was and not self.ramp:
            self.on_off()

    def _leave(self) -> None:
        if self.ramp:
            self.ramp.watchers.remove(self._stirs)
        if self._touching and self._touching.signal:
            self._touching.signal.circuit.set(head.SHOE, False)

    def _met(self) -> Ramp | None:
        """The ramp that the shoe bears on. One that cannot rise is sheared off."""
        ramp, stem = self.ramp, self.stems[self.side]
        if not ramp or stem.broken:
            return None
        if ramp.out_of_line and ramp.out_of_line > self._s["shoe_reach"]:
            return None
        if stem.stuck and self._ridden > stem.seat:
            self._change(self.side, stem._replace(broken=True))
            self._train.note("shoe", "sheared", "The stem cannot rise, and the ramp shears it off.")
            return None
        return ramp if self._ridden >= stem.seat else None

    def _move(self, sides: Sequence[str] = SIDES) -> None:
        met = self._met()
        if met is not self._touching:
            self._touch(met)
        for side in sides:
            self._lift(side, self._ridden if met and side == self.side else 0.0)
        if (ways_out := (self.port_open, self.leaking)) != self._ways_out:
            self._ways_out = ways_out
            self.on_air()

    def _lift(self, side: str, ridden: float) -> None:
        stem = self.stems[side]
        if not self._air and ridden > stem.seat:  # nothing will press it down again
            self._change(side, stem._replace(seat=ridden))
        elif self._air and stem.seat and not (stem.pinned or stem.stuck):
            self._change(side, stem._replace(seat=0.0))
        was, height = self._heights[side], max(self.stems[side].seat, ridden)
        if height == was:
            return
        self._heights[side] = height
        opens, shuts = self._port
        if (opens <= height < shuts) != (opens <= was < shuts):
            self.port_open = any(opens <= each < shuts for each in self._heights.values())
        for lever, lift in self._levers[side]:
            if (height >= lift) != (was >= lift):
                self._circuit.set(lever, height >= lift)

    def _touch(self, ramp: Ramp | None) -> None:
        was, self._touching = self._touching, ramp
        self.passages.append((self._train.clock.now, ramp.site if ramp else None))
        if was and was.signal:
            was.signal.circuit.set(head.SHOE, False)
        if ramp:
            volts, _ = ramp.supply() or (0.0, 0.0)
            state = "iced" if ramp.iced else polarity(volts)
            caption = f"The {self.side} shoe rides up the {ramp.site.kind}, which is {state}."
            self._train.note("ramp", state, caption)
        self._collect()

    def _stirs(self) -> None:
        """Something has changed at the ramp that the shoe is over."""
        if self._met() is self._touching:
            self._collect()
        else:
            self._move()

    def _collect(self) -> None:
        """Join the two circuits: the ramp's supply to the engine's, and the load to the ramp's."""
        ramp = self._touching
        wanted = source_ohms(ramp.supply() if ramp else None, self._volts)
        for name, ohms in (*wanted, (FACE, ramp.face_ohms)) if ramp else wanted:
            if ohms != self._ohms[name]:
                self._ohms[name] = ohms
                self._circuit.set_ohms(name, ohms)
        if ramp and ramp.signal:
            ramp.signal.circuit.set(head.SHOE, not ramp.iced)

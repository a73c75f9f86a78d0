"""The equipment on a locomotive: shoes, selector, speed controller, valve and buttons."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from typing import TYPE_CHECKING

from railway.circuits.explain import listed
from railway.circuits.live import Circuit
from railway.circuits.netlist import Condition, Relay
from railway.circuits.solver import Solver
from railway.core.actions import ScheduledAction
from railway.crew.crew import Restriction
from railway.simulation.apparatus import Onboard
from railway.train.train import Train
from regan import captions, controller, ramps, valve
from regan import circuit as c
from regan.arrival import last_indication
from regan.buttons import ReleaseButton, StopRampButton
from regan.drill import Drill
from regan.ramps import Ramp, Site
from regan.shoe import Shoes, Stem

if TYPE_CHECKING:
    from regan.wayside import Installation


@dataclass(frozen=True)
class LocomotiveRecord:
    """Each tuple is a history of (time, state). `stem` is of the shoe that meets the ramps."""

    solver: Solver
    conditions: tuple[tuple[float, Condition], ...]
    side: str
    offset: float
    sites: tuple[Site, ...]
    passages: tuple[tuple[float, Site | None], ...]
    stem: tuple[tuple[float, Stem], ...]
    controller: tuple[tuple[float, controller.State], ...]
    limits: dict[str, float]
    openings: dict[str, float]  # the flyweights' spread at which each contact opens
    valve: tuple[tuple[float, valve.State], ...]
    release_button: tuple[tuple[float, bool], ...]


class Locomotive(Onboard):
    def __init__(self, train: Train, installation: "Installation") -> None:
        self._train, self._installation = train, installation
        self._circuit = circuit = Circuit(installation.solver, train.clock)
        self._shoes = Shoes(train, circuit, self._ramps())
        self._controller = controller.Controller(train, circuit)
        self._valve = valve.Valve(train)
        self._button = StopRampButton(train, circuit, self._shoes)
        self._release = ReleaseButton(train, circuit)
        self._drill: Drill | None = None
        self._lit = False
        train.faults.add(installation.solver.netlist.catalogue, circuit.fault)

    def _ramps(self) -> list[Ramp]:
        s, main = self._train.settings, self._installation.ramps
        if not (own := ramps.on_siding(self._installation.spec.line, s)):
            return main
        by_site = {ramp.site: ramp for ramp in main} | {site: Ramp(site, None, s) for site in own}
        return [by_site[site] for site in ramps.in_order(list(by_site))]

    def place(self) -> None:
        self._installation.shunt_overlaps(self._train)

    def start(self) -> None:
        train, circuit = self._train, self._circuit
        holds = train.settings.choice("selector_holds")
        if holds == "as-run":
            holds = last_indication(train, self._shoes, self._installation.overlaps)
        # It has run up at a lawful speed. The controller then finds what its speed really is.
        circuit.settle(c.HOLDING[holds] | {c.SWITCH, c.VALVE})
        circuit.on_move, circuit.on_chatter = self._armature_moves, self._chatters
        circuit.on_change = self._shoes.on_air = self._follow
        self._valve.on_change = lambda: self._shoes.give_air(self._valve.state.shoe_air)
        for contact in sorted(self._controller.opened()):
            circuit.set(contact, True)
        self._controller.start()
        self._shoes.start()
        self._follow()

    def obey(self, action: ScheduledAction) -> None:
        if action.do == "acknowledge":
            self._button.push(action.hold)
        elif action.do == "reset":
            self._release.push(action.hold)
        elif action.do in ("pin-shoe", "unpin-shoe"):
            self._pin(action.do == "pin-shoe")
        else:
            self._turn_cocks(action.do)

    def let_go(self, lever: str) -> None:
        (self._button if lever == "acknowledge" else self._release).let_go()

    def lamps(self) -> Mapping[str, bool]:
        return {"release light": self._lit}

    def _pin(self, pinned: bool) -> None:
        caption = f"The shoes' locking pins are {'put in, at full height' if pinned else 'drawn'}."
        self._train.note("shoe", "pinned" if pinned else "unpinned", caption)
        self._shoes.pin(pinned)

    def _turn_cocks(self, do: str) -> None:
        now = self._valve.state.cocks
        if do == "cut-in":
            cocks = valve.IN_SERVICE
        elif do == "cut-out":
            cocks = now - {1} | {2}
        else:
            cocks = now | {int(do[-1])} if do.startswith("open") else now - {int(do[-1])}
        cocks = self._valve.reachable(cocks)
        detail = f"open: {listed([str(number) for number in sorted(cocks)]) or 'none'}"
        kind = do if do.startswith("cut") else "cock"
        self._train.note(kind, detail, f"The sealed cocks are turned. Now {detail}.")
        self._valve.turn(cocks)

    def drill(self) -> None:
        last = c.indication(self._circuit.condition.up)
        self._drill = Drill(self._train, self._shoes, (self._button, self._release), last)

    def recover(self) -> None:
        if self._shoes.ramp:
            self._button.push()
        if self._lit:
            self._release.push()

    def ceiling(self) -> float:
        return self._drill.ceiling() if self._drill else super().ceiling()

    def restrictions(self) -> Iterable[Restriction]:
        return self._drill.restrictions() if self._drill else ()

    def _armature_moves(self, relay: Relay, up: bool) -> None:
        train, circuit, before = self._train, self._circuit, self._circuit.condition.up
        if relay.coil != c.SELECTOR:
            if not up and (relay.name == c.SWITCH or circuit.is_up(c.SWITCH)):
                self._valve.why = captions.cause(circuit)
            detail = f"{relay.name} {'picks up' if up else 'drops'}"
            train.note("relay", detail, captions.magnet(circuit, relay.name))
        elif (position := c.indication(before ^ {relay.name})) != c.indication(before):
            train.note("indication", position, captions.selector(circuit, relay.name))

    def _chatters(self, relays: list[str]) -> None:
        names = listed(relays)
        self._train.note("chatter", names, f"The circuit never settles: {names} will not rest.")

    def _follow(self) -> None:
        circuit, shoes = self._circuit, self._shoes
        self._valve.work(circuit.is_up(c.VALVE), shoes.port_open, shoes.leaking)
        if (lit := abs(circuit.amps(c.LIGHT)) > c.LIT) != self._lit:
            self._lit = lit
            caption = "The light shows: wire V is live again." if lit else "The light goes out."
            self._train.note("light", "on" if lit else "off", caption)
            if lit and self._drill:
                self._drill.sees_light()

    def record(self) -> LocomotiveRecord:
        shoes, circuit = self._shoes, self._circuit
        return LocomotiveRecord(
            circuit.solver,
            tuple(circuit.history) or ((0.0, circuit.condition),),
            shoes.side,
            shoes.offset,
            tuple(ramp.site for ramp in shoes.ramps),
            tuple(shoes.passages),
            tuple(shoes.history),
            tuple(self._controller.states),
            self._controller.limits,
            {name: opens for name, (_, opens) in self._controller.settings.items()},
            tuple(self._valve.states),
            tuple(self._release.history),
        )

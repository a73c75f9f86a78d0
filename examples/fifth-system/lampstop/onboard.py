"""The engine's equipment: a selenium cell, a stick relay and a brake valve."""

from collections.abc import Iterator

from lampstop.wayside import LampWayside
from railway import (
    Circuit,
    Coil,
    Contact,
    Crossing,
    Ladder,
    Netlist,
    Onboard,
    Relay,
    Resistor,
    Settings,
    Source,
    Trace,
    Train,
)


def ladder(s: Settings) -> Ladder:
    """The circuit, written once for both the solver and the drawing.

    The stick relay is fed by the cell or the button, through its own contact, or else by the reset.
    """
    cell = [Resistor("cell", ohms=s["cell_lit"])]
    button = [Contact("bridge", worked_by="button")]
    hold = Contact("hold", worked_by="stick")
    restoring = [Contact("restore", worked_by="reset")]
    return Ladder(
        Source("battery", ohms=0.5, volts=s["battery"]),
        [[[[cell, button], hold], restoring], Coil("stick", ohms=s["coil_resistance"])],
        [Contact("feed", worked_by="stick"), Coil("valve", ohms=s["coil_resistance"])],
    )


def netlist(s: Settings) -> Netlist:
    """The ladder, with an armature on each of its two coils."""
    pulls = s["pick_up"], s["drop_away"], s["armature_time"], s["armature_time"]
    return ladder(s).netlist(Relay(name, name, *pulls) for name in ("stick", "valve"))


class LampOnboard(Onboard):
    """The cell rides on the pilot, at the right, so a train that faces the other way misses it."""

    def __init__(self, train: Train, wayside: LampWayside) -> None:
        super().__init__(train, wayside)
        self._wayside, solver = wayside, wayside.engine_solver(netlist)
        self.edges = wayside.edges if train.spec.heading > 0 else []
        self.circuit = Circuit(solver, train.clock, up=("stick", "valve"))
        self._shade: int | None = None
        self._light = [(0.0, True)]
        train.faults.add(solver.netlist.catalogue, self.circuit.fault)

    def start(self) -> None:
        self.circuit.settle()
        self.circuit.on_move, self.circuit.on_change = self._armature_moves, self._work_valve
        self._edges = Crossing(self.train.motion, self.edges, 0.0, self._crosses)
        self.train.clock.at(self.train.clock.now, self._crosses)

    def _crosses(self, edge: int = 0, sense: int = 0) -> None:
        """It is in a shade whenever it has passed an odd number of edges."""
        if self._shade is not None:
            self._wayside.signals[self._shade].watchers.remove(self._expose)
        number, inside = divmod(self._edges.passed, 2)
        self._shade = number if inside else None
        if inside:
            self._wayside.signals[number].watchers.append(self._expose)
            state = "lit" if self._wayside.shines(number) else "dark"
            self.train.note("shade", state, f"The cell enters a shade that is {state}.")
        self._expose()
        self._work_valve()

    def _expose(self) -> None:
        lit = self._shade is None or self._wayside.shines(self._shade)
        self._light.append((self.train.clock.now, lit))
        self.circuit.set_ohms("cell", self.train.settings["cell_lit" if lit else "cell_dark"])

    def _armature_moves(self, relay: Relay, up: bool) -> None:
        detail = f"{relay.name} {'picks up' if up else 'drops'}"
        self.train.note("relay", detail, f"The {detail}.")

    def _work_valve(self) -> None:
        train, shut = self.train, self.circuit.is_up("valve")
        if not shut and not train.held_by:
            caption = "The valve opens, and makes a full service application."
            train.apply_brakes("valve", train.consist.full_service, "valve open", caption)
        elif shut and train.held_by:
            train.permit_release("valve", "valve shut", "The brakes can now be released.")

    def lamps(self) -> dict[str, bool]:
        return {"cell lit": self._light[-1][1], "stick up": self.circuit.is_up("stick")}

    def traces(self) -> Iterator[tuple[str, Trace]]:
        yield from self.circuit.traces()
        yield "cell/light", Trace.of_states(self._light, ("dark", "lit"))

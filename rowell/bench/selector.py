"""The selector on the bench."""

from collections.abc import Callable, Mapping
from functools import partial

from railway import Forbidden, Plate, Traces, show
from railway.bench.law import Law
from railway.circuits.explain import listed
from railway.core.errors import unknown
from rowell.bench import bar_laws
from rowell.bench.driven import Driven
from rowell.drawings import selector as drawing
from rowell.drawings import views
from rowell.drawings.channels import MachineChannels
from rowell.drawings.hand import BenchPlate
from rowell.machines import power, selector
from rowell.machines.selector import DIRECTIONS, PLATE_CLEARS, SHOE_DOGS, SIGNALS
from rowell.machines.unit import LIFT


class Selector(Driven):
    """Rowell's signal selector.

    Power bars rise and fall with the home and distant shafts. Each takes a signal bar with it only
    if a spring dog is in the notch, and two plates hold one direction's dogs out. A fifth unit, the
    shoe, works the track instruments. The parts are Morgan's (Plates 6 and 10). Every size, and so
    every load, is our guess.

    It starts set for the west, at danger. A power machine turns its shafts, and is kept wound.
    Work it with `select`, `clear` and `restore`.

    >>> import rowell
    >>> selector = rowell.Selector()
    >>> selector.clear("east home")
    Traceback (most recent call last):
    railway.bench.machine.Forbidden: the east dog plate forbids it: its lip holds those dogs out.
    >>> selector.select("east")
    >>> selector.clear("east home")
    >>> selector.aspects
    {'west': 'stop', 'east': 'caution'}
    >>> round(selector.traces["east home dogs/load"].max)  # lb
    57
    """

    _KEYS = (
        "selector_stroke", "selector_dog_play", "board_pull", "board_moving_weight", "shoe_drag",
        "shoe_counterweight", "shaft_time", "lock_wheel_time", "counterweight_time",
        "two_board_angle", "*_cylinder_pull", "*_shaft_load",
    )  # fmt: skip
    _PARTS = (
        "* dogs", "* dog plate", "* bar", "* rod", "* board", "* signal", "shoe", "interlock",
        "home shaft", "distant shaft", "selector shaft", "L* crank", "L* connection",
        "L* counterweight",
    )  # fmt: skip
    _TOPICS = ("dogs", "signals", "instruments")
    _SCOPE = ("* home bar/stroke", "shoe/stroke", "* dogs/load", "* home dogs/position")

    def select(self, direction: str) -> None:
        """Shift the dog plates, so that the dogs of the "west" or the "east" are free."""
        if direction not in DIRECTIONS:
            raise unknown("direction", direction, DIRECTIONS)
        self._say(f"The selector shaft is let go, to set it for the {direction}.")
        self._move("selector", self._magnets.difference(DIRECTIONS) | {direction})

    def clear(self, signal: str) -> None:
        """Send a power bar to clear "west home", "west distant", "east home" or "east distant"."""
        unit, state = self._unit_of(signal), self._machine.state
        if state.unit(unit).shaft and not state.selector.bar(signal):
            why = "it has made its stroke without these dogs. Restore it first."
            raise Forbidden(f"{unit} power bar", why)
        if not state.unit(unit).wheel and "interlock" in power.bolts(state, unit):
            raise Forbidden("interlock", "the distant can clear only after the home.")
        self._say(f"The {unit} shaft is let go, to clear the {signal}.")
        self._move(unit, self._magnets | {unit})

    def restore(self, signal: str) -> None:
        """Bring back the power bar of a signal, named as for `clear`."""
        unit = self._unit_of(signal)
        self._say(f"The {unit} shaft is let go, to restore the {signal}.")
        self._move(unit, self._magnets - {unit})

    def _unit_of(self, signal: str) -> str:
        """That which works a signal, if the plates let it."""
        if signal not in SIGNALS:
            raise unknown("signal", signal, SIGNALS)
        (way, unit), state = signal.split(), self._machine.state
        if selector.on_lip(way, LIFT[state.unit("selector").shaft], state.faults):
            raise Forbidden(f"{way} dog plate", "its lip holds those dogs out.")
        return unit

    def _move(self, name: str, magnets: frozenset[str]) -> None:
        self._energise(magnets)
        self._machine.rewind()
        if power.under_way(self._machine.state):  # a shaft that its spring was too weak to turn
            self._settle()
        state = self._machine.state
        if state.unit(name).shaft == state.unit(name).wheel:
            return
        traces = self._whole
        loads = [
            f"the {dogs} dogs bear {show(abs(traces[f'{dogs} dogs/load'].si.last), 'lbf', 0)}"
            for dogs in state.selector.jammed(name, state.faults)
        ]
        self._say(f"The {name} shaft cannot turn{f': {listed(loads)}' if loads else ''}.")

    @property
    def selected(self) -> str:
        """The direction for which the dog plates stand: "west" or "east"."""
        plates = self._machine.state.unit("selector").shaft
        return "west" if plates == PLATE_CLEARS["west"] else "east"

    @property
    def engaged(self) -> list[str]:
        """The dogs that are in their notches, such as "west home" and "west shoe"."""
        engaged = self._machine.state.selector.engaged
        return [dogs for dogs in (*SIGNALS, *SHOE_DOGS) if dogs in engaged]

    @property
    def raised(self) -> list[str]:
        """The track instruments, of "L" and "L'", that stand up."""
        return sorted(power.raised(self._machine.state))

    def _state(self) -> str:
        west, east = self.aspects.values()
        return f"set {self.selected}; west-bound shows {west}, and east-bound {east}"

    def _draw(self, traces: Traces, duration: float) -> Plate:
        plate = BenchPlate(self._title(), drawing.HEIGHT, duration, traces)
        plate.add(*views.draw_selector(MachineChannels(plate, self._whole, self._settings), "", 6))
        return self._captioned(plate)

    def _laws(self) -> Mapping[str, Callable[[], Law]]:
        return {name: partial(make, self._settings) for name, make in bar_laws.SELECTOR.items()}

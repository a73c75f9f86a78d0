"""The power storage machine on the bench."""

from collections.abc import Callable, Mapping
from functools import partial

from railway import Forbidden, InputError, Plate, Traces
from railway.bench.law import Law
from railway.circuits.explain import listed
from railway.core.errors import unknown
from railway.core.units import quantity
from rowell.bench import power_laws
from rowell.bench.driven import Driven
from rowell.drawings import governor, unit, views, winding
from rowell.drawings.channels import MachineChannels
from rowell.drawings.hand import BenchPlate
from rowell.experiments.bench import MOST_AXLES, WHEEL_TIME
from rowell.machines import power
from rowell.machines.selector import DIRECTIONS
from rowell.machines.unit import UNITS

MAGNETS = power.MAGNETS[:4]
_OF_EACH_UNIT = (
    "armature", "mechanical lock", "spring X", "lock wheel*", "bumper", "sprocket chain", "dog D?",
    "shaft", "run-down device", "power spring", "cylinder*", "governor", "hollow shaft", "bead N",
    "lever P", "yoke Q", "clutch*",
)  # fmt: skip


class PowerMachine(Driven):
    """Rowell's power storage machine.

    Wheels on a treadle wind three springs: those of the home signal, the distant and the selector.
    A magnet lets each give up half a turn at a time, and a governor stops the winding of each when
    it is full. The parts, their letters and their order of action are Morgan's (Plates 5 to 8).
    Every size is our guess, and so is the way in which the governor's levers lie.

    It starts full, unless `wound_at_start` says otherwise. Work it with `wind`, `energise`,
    `de_energise` and `shake`.

    >>> import rowell
    >>> machine = rowell.PowerMachine(wound_at_start="50 %")
    >>> machine.wind(axles=12)
    >>> round(machine.traces["home cylinder/torque"].last, 1)  # lb*ft
    48.8
    >>> machine.energise("home")
    >>> machine.aspects["west"], machine.turns["home"]
    ('caution', 15.5)
    """

    _KEYS = (
        "winding", "wound_at_start", "*_cylinder_turns", "*_cylinder_pull", "*_shaft_load",
        "initial_torque_share", "strokes_per_turn", "treadle_travel", "motor_stroke_time",
        "motor_cut_in", "lock_time", "lock_wheel_time", "shaft_time", "governor_pitch",
        "lever_[PR]_ratio", "yoke_clearance", "clutch_*", "latch_U_*", "*_bead_gap",
    )  # fmt: skip
    _PARTS = (
        *(f"{name} {part}" for name in UNITS for part in _OF_EACH_UNIT),
        "* magnet", "* signal", "interlock", "run-down device", "treadle", "rack", "winding *",
        "dog T",
    )  # fmt: skip
    _TOPICS = ("units", "signals", "winding")
    _SCOPE = ("* cylinder/turns", "home cylinder/torque", "home shaft/angle", "dog T/position")

    def wind(self, axles: int | str = 1) -> None:
        """Run so many `axles` over the treadle, one every half second.

        Each makes one stroke of the rack, unless dog T is holding the treadle down.
        """
        count = quantity("axles", axles, "", 0, MOST_AXLES)
        if count != int(count):
            raise InputError(f"axles: {count:g} is not a whole number.")
        if self._settings.choice("winding") == "motor":
            raise Forbidden("motor", "it takes the treadle's place. Call wait(), and it will wind.")
        strokes, before = self._machine.history.strokes, len(self._machine.history.strokes)
        for _ in range(int(count)):
            self._run(WHEEL_TIME)
            self._machine.wheel()
        made = len(strokes) - before
        idle = f" Dog T holds the treadle down under {count - made:g}." * (made < count)
        self._settle()
        self._say(f"Wheels past: {count:g}. Strokes of the rack: {made}.{idle}")

    def energise(self, magnet: str = "home") -> None:
        """Energise the "home" or "distant" lock, or the selector's "west" or "east" magnet."""
        pulling = self._magnets | {_checked(magnet)}
        if pulling.issuperset(DIRECTIONS):
            (other,) = self._magnets.intersection(DIRECTIONS)
            raise Forbidden("double lock X", f"its {other} magnet still holds the armature.")
        self._say(f"The {magnet} magnet is energised.")
        self._energise(pulling)

    def de_energise(self, magnet: str = "home") -> None:
        """Let go one of the magnets that `energise` names."""
        pulling = self._magnets - {_checked(magnet)}
        self._say(f"The {magnet} magnet is de-energised.")
        self._energise(pulling)

    def shake(self) -> None:
        """Jolt it, as a train does, but with no wheel on the treadle."""
        state = self._machine.state
        locked = power.shaken(state) == state
        self._say("A jolt moves no armature." if locked else "A jolt throws an unlocked armature.")
        self._machine.shake()
        self._run(self._settings["lock_time"])
        self._settle()

    @property
    def turns(self) -> dict[str, float]:
        """The turns that the "home", "distant" and "selector" springs hold."""
        return {each.name: each.turns for each in self._machine.springs}

    def _state(self) -> str:
        turns = listed([f"{held:.4g} {name}" for name, held in self.turns.items()])
        return f"its springs hold {turns} turns"

    def _draw(self, traces: Traces, duration: float) -> Plate:
        second = winding.HEIGHT + 12
        third = second + governor.HEIGHT + 6
        plate = BenchPlate(self._title(), third + unit.HEIGHT - 6, duration, traces)
        channels = MachineChannels(plate, traces, self._settings)
        plate.add(
            winding.draw(channels, 6, 6),
            governor.draw(channels, 6, second),
            *views.draw_unit(channels, "west", third),
        )
        return self._captioned(plate)

    def _laws(self) -> Mapping[str, Callable[[], Law]]:
        def law(make: Callable[..., Law]) -> Law:
            empty = {"wound_at_start": "0 %", "winding": "treadle"}
            return make(self._altered(**{**self._settings.overrides, **empty}))

        return {name: partial(law, make) for name, make in power_laws.LAWS.items()}


def _checked(magnet: object) -> str:
    if magnet not in MAGNETS:
        raise unknown("magnet", magnet, MAGNETS)
    return str(magnet)

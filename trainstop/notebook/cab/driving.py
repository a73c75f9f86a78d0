"""A simulation that is advanced a little at a time, and remembers what the driver did."""

import math
from typing import Any

import tomli_w

from railway.core.actions import BRAKE_ACTIONS, ScheduledAction
from railway.core.errors import InputError
from trainstop.files import limits
from trainstop.scenario.scenario import Scenario, plain_table

LONGEST = 4 * 3600.0  # s
INSTANT = 0.001  # s
TAP = 0.3  # s: the least time for which a lever is held


class Drive:
    """The driver takes the place of one train's engineman. Times are kept to the millisecond."""

    def __init__(self, scenario: Scenario, name: str) -> None:
        system, spec = scenario._system, scenario._spec
        self.actions = (*BRAKE_ACTIONS, "throttle", *system.levers, *system.train_actions)
        others = [
            written
            for written, each in zip(scenario._table.get("event", ()), spec.actions, strict=True)
            if each.train != name or each.do not in (*self.actions, "run")
        ]
        self._setting = scenario.with_changes(
            train={name: {"engineman": "asleep"}}, event=others, duration=f"{LONGEST} s"
        )
        self.simulation = self._setting._checked.simulation()
        self.simulation.start()
        self.cab = self.simulation.trains[name]
        self.train, self._levers = self.cab.train, system.levers
        self.now = 0.0
        self._done: list[dict[str, Any]] = []
        self._held: dict[str, tuple[float, dict[str, Any]]] = {}

    @property
    def over(self) -> bool:
        return self.train.motion.halted or self.now >= LONGEST

    def advance(self, seconds: float) -> None:
        """What is due at the very end waits, as it would for a scenario's event of that time."""
        if (then := min(round(self.now + seconds, 3), LONGEST)) > self.now:
            self.simulation.clock.run(math.nextafter(then, 0))
            self.simulation.clock.now = self.now = then

    def do(self, action: str, power: float | None = None) -> None:
        """A lever stays over until `let_go`. `power` is the throttle's share, from 0 to 1."""
        if action in self._held or self.over or not self.train.on_line:
            return
        if len(self._done) + len(self._setting._spec.actions) >= limits.EVENTS:
            raise InputError(f"a drive holds {limits.EVENTS:,} moves. Save it, and start again.")
        name, lever = self.train.spec.name, action in self._levers
        written = {"when": f"{self.now} s", "train": name, "do": action}
        if power is not None:
            written["power"] = f"{100 * power:g} %"
        if lever:
            self._held[action] = self.now, written
            written["hold"] = f"{LONGEST} s"
        self._done.append(written)
        hold = LONGEST if lever else None
        self.simulation.schedule.prepare(
            ScheduledAction("", action, train=name, hold=hold, power=power)
        )()

    def let_go(self, lever: str) -> None:
        if lever in self._held:
            since, written = self._held.pop(lever)
            # It has an instant to itself, so that a replay cannot take things in another order.
            self.advance(max(since + TAP - self.now, INSTANT))
            written["hold"] = f"{max(round(self.now - since, 3), TAP)} s"
            self.cab.crew.let_go(lever)
            self.advance(INSTANT)

    def scenario(self) -> Scenario:
        """The drive so far. Events that have not come about are left out."""
        self.advance(INSTANT)
        setting, undone = self._setting, self.simulation.schedule.undone
        pairs = zip(setting._table["event"], setting._spec.actions, strict=True)
        events = [written for written, each in pairs if each not in undone] + self._done
        title = f"A drive: {setting.title}"[:1000]
        return setting.with_changes(title=title, duration=f"{self.now} s", event=events)

    def toml(self) -> str:
        return tomli_w.dumps(plain_table(self.scenario()))

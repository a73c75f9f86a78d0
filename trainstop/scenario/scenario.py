"""A scenario: a line, its trains and what happens to them, as a file would give them."""

import copy
import json
import os
from collections.abc import Mapping
from typing import Any

from railway.core.errors import InputError, place
from railway.simulation.record import Record
from trainstop.profiles.profile import Profile
from trainstop.scenario.checking import check, merged


class Scenario:
    """A checked scenario, made from a table with the keys of a scenario file.

    The path of a profile is taken from `folder`.
    """

    def __init__(
        self, table: Mapping[str, Any], name: str = "scenario", folder: str | os.PathLike[str] = ""
    ) -> None:
        self.name = name
        with place(name):
            self._checked = check(table, folder)
        self._table = copy.deepcopy(dict(self._checked.table))
        self._system, self._spec = self._checked.system, self._checked.spec

    @property
    def system(self) -> str:
        """The name of its system."""
        return self._system.name

    @property
    def title(self) -> str:
        """Its title, or else its name."""
        return self._spec.title or self.name

    def with_changes(self, **changes: Any) -> "Scenario":
        """A copy with some keys changed.

        A table is merged into the table that it names, and anything else replaces. For `train`
        and `event`, a list replaces them all, while a table changes those that it names, by name
        or by number from 1: `train={"400": {"speed": "60 mph"}}`. None removes a key.
        """
        with place(self.name):
            for key in (p.name for p in self._system.parameters if p.name in changes):
                raise InputError(f"{key}: is the equipment's. Write equipment={{{key!r}: ...}}.")
            table = merged(self._table, changes)
        return Scenario(table, self.name)

    def _simulate(self) -> Record:
        with place(self.name):
            return self._checked.simulate()

    def __repr__(self) -> str:
        return f"<Scenario {self.name!r}>"


def plain_table(scenario: Scenario) -> dict[str, Any]:
    """Its table with any profile written out, so that it needs no other file."""

    def written(value: object) -> object:
        return {"csv": value._csv()} if isinstance(value, Profile) else str(value)

    return dict(json.loads(json.dumps(scenario._table, default=written)))

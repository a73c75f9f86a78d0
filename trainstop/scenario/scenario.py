"""A scenario: a line, its trains and what happens to them, as a file would give them."""

import copy
import os
from collections.abc import Mapping
from pathlib import Path
from typing import Any

from railway.core.errors import InputError, place, quoted, unknown
from railway.simulation.record import Record
from railway.simulation.simulation import Simulation
from trainstop import registry
from trainstop.files import text
from trainstop.profiles.profile import Profile
from trainstop.profiles.reader import read_profile
from trainstop.scenario import schema, specs

_STUDIES = ("hazard/", "headway/", "rule/", "fault/")


class Scenario:
    """A checked scenario, made from a table with the keys of a scenario file.

    The path of a profile is taken from `folder`.
    """

    def __init__(
        self, table: Mapping[str, Any], name: str = "scenario", folder: str | os.PathLike[str] = ""
    ) -> None:
        self.name = name
        self._files: list[Path] = []  # that it read, and that no export may replace
        with place(name):
            if not isinstance(table, Mapping):
                raise InputError(f"{quoted(table)} is not a table. To read a file, use load().")
            checked = schema.check(table)
            if checked.line.profile is not None:
                with place("line: profile"):
                    profile = _profile(checked.line.profile, Path(folder))
                if isinstance(checked.line.profile, str):
                    self._files.append(Path(folder, checked.line.profile))
                table = {**table, "line": {**table["line"], "profile": profile}}
                checked = schema.check(table)
            with place("system"):
                self._system = registry.system_named(checked.system)
            self._spec = specs.make_spec(checked, self._system)
        self._table = copy.deepcopy(dict(table))

    @property
    def system(self) -> str:
        return self._system.name

    @property
    def title(self) -> str:
        return self._spec.title or self.name

    def with_changes(self, **changes: Any) -> "Scenario":
        """A copy with some keys changed.

        A table is merged into the table that it names, and anything else replaces. For `train`
        and `event`, a list replaces them all, while a table changes those that it names, by name
        or by number from 1: `train={"400": {"speed": "60 mph"}}`. None removes a key.
        """
        with place(self.name):
            table = _merged(self._table, changes)
        return Scenario(table, self.name)

    def _simulate(self) -> Record:
        with place(self.name):
            return Simulation(self._spec, self._system).run()

    def __repr__(self) -> str:
        return f"<Scenario {self.name!r}>"


def _profile(written: Any, folder: Path) -> Profile:
    """A path, or the text that a saved run carries."""
    if isinstance(written, Mapping) and list(written) == ["csv"]:
        return read_profile(str(written["csv"]).encode(errors="replace"))
    return read_profile(folder / written if isinstance(written, str | os.PathLike) else written)


def _merged(old: Any, new: Any) -> Any:
    if isinstance(new, Mapping) and isinstance(old, Mapping):
        merged = {**old, **{key: _merged(old.get(key), value) for key, value in new.items()}}
        return {key: value for key, value in merged.items() if value is not None}
    if isinstance(new, Mapping) and isinstance(old, list):
        items = list(old)
        known = {str(i + 1): i for i in range(len(old))}
        known |= {t["name"]: i for i, t in enumerate(old) if isinstance(t, Mapping) and "name" in t}
        for key, value in new.items():
            if (i := known.get(str(key))) is None:
                raise unknown("name or number", key, known)
            items[i] = _merged(items[i], value)
        return [item for item in items if item is not None]
    return new


def load(source: str | os.PathLike[str] | Scenario) -> Scenario:
    """A bundled scenario or a study's run by its name, or a scenario file by its path."""
    if isinstance(source, Scenario):
        return source
    if not isinstance(source, str | os.PathLike):
        raise InputError(f"{quoted(source)} is not a bundled name, a path or a Scenario.")
    name, bundled = os.fspath(source), registry.bundled()
    path = bundled.get(name, Path(name)) if isinstance(source, str) else Path(name)
    with place(name):
        if name.startswith(_STUDIES) and not os.path.exists(path):
            from trainstop.studies import names

            table = names.scenario(name)
        elif os.path.exists(path):
            table = text.read_toml(path)
        else:
            nearest = unknown("scenario", name, bundled)
            raise InputError(f"no such file, and an {nearest}".split(" Known:")[0])
    return Scenario(table, name, path.parent)

"""A scenario's table, checked and made ready to run."""

import os
from collections.abc import Mapping
from pathlib import Path
from typing import Any, NamedTuple

from railway.circuits.solver import SolverCache
from railway.core.errors import InputError, place, quoted, unknown
from railway.core.parameters import Defaults
from railway.simulation.record import Record
from railway.simulation.simulation import NoSidings, Simulation
from railway.simulation.spec import RunSpec
from railway.system import System
from trainstop import registry
from trainstop.profiles.profile import Profile
from trainstop.profiles.reader import read_profile
from trainstop.scenario import schema, specs


class Checked(NamedTuple):
    """The `table` with any profile read in, and the `files` that were read for it."""

    table: Mapping[str, Any]
    system: System
    spec: RunSpec
    files: list[Path]

    def simulation(self, solvers: SolverCache | None = None) -> Simulation:
        try:
            return Simulation(self.spec, self.system.apparatus, solvers)
        except NoSidings as error:
            able = [each for each in registry.systems().values() if each.sidings]
            ways = "".join(f', or use system = "{s.name}" with {s.sidings}' for s in able)
            raise InputError(f"{error}{ways}.") from None

    def simulate(self, solvers: SolverCache | None = None) -> Record:
        return self.simulation(solvers).run()


def check(
    table: Mapping[str, Any], folder: str | os.PathLike[str] = "", defaults: Defaults | None = None
) -> Checked:
    """The path of a profile is taken from `folder`. `defaults` replace the parameters' own."""
    if not isinstance(table, Mapping):
        raise InputError(f"{quoted(table)} is not a table. To read a file, use load().")
    checked, files = schema.check(table), []
    if (written := checked.line.profile) is not None:
        with place("line: profile"):
            profile = _profile(written, Path(folder))
        files += [Path(folder, written)] if isinstance(written, str) else []
        table = {**table, "line": {**table["line"], "profile": profile}}
        checked = schema.check(table)
    with place("system"):
        system = registry.system_named(checked.system)
    return Checked(table, system, specs.make_spec(checked, system, defaults), files)


def _profile(written: Any, folder: Path) -> Profile:
    """A path, or the text that a saved run carries."""
    if isinstance(written, Mapping) and list(written) == ["csv"]:
        return read_profile(str(written["csv"]).encode(errors="replace"))
    return read_profile(folder / written if isinstance(written, str | os.PathLike) else written)


def merged(old: Any, new: Any) -> Any:
    """A table with some changes, as `Scenario.with_changes` describes them."""
    if isinstance(new, Mapping) and isinstance(old, Mapping):
        both = {**old, **{key: merged(old.get(key), value) for key, value in new.items()}}
        return {key: value for key, value in both.items() if value is not None}
    if isinstance(new, Mapping) and isinstance(old, list):
        items = list(old)
        known = {str(i + 1): i for i in range(len(old))}
        known |= {t["name"]: i for i, t in enumerate(old) if isinstance(t, Mapping) and "name" in t}
        for key, value in new.items():
            if (i := known.get(str(key))) is None:
                raise unknown("name or number", key, known)
            items[i] = merged(items[i], value)
        return [item for item in items if item is not None]
    return new

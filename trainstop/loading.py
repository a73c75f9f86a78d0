"""From a name or a path to a scenario, and so to a run."""

import os
from pathlib import Path
from typing import Any

from railway.core.errors import InputError, place, quoted, unknown
from trainstop import registry
from trainstop.files import text
from trainstop.runs.running import Run
from trainstop.runs.stepping import Stepper
from trainstop.scenario.scenario import Scenario


def load(source: str | os.PathLike[str] | Scenario) -> Scenario:
    """A bundled scenario or a study's run by its name, or a scenario file by its path."""
    if isinstance(source, Scenario):
        return source
    if not isinstance(source, str | os.PathLike):
        raise InputError(f"{quoted(source)} is not a bundled name, a path or a Scenario.")
    name = os.fspath(source)
    with place(name):
        path = (isinstance(source, str) and registry.bundled_file(name)) or Path(name)
        if os.path.exists(path):
            table = text.read_toml(path)
        elif name.startswith(tuple(f"{study}/" for study in registry.STUDIES)):
            from trainstop.studies import names

            table = names.scenario(name)
        else:
            nearest = unknown("scenario", name, registry.bundled())
            raise InputError(f"no such file, and an {nearest}".split(" Known:")[0])
    return Scenario(table, name, path.parent)


def run(scenario: str | os.PathLike[str] | Scenario, **changes: Any) -> Run:
    """Run a bundled name, a path or a Scenario, with any `changes` that `with_changes` takes."""
    loaded = load(scenario)
    return Run(loaded.with_changes(**changes) if changes else loaded)


def start(scenario: str | os.PathLike[str] | Scenario, **changes: Any) -> Stepper:
    """As `run`, but it stands at time 0, for your own loop to step with your own speeds."""
    loaded = load(scenario)
    return Stepper(loaded.with_changes(**changes) if changes else loaded)

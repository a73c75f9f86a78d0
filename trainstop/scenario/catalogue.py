"""Rows of the bundled scenarios and of the parameters, as the commands print them."""

from typing import Any

from railway import parameters
from railway.core.errors import place
from railway.core.parameters import Settings
from railway.system import NONE, System
from trainstop import registry
from trainstop.files import text
from trainstop.scenario.specs import CONSIST_PARAMETERS

Rows = list[dict[str, Any]]


def chosen_packages(package: str | None) -> dict[str, System]:
    """One package or all, each by a system that stands for it. "railway" is what all share."""
    if package is None:
        return {"railway": NONE} | registry.packages()
    return {package: NONE if package == "railway" else registry.package_named(package, "railway")}


def scenario_rows() -> Rows:
    """The name, system and title of each."""
    tables = {}
    for name, path in registry.bundled().items():
        with place(name):
            tables[name] = text.read_toml(path)
    return [
        {"name": name, "system": table.get("system"), "title": table.get("title") or name}
        for name, table in tables.items()
    ]


def parameter_rows(package: str | None = None) -> Rows:
    """Each with its value in its own unit, its basis and its source."""
    shared = (*parameters.PARAMETERS, *CONSIST_PARAMETERS)
    own = (shared if s is NONE else s.parameters for s in chosen_packages(package).values())
    return [row for each in own for row in Settings(each).rows()]

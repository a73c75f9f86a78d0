"""Rows of the bundled scenarios, the parameters and the claims, as the commands print them."""

from typing import Any

from railway import parameters
from railway.core.errors import unknown
from railway.core.parameters import Parameter, Settings
from railway.simulation.record import Record
from trainstop import registry
from trainstop.runs.running import run
from trainstop.scenario.scenario import load
from trainstop.scenario.specs import CONSIST_PARAMETERS

Rows = list[dict[str, Any]]


def _packages(package: str | None) -> list[str]:
    known = ["railway", *registry.PACKAGES]
    if package is None:
        return known
    if package not in known:
        raise unknown("package", package, known)
    return [package]


def scenario_rows() -> Rows:
    loaded = {name: load(name) for name in registry.bundled()}
    return [{"name": name, "system": s.system, "title": s.title} for name, s in loaded.items()]


def parameter_rows(package: str | None = None) -> Rows:
    def own(name: str) -> tuple[Parameter, ...]:
        if name == "railway":
            return (*parameters.PARAMETERS, *CONSIST_PARAMETERS)
        return registry.PACKAGES[name].parameters

    return [row for name in _packages(package) for row in Settings(own(name)).rows()]


def record_of(name: str, /, **changes: Any) -> Record:
    return run(name, **changes)._record


def claim_rows(package: str | None = None, *sections: str) -> Rows:
    systems = [registry.PACKAGES[name] for name in _packages(package) if name != "railway"]
    return [
        {
            "id": claim.id,
            "system": system.package,
            "statement": claim.statement,
            "source": claim.source,
        }
        | claim.check(record_of)._asdict()
        for system in systems
        for claim in system.claims()
        if not sections or any(section in claim.source for section in sections)
    ]

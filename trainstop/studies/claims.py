"""Each source's statements, checked by running its system's own scenarios."""

from dataclasses import dataclass
from typing import Any

from railway.core.errors import place, unknown
from railway.core.parameters import Defaults
from railway.simulation.record import Record
from trainstop import registry
from trainstop.files import text
from trainstop.scenario.catalogue import Rows, chosen_packages
from trainstop.scenario.checking import Checked, check, merged


def bundled(name: str, defaults: Defaults | None = None, /, **changes: Any) -> Checked:
    """A bundled scenario, with some keys changed as by `Scenario.with_changes`."""
    if not (path := registry.bundled_file(name)):
        raise unknown("scenario", name, registry.bundled())
    with place(name):
        return check(merged(text.read_toml(path), changes), path.parent, defaults)


@dataclass(frozen=True)
class ScenarioRunner:
    """What a claim's check is given. With `defaults`, it runs on other guesses than ours."""

    defaults: Defaults | None = None

    def __call__(self, name: str, /, **changes: Any) -> Record:
        checked = bundled(name, self.defaults, **changes)
        with place(name):
            return checked.simulate()


def claim_rows(package: str | None = None, *sections: str) -> Rows:
    """The claims of one package or of all. With `sections`, only those that cite one of them."""
    return [
        {"id": claim.id, "system": name, "statement": claim.statement, "source": claim.source}
        | claim.check(ScenarioRunner())._asdict()
        for name, system in chosen_packages(package).items()
        for claim in system.claims()
        if not sections or any(section in claim.source for section in sections)
    ]

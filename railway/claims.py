"""A source's operating statements, each with a check that runs the model."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import Any, Literal, NamedTuple, Protocol

from railway.simulation.record import Record

Verdict = Literal["holds", "holds-if", "fails", "not-modelled"]


class Runner(Protocol):
    """Runs a bundled scenario, changed as `Scenario.with_changes` would change it."""

    def __call__(self, name: str, /, **changes: Any) -> Record: ...


class Finding(NamedTuple):
    verdict: Verdict
    evidence: str


Check = Callable[[Runner], Finding]


@dataclass(frozen=True)
class Claim:
    id: str
    statement: str
    source: str
    check: Check


def holds(true: object, evidence: str) -> Finding:
    return Finding("holds" if true else "fails", evidence)


def holds_if(true: object, evidence: str) -> Finding:
    """For a statement that is true only on a condition, which `evidence` names."""
    return Finding("holds-if" if true else "fails", evidence)


class Claims(list[Claim]):
    """A list of claims, filled by decorating their checks."""

    def __init__(self, system: str, cite: Callable[[str], str]) -> None:
        super().__init__()
        self._system, self._cite = system, cite

    def about(self, section: str, statement: str) -> Callable[[Check], Check]:
        """The claim takes its id from the name of its check."""

        def add(check: Check) -> Check:
            name = check.__name__.replace("_", "-")
            self.append(Claim(f"{self._system}/{name}", statement, self._cite(section), check))
            return check

        return add

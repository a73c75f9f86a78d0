"""A source's operating statements, each with a check that runs the model."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import Any, Literal, NamedTuple, Protocol

from railway.core.parameters import Defaults
from railway.simulation.record import Record

Verdict = Literal["holds", "holds-if", "fails", "not-modelled"]


class Runner(Protocol):
    """Runs a bundled scenario, changed as `Scenario.with_changes` would change it.

    A check that makes Settings of its own gives them these `defaults`, so that they vary too.
    """

    @property
    def defaults(self) -> Defaults | None:
        """Those of the study that is varying our guesses, if one is."""

    def __call__(self, name: str, /, **changes: Any) -> Record: ...


class Finding(NamedTuple):
    """A verdict, and in a sentence or two what was seen."""

    verdict: Verdict
    evidence: str


Check = Callable[[Runner], Finding]


@dataclass(frozen=True)
class Claim:
    """A `statement` of a `source`, in our words, with the `check` that tries it."""

    id: str
    statement: str
    source: str
    check: Check


def holds(true: object, evidence: str) -> Finding:
    """The statement holds if `true`, and otherwise fails."""
    return Finding("holds" if true else "fails", evidence)


def holds_if(true: object, evidence: str) -> Finding:
    """For a statement that is true only on a condition, which `evidence` names."""
    return Finding("holds-if" if true else "fails", evidence)


class Claims(list[Claim]):
    """A list of claims, filled by decorating their checks. `cite` makes a section a citation."""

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

"""Which verdicts and findings depend on our guesses.

In each sample every assumed number is drawn at once, evenly from its range. Where that turns a
result, bisection over the guesses finds the fewest that still turn it.
"""

import random
from collections.abc import Callable, Iterator, Mapping, Sequence
from typing import Any

from railway import parameters
from railway.core.errors import InputError
from railway.core.parameters import Defaults, Parameter
from trainstop import registry
from trainstop.scenario.specs import CONSIST_PARAMETERS
from trainstop.studies import comparison
from trainstop.studies.claims import ScenarioRunner

Guesses = dict[str, float]
Result = Callable[[Defaults], str]
CANNOT_RUN = "cannot run"


def assumed(package: str) -> list[Parameter]:
    """The guessed numbers that a package's results may depend on."""
    own = () if package == "railway" else registry.package_named(package).parameters
    every = (*parameters.PARAMETERS, *CONSIST_PARAMETERS, *own)
    return [p for p in every if p.basis == "assumed" and p.plausible and type(p.default) is float]


def sample(package: str, seed: int, number: int) -> Guesses:
    """Each parameter has a stream of its own, so a shared one is drawn alike for every system."""
    drawn = {}
    for parameter in assumed(package):
        low, high = parameter.plausible or (0.0, 0.0)
        value = random.Random(f"{seed} {number} {parameter.name}").uniform(low, high)
        drawn[parameter.name] = float(round(value) if parameter.whole else f"{value:.3g}")
    return drawn


def subjects(package: str) -> Iterator[str]:
    """Its claims, by id, and its rows of the comparison, by the names of their scenarios."""
    yield from (claim.id for claim in registry.package_named(package).claims())
    for name in registry.systems(package):
        yield from (f"hazard/{hazard}/{name}" for hazard in comparison.HAZARDS)


def _result(package: str, subject: str) -> Result:
    if subject.startswith("hazard/"):
        _, hazard, system = subject.split("/")
        return lambda defaults: str(comparison.row(hazard, system, defaults)["outcome"])
    (claim,) = (each for each in registry.package_named(package).claims() if each.id == subject)
    return lambda defaults: claim.check(ScenarioRunner(defaults)).verdict


def _under(result: Result, guesses: Mapping[str, float]) -> tuple[str, set[str]]:
    """The result, and the parameters that were read for it."""
    defaults = Defaults(guesses)
    try:
        return result(defaults), defaults.read
    except InputError:
        return CANNOT_RUN, set(guesses)


def fewest(names: Sequence[str], turns: Callable[[Sequence[str]], bool]) -> list[str]:
    """A least set of `names` that `turns`, given that all of them do and none of them does not."""

    def search(kept: list[str], rest: Sequence[str]) -> list[str]:
        if len(rest) == 1:
            return list(rest)
        one, other = rest[: len(rest) // 2], rest[len(rest) // 2 :]
        for half in (one, other):
            if turns([*kept, *half]):
                return search(kept, half)
        needed = search([*kept, *other], one)
        return needed + search([*kept, *needed], other)

    return search([], names)


def _blame(package: str, result: Result, drawn: Guesses, read: set[str], to: str) -> str:
    def turns(names: Sequence[str]) -> bool:
        return _under(result, {name: drawn[name] for name in names})[0] == to

    units = {parameter.name: parameter.unit for parameter in assumed(package)}
    names = fewest([name for name in drawn if name in read], turns)
    return ", with ".join(f"{name} = {drawn[name]:g} {units[name]}".strip() for name in names)


def row(package: str, subject: str, samples: int, seed: int) -> dict[str, Any]:
    """The blame is sought for the first sample that turns it."""
    result = _result(package, subject)
    usual, read = _under(result, {})
    guessed = sum(parameter.name in read for parameter in assumed(package))
    turned, to, blame = 0, None, None
    for number in range(samples if guessed else 0):
        drawn = sample(package, seed, number)
        now, read = _under(result, drawn)
        turned += now != usual
        if now != usual and not to:
            to, blame = now, _blame(package, result, drawn, read, now)
    return {
        "subject": subject,
        "usually": usual,
        "guesses_read": guessed,
        "turned": turned,
        "samples": samples,
        "to": to,
        "by": blame,
    }

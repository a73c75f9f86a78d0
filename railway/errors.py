"""The one error that bad input raises, and help in wording it."""

from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from difflib import get_close_matches


class InputError(ValueError):
    """Bad input. The message names the place, the cause and the mend."""


@contextmanager
def place(name: str) -> Iterator[None]:
    """Put `name` in front of any InputError raised inside, so that places nest."""
    try:
        yield
    except InputError as error:
        raise InputError(f"{name}: {error}") from None


def quoted(value: object) -> str:
    """A user's value, cut short and with its control characters escaped."""
    text = repr(value)
    return text if len(text) <= 60 else f"{text[:57]}..."


def unknown(what: str, name: object, known: Iterable[str]) -> InputError:
    """The refusal of a name, with the nearest known one and, if they are few, all of them."""
    by_lower = {each.lower(): each for each in known}
    message = f"unknown {what} {quoted(name)}."
    for nearest in get_close_matches(str(name)[:100].lower(), by_lower, n=1, cutoff=0):
        message += f" The nearest is {by_lower[nearest]!r}."
    if 1 < len(by_lower) <= 16:
        message += f" Known: {', '.join(by_lower.values())}."
    return InputError(message)

"""The one error that bad input raises, and help in wording it."""

import unicodedata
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
    typed = unicodedata.normalize("NFKC", str(name)[:100]).lower()
    near = [by_lower[each] for each in get_close_matches(typed, by_lower, n=5, cutoff=0)]
    near.sort(key=lambda each: not each.lower().startswith(f"{typed}-"))  # a family's name
    if near:
        message += f" The nearest is {near[0]!r}."
    if len(by_lower) > 16:
        message += f" Known: {', '.join(near)}, and {len(by_lower) - len(near)} more."
    elif len(by_lower) > 1:
        message += f" Known: {', '.join(by_lower.values())}."
    return InputError(message)

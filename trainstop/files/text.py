"""A file's bytes as TOML, however an editor saved them."""

import codecs
import os
import tomllib
from pathlib import Path
from typing import Any

from railway.core.errors import InputError
from trainstop.files import limits

_HINTS = (
    ("“”‘’", 'Use straight quotes (").'),
    ("\xa0", "The file has no-break spaces: retype them as plain ones."),
    (("```",), "Remove the lines of ``` that were pasted with it."),
)


def read_bytes(path: Path, most: int, what: str) -> bytes:
    """A file of up to `most` bytes. A refusal calls it `what`."""
    try:
        with path.open("rb") as file:
            raw = file.read(most + 1) if os.fstat(file.fileno()).st_size <= most else None
    except (OSError, ValueError) as error:
        raise InputError(f"cannot be read: {getattr(error, 'strerror', error)}.") from None
    if raw is None or len(raw) > most:
        raise InputError(f"is over the limit of {most:,} bytes. Split the {what}.")
    return raw


def read_toml(path: Path) -> dict[str, Any]:
    """A scenario file's table. A refusal hints at the usual slips."""
    text = decode(read_bytes(path, limits.FILE_BYTES, "scenario"))
    try:
        return tomllib.loads(text)
    except (ValueError, RecursionError) as error:
        hints = (hint for marks, hint in _HINTS if any(mark in text for mark in marks))
        hint = next(hints, 'A quantity goes in quotes, as in "4 mi".')
        cause = "it is nested too deeply" if isinstance(error, RecursionError) else error
        raise InputError(f"is not valid TOML: {cause}. {hint}") from None


def decode(raw: bytes) -> str:
    """UTF-8, UTF-16 or Windows-1252, with any line ending."""
    if raw.startswith((codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE)):
        encodings = ["utf-16"]
    elif 0 in raw[:2]:
        encodings = ["utf-16-be" if raw[0] == 0 else "utf-16-le"]
    else:
        encodings = ["utf-8-sig", "cp1252"]
    for encoding in encodings:
        try:
            text = raw.decode(encoding)
        except UnicodeDecodeError:
            continue
        if "\0" not in text:
            return text.replace("\r\n", "\n").replace("\r", "\n")
    raise InputError("is not a text file in UTF-8, UTF-16 or Windows-1252. Save it as UTF-8.")

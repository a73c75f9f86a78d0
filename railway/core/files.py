"""Writing a file whole, or not at all."""

import os
import secrets
from collections.abc import Sequence
from pathlib import Path

from railway.core.errors import InputError


def kind_of(path: str | os.PathLike[str], known: Sequence[str]) -> str:
    """A file's suffix, which must be one of those `known`."""
    if (suffix := Path(path).suffix.lower()) not in known:
        raise InputError(f"{path}: its name must end in {' or '.join(known)}.")
    return suffix


def write_whole(path: Path, content: str | bytes) -> None:
    """Replace a file in one step, so that a failure leaves the earlier one as it was."""
    target = Path(os.path.realpath(path))
    if path.exists() and not path.is_file():
        raise InputError(f"{path}: is not an ordinary file. Give the name of a file to write.")
    draft = target.with_name(f".trainstop-{secrets.token_hex(6)}.tmp")
    try:
        try:
            with draft.open("xb") as file:
                file.write(
                    content.encode(errors="replace") if isinstance(content, str) else content
                )
                file.flush()
                os.fsync(file.fileno())
            if target.exists():
                draft.chmod(target.stat().st_mode)
            draft.replace(target)
        finally:
            draft.unlink(missing_ok=True)
    except OSError as error:
        raise InputError(f"{path}: cannot be written: {error.strerror}.") from None

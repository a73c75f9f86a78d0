"""Loading late, so that a run imports no drawing or claim, and `trainstop --help` no numpy."""

from collections.abc import Callable, Collection, Mapping
from importlib import import_module
from typing import Any


def later(module: str, name: str) -> Callable[[], Any]:
    """What returns `name` from `module`, and imports it only then."""
    return lambda: getattr(import_module(module), name)


def on_first_use(package: str, homes: Mapping[str, Collection[str]]) -> Callable[[str], Any]:
    """A package's `__getattr__`. `homes` gives each module's names.

    A module that begins with a dot is in the package. One that has no names is itself a name.
    """

    def find(name: str) -> Any:
        for module, names in homes.items():
            if name in (names or [module.rpartition(".")[2]]):
                found = import_module(module, package)
                return getattr(found, name) if names else found
        raise AttributeError(f"module {package!r} has no attribute {name!r}")

    return find

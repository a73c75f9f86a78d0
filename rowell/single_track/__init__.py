"""The single track between two sidings (Plate 15), and a search of all that two trains can do."""

from importlib import import_module
from typing import TYPE_CHECKING, Any

if TYPE_CHECKING:
    from rowell.single_track.boast import search
    from rowell.single_track.drawings.relays import reversing_relay, unset_relay

__all__ = ["reversing_relay", "search", "unset_relay"]


def __getattr__(name: str) -> Any:
    """The drawings are loaded only when they are wanted."""
    if name not in __all__:
        raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
    module = "boast" if name == "search" else "drawings.relays"
    return getattr(import_module(f"{__name__}.{module}"), name)

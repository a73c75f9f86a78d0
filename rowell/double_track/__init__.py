"""Morgan's circuits for a line that is run one way: Plate 16, double track and electric roads."""

from importlib import import_module
from typing import TYPE_CHECKING, Any

if TYPE_CHECKING:
    from rowell.double_track.ac_bench import ac_lock, ac_relay
    from rowell.double_track.bench import passage, protection

__all__ = ["ac_lock", "ac_relay", "passage", "protection"]


def __getattr__(name: str) -> Any:
    """The benches need the wayside, which needs this package, so they load when first used."""
    if name not in __all__:
        raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
    module = "ac_bench" if name.startswith("ac_") else "bench"
    return getattr(import_module(f"{__name__}.{module}"), name)

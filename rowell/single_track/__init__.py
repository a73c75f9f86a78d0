"""The single track between two sidings (Plate 15), and a search of all that two trains can do."""

from typing import TYPE_CHECKING

from railway.core.lazy import on_first_use

if TYPE_CHECKING:
    from rowell.single_track.drawings.relays import reversing_relay, unset_relay
    from rowell.single_track.model_check.explorer import search

__all__ = ["reversing_relay", "search", "unset_relay"]

__getattr__ = on_first_use(
    __name__, {".model_check.explorer": ("search",), ".drawings.relays": __all__}
)

"""Morgan's circuits for a line that is run one way: Plate 16, double track and electric roads."""

from typing import TYPE_CHECKING

from railway.core.lazy import on_first_use

if TYPE_CHECKING:
    from rowell.double_track.ac_experiments import ac_lock, ac_relay
    from rowell.double_track.experiments import passage, protection

__all__ = ["ac_lock", "ac_relay", "passage", "protection"]

__getattr__ = on_first_use(
    __name__, {".ac_experiments": ("ac_lock", "ac_relay"), ".experiments": __all__}
)

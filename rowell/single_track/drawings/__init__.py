"""The plates of the single-track plan. Morgan's own are lost to us."""

from railway.drawing.scene import View
from rowell.single_track.drawings.views import local_view, signal_view, whole_view

VIEWS: dict[str, View] = {
    "single-track": signal_view,
    "plate-15": whole_view,
    "breaker-41": local_view,
}

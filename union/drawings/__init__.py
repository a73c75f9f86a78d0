"""The plates of the Union system. We have the bulletin's words, but not its figures."""

from functools import partial

from railway.drawing.scene import View
from union.drawings.locomotive import locomotive_view
from union.drawings.wayside import wayside_view


def _views(three_speed: bool) -> dict[str, View]:
    return {
        "locomotive": partial(locomotive_view, three_speed=three_speed),
        "wayside": partial(wayside_view, three_speed=three_speed),
    }


TWO_SPEED_VIEWS, THREE_SPEED_VIEWS = _views(False), _views(True)

"""The plates of the Union system. We have the bulletin's words, but not its figures."""

from railway.drawing.scene import View
from union.drawings.locomotive import locomotive_view
from union.drawings.wayside import wayside_view

VIEWS: dict[str, View] = {"locomotive": locomotive_view, "wayside": wayside_view}

"""The plates of the GRS train stop. The article's own drawings are lost to us."""

from grs.drawings.locomotive import locomotive_view
from grs.drawings.wayside import wayside_view
from railway.drawing.scene import View

VIEWS: dict[str, View] = {"locomotive": locomotive_view, "wayside": wayside_view}

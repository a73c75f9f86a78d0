"""The plates of the Regan train control. The article's own pictures are lost to us."""

from railway.drawing.scene import View
from regan.drawings.chart import chart_view
from regan.drawings.locomotive import air_view, locomotive_view
from regan.drawings.wayside import wayside_view

VIEWS: dict[str, View] = {
    "locomotive": locomotive_view,
    "air": air_view,
    "wayside": wayside_view,
    "chart": chart_view,
}

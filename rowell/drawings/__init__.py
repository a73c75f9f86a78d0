"""The plates of the machines. Morgan's own are lost to us."""

from railway.system import View
from rowell.drawings.views import power_view, selector_view, trip_view

VIEWS: dict[str, View] = {"trip": trip_view, "power": power_view, "selector": selector_view}

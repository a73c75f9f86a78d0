"""The plates of the machines. Morgan's own are lost to us."""

from railway.drawing.plain import train_view
from railway.system import View

VIEWS: dict[str, View] = {"trip": train_view}

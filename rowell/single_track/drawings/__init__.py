"""The plates of the single-track plan."""

from railway.drawing.plain import train_view
from railway.system import View

VIEWS: dict[str, View] = {"single-track": train_view}

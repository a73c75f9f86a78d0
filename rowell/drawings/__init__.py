"""The plates of the machines. Morgan's own are lost to us."""

from rowell.drawings.views import VIEWS

__all__ = ["VIEWS"]

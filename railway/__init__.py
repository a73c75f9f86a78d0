"""What the train control systems share: circuits, brakes, trains, the line and the record."""

from railway.core.errors import InputError

__all__ = ["InputError"]

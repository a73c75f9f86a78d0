"""What a block signal can show."""

from typing import Literal

Aspect = Literal["stop", "caution", "clear"]
ASPECTS: tuple[Aspect, ...] = ("stop", "caution", "clear")  # the most restrictive first

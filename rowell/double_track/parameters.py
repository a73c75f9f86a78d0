"""The choice of wiring, and the numbers that the plans for a plain line add."""

from railway.provenance import choice
from rowell.source import cite

PLANS = ("one-signal", "single-track")

PARAMETERS = (choice("plan", PLANS, "stated", cite("Double track circuits")),)

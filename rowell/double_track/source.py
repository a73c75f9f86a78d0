"""The sections of Morgan's index that describe the plans for a plain line."""

from rowell.source import CIRCUITS, cite

DOUBLE = "Double track circuits"
ONE_INSTRUMENT = "Operating machine for one track instrument, Circuits of"
LOCKS = "Alternating current power machine locks"
RELAYS = "Relays, Alternating current"

__all__ = ["CIRCUITS", "DOUBLE", "LOCKS", "ONE_INSTRUMENT", "RELAYS", "cite"]

"""The publication that this package reconstructs. Its sections are those of its own index."""

THESIS = 'C. W. Morgan, "A System of Automatic Train Control" (Armour Institute, 1911)'

SIGNALS = "Types of signals used"
STOP = "Safety stop"
ONE_INSTRUMENT = "Installation using one track instrument"
TWO_INSTRUMENTS = "Installation using two track instruments"
OUTLINE = "Outline of operation of system as a whole"
POWER = "Power storage machine"
QUADRANT = "Upper quadrant bars"
OPERATING_MACHINE = "Operating machine for one track instrument"
INSTRUMENT = "Track instrument"
ENGINE = "Engine machine"
CHECKS = "Comments on mechanical devices"
SELF_CHECKING = "Self checking devices on power machine"
CONCLUSION = "Conclusion"
CIRCUITS = "Principles of signal circuits"
SPEED = "Speed control"
DOUBLE = "Double track circuits"
OPERATING_CIRCUITS = "Operating machine for one track instrument, Circuits of"
LOCKS = "Alternating current power machine locks"
RELAYS = "Relays, Alternating current"


def cite(section: str) -> str:
    """The thesis, and one of its sections."""
    return f"{THESIS}, {section}"

"""The publication that this package reconstructs."""

BULLETIN = (
    'Union Switch & Signal Co., "Union" Automatic Continuous Train Control, Bulletin 105, 1929'
)

DEVELOPMENT = "Development"
OUTLINE = "A General Outline of What Continuous Train Control Accomplishes"
TWO_SPEED = "Two-Speed System"
TWO_SPEED_RUN = "Operation of Trains Under the Two-Speed System"
THREE_SPEED = "Three-Speed System"
THREE_SPEED_RUN = "Operation of Trains Under Three-Speed System"
CONCLUSION = "Conclusion"


def cite(section: str) -> str:
    """The citation of one of the bulletin's sections."""
    return f"{BULLETIN}, {section}"

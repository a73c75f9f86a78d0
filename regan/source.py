"""The publication that this package reconstructs. It holds an article, a card and an order."""

ARTICLE = '"Rock Island Installs Train Control" (unsigned, about December 1923)'
CARD = "Rock Island Lines, Instruction Card, Form M. P. 36"
ORDER = (
    "Interstate Commerce Commission, Division 1, order of 17 December 1923, as reported in "
    '"Rock Island Train Control Installation Approved"'
)

OPENING = "heading and opening paragraphs"
TESTS = "Record of Tests Made"
TRAFFIC = "Territory Included and Traffic Handled"
SIGNALING = "Automatic Control as Connected With the Signaling"
RAMP_CIRCUITS = "Ramp Circuits"
LOCOMOTIVE = "Train Control Equipment on the Locomotive"


def cite(section: str) -> str:
    """A citation of the article."""
    return f"{ARTICLE}, {section}"


def card(item: str) -> str:
    """A citation of the instruction card."""
    return f"{CARD}, item {item}"


def order(part: str) -> str:
    """A citation of the Commission's order."""
    return f"{ORDER}, {part}"

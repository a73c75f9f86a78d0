"""The publication that this package reconstructs."""

ARTICLE = '"The North Western Installs Automatic Train-Stop System" (unsigned, about 1952)'

OPENING = "opening paragraphs"
WAYSIDE = "Wayside Train-Stop Equipment"
INDUCTOR = "Construction of Inductor"
LOCOMOTIVES = "Train-Stop Equipment on the Locomotives"
DETAILS = "Details of Equipment"
OPERATION = "Operation"
CIRCUITS = "Description of Circuits"
CONDUCTOR = "Conductor's Responsibility"
ENTRANCE = "Entrance Tests"
DEPARTURE = "Departure Tests"
INDUCTOR_TESTS = "Tests of Wayside Inductors"


def cite(section: str) -> str:
    """The citation of one section of the article."""
    return f"{ARTICLE}, {section}"

"""The three enginemen, by the names that a scenario gives them."""

from railway.crew.alert import Alert
from railway.crew.asleep import AcknowledgesOnly, Asleep

ENGINEMEN: dict[str, type[Asleep]] = {
    "alert": Alert,
    "asleep": Asleep,
    "acknowledges-only": AcknowledgesOnly,
}

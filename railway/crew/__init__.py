"""The three enginemen: alert, asleep, and the one who only acknowledges."""

from typing import TYPE_CHECKING

from railway.crew.alert import Alert
from railway.crew.asleep import AcknowledgesOnly, Asleep

if TYPE_CHECKING:
    from railway.train.train import Train


def hire(train: "Train") -> Asleep:
    kinds = {"alert": Alert, "asleep": Asleep, "acknowledges-only": AcknowledgesOnly}
    return kinds[train.spec.engineman](train)

"""The three enginemen: alert, asleep, and the one who only acknowledges."""

from typing import TYPE_CHECKING

from railway.enginemen.alert import Alert
from railway.enginemen.asleep import AcknowledgesOnly, Asleep

if TYPE_CHECKING:
    from railway.train import Train


def hire(train: "Train") -> Asleep:
    kinds = {"alert": Alert, "asleep": Asleep, "acknowledges-only": AcknowledgesOnly}
    return kinds[train.plan.engineman](train)

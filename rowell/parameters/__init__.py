"""The system's numbers. Morgan's text gives a dozen, and the rest went with his plates."""

from rowell.parameters import power, trip

PARAMETERS = (*power.PARAMETERS, *trip.PARAMETERS)

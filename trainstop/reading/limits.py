"""How large a scenario may be. Each is far above real use, and is checked before any work."""

from railway.units import FOOT, MILE, MPH

FILE_BYTES = 1_000_000
LINE_LENGTH = 5000 * MILE
SIGNALS = 10_000
ZONES = 10_000
TRAINS = 2000
EVENTS = 10_000
DURATION = 30 * 86400.0
SPEED = 200 * MPH
GRADE = 0.10
NAME_LENGTH = 200
SIGNAL_SPACING = 10 * FOOT  # the least

"""How large a scenario may be. Each is far above real use, and is checked before any work."""

from railway.core.units import FOOT, MILE, MPH

FILE_BYTES = 1_000_000
PROFILE_BYTES = 20_000_000
WORKBOOK_BYTES = 100_000_000  # unpacked
PROFILE_ROWS = 200_000
PROFILE_COLUMNS = 256
SAVED_BYTES = 200_000_000
LINE_LENGTH = 5000 * MILE
SIGNALS = 10_000
ZONES = 10_000
SIDINGS = 100
TRAINS = 2000
EVENTS = 10_000
IMPOSED_SPEEDS = 5_000_000  # changes: 23 hours of one train at 60 Hz
DURATION = 30 * 86400.0
SPEED = 200 * MPH
GRADE = 0.10
CLEARANCE = 2000 * FOOT  # from a switch to its fouling point
NAME_LENGTH = 200
SIGNAL_SPACING = 10 * FOOT  # the least

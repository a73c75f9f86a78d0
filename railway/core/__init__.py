"""What everything else stands on: the clock, units, parameters, faults, traces and errors."""

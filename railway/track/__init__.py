"""The line: its grades, signals, sections and sidings, and the traffic on it."""

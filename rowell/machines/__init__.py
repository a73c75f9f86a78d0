"""The machines, as parts and engagements. Nothing here knows of a clock, a circuit or a train."""

Faults = frozenset[str]  # the parts that have failed: each can fail in one way

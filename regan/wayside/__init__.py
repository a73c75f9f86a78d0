"""What lies by the track: the ramps, the signals that feed them, and the overlaps."""

"""What stands by the track: power machines, signals and treadles."""

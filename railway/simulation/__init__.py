"""A run: its specification, its scheduled actions, the simulation and its record."""

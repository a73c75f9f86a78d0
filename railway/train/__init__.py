"""A train: its consist, its air brake and its motion."""

"""Machines out of the train, and circuits of a user's own, each with a clock of its own."""

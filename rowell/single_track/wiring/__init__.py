"""Plate 15 apart from any clock: its circuits, their solutions, and where its joints fall."""

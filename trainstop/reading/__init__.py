"""Scenario files: from bytes to a checked plan."""

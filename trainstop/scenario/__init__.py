"""Scenarios: from a file's tables to a checked run specification."""

"""The Rowell-Potter safety stop."""

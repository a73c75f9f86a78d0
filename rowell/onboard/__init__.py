"""What rides on the engine."""

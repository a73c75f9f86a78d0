"""The machines on a bench, and questions about them that are answered with numbers."""

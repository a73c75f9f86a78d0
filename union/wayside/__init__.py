"""What lies along the line: its sections, their feeds, and the direction of traffic."""

"""How a train moves: the forces on it, its path through time, and the places that it reaches."""

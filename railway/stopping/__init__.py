"""How far a train goes: by formula, and by trial of the car-by-car model."""

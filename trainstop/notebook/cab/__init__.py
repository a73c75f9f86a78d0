"""A live cab: the simulation, driven by hand."""

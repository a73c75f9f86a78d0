"""A search of every ordering of two trains, on the same netlist and machines as a run."""

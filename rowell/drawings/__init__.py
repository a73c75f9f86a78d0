"""The plates of the machines. Morgan's own are lost to us."""

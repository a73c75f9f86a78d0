"""A run, and what is made of it: results, plots, exports and saved runs."""

"""Morgan's circuits for a line that is run one way: Plate 16, double track and electric roads."""

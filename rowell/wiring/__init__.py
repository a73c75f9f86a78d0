"""The wirings of a line that is run one way, and the parts that they are made of."""

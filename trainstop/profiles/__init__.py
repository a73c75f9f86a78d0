"""A user's track chart: read from a spreadsheet, and checked for the spacing of its signals."""

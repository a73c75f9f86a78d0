"""The enginemen, and the view from the cab, which is all that they get."""

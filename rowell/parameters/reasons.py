"""The reasons that many of our guesses share."""

LOST = "Not in the text; a size that suits the part"
RACE = "Not in the text; chosen so that a caution signal stops a train above 15 to 40 mph"

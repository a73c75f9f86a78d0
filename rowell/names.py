"""The names of parts, and of their positions, that the traces share with those who read them."""

LINE_ACTIONS = ("move-to",)  # only the single track can do these
MAGNET_NAMES = {
    **{name: f"{name} magnet" for name in ("home", "distant", "west", "east")},
    **{number: f"magnet {number}" for number in ("24", "32")},
}
LEVERS = {"24": "lever 17", "32": "lever 25"}  # of Plate 12, by the magnet that holds each up

OUT_IN = ("out", "in")
# At each quarter turn.
WHEEL = ("at lug 3", "turning to lug 4", "at lug 4", "turning to lug 3")
SHAFT = ("at rest", "in its first half turn", "half round", "in its second half turn")
# At each half of a stroke.
BOARD = ("danger", "moving", "clear")
LOW_HIGH = ("down", "moving", "up")
COLLAR = ("out", "moving", "in")
SHAFT_4 = ("home", "firing", "fired", "returning")

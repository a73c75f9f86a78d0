"""The lamp stop's numbers. All are invented, so each is `assumed`, with a range to vary it in."""

from railway import assumed, derived

PARAMETERS = (
    assumed("shade_length", 40, "ft", 30, 60, "Invented: long enough to drop the relay at 100 mph"),
    assumed("shade_setback", 60, "ft", 40, 100, "Invented: from the shade's far end to the signal"),
    assumed("lamp_resistance", 20, "ohm", 15, 25, "Invented: 5 W on the signal's battery"),
    assumed("lamp_least", 250, "mA", 200, 300, "Invented: with less, the cell is as if dark"),
    assumed("battery", 32, "V", 30, 34, "Invented: the headlight's supply"),
    assumed("cell_lit", 200, "ohm", 150, 300, "Invented: the cell in daylight or lamplight"),
    assumed("cell_dark", 20000, "ohm", 10000, 50000, "Invented: the cell in a dark shade"),
    assumed("coil_resistance", 400, "ohm", 350, 450, "Invented: the stick relay, and the valve"),
    assumed("pick_up", 30, "mA", 25, 35, "Invented: both magnets"),
    derived("drop_away", lambda s: s["pick_up"] / 2, "mA", "Half of pick_up"),
    assumed("armature_time", 100, "ms", 50, 150, "Invented: both magnets, either way"),
    assumed("button_lead", 150, "ft", 100, 300, "Invented: how far before a shade he presses"),
)

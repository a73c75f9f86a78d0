"""The shades, and the lamp that each signal lights in its own."""

from railway import InputError, Resistor, RunContext, SignalHead, Wayside, colour_light, show

LAMP = "shade lamp"


class LampWayside(Wayside):
    """`edges` are the two ends (m) of each signal's shade, in order along the line."""

    def __init__(self, context: RunContext) -> None:
        super().__init__(context)
        length, setback = self.settings["shade_length"], self.settings["shade_setback"]
        self.edges = [x - setback - back for x in self.line.signals for back in (length, 0)]
        if self.edges != sorted(self.edges):
            raise InputError(f"two shades overlap. Put the signals {show(length, 'ft')} apart.")

    def signal_head(self) -> SignalHead:
        """The lamp is wired beside the green one, from wire GE to wire N."""
        plain = colour_light(self.settings)
        lamp = Resistor(LAMP, "GE", "N", self.settings["lamp_resistance"])
        return plain._replace(branches=(*plain.branches, lamp))

    def shines(self, number: int) -> bool:
        """Whether a signal's lamp is bright. The engine learns nothing else of that signal."""
        return abs(self.signals[number].circuit.amps(LAMP)) > self.settings["lamp_least"]

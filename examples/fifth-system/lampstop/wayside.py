"""The shades, and the lamp that each signal lights in its own."""

from collections.abc import Callable, Iterator

from railway import (
    Consist,
    InputError,
    Penalty,
    Resistor,
    RunContext,
    ScheduledAction,
    Settings,
    SignalHead,
    Stopping,
    Trace,
    Wayside,
    colour_light,
    show,
)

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

    def prepare(self, action: ScheduledAction) -> Callable[[], None]:
        """`black-out`: the lamp of the nearest signal is taken out."""
        if not self.signals:
            raise InputError("this line has no lamp to take out. Add a signal.")
        signal = min(self.signals, key=lambda each: abs(each.position - (action.where or 0.0)))

        def take_out() -> None:
            self.log.note(signal.position, "black-out", "", "A shade's lamp is taken out.")
            signal.circuit.fault(LAMP, "open")

        return take_out

    def signal_traces(self, number: int) -> Iterator[tuple[str, Trace]]:
        own, least = dict(super().signal_traces(number)), self.settings["lamp_least"]
        yield from own.items()
        amps = [own[f"{LAMP}/current"]]
        yield f"{LAMP}/light", Trace.combine(lambda i: abs(i) > least, amps, states=("dark", "lit"))

    def shines(self, number: int) -> bool:
        """Whether a signal's lamp is bright. The engine learns nothing else of that signal."""
        return abs(self.signals[number].circuit.amps(LAMP)) > self.settings["lamp_least"]


def penalty(consist: Consist, s: Settings) -> Penalty:
    """How far (m) a sleeper runs past a caution signal, for `trainstop check-line`."""
    stop, early = Stopping(consist, s).distance, s["shade_setback"] + s["shade_length"]
    return Penalty(
        lambda speed, grade: stop(speed, grade) + 2 * s["armature_time"] * speed - early,
        "The dark shade makes a full service application.",
    )

"""Its circuits, as the breadboard opens them. All are on the wayside: the engine has no wire."""

from railway import BenchCircuit, InputError, Settings
from rowell.single_track.wiring import circuits as single_track
from rowell.wiring.choice import wiring_of

_BY_HAND = "The machines' circuit breakers and any reversing relay's contacts are worked by hand."


def _refuse_alternating(s: Settings) -> None:
    if s.choice("road") == "electric":
        raise InputError(
            "an electric road's circuits carry alternating current, and the breadboard has only "
            'batteries, so they cannot run on it. Use road = "steam".'
        )


def _signal(s: Settings) -> BenchCircuit:
    if (plan := s.choice("plan")) == "single-track":
        return _single_track(s)
    _refuse_alternating(s)
    wiring = wiring_of(s)(s)
    title = f"Rowell: one signal's circuits, on the {plan} plan"
    return BenchCircuit(title, wiring.netlist, tuple(wiring.from_ahead), _BY_HAND)


def _single_track(s: Settings) -> BenchCircuit:
    _refuse_alternating(s)
    note = f"{_BY_HAND} No relay latches another here."
    return BenchCircuit("Rowell: the single track's circuits", single_track.netlist(s), (), note)


CIRCUITS = {"signal": _signal, "single-track": _single_track}

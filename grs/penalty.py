"""How far a train runs past a caution signal that is not acknowledged."""

from grs.onboard.receiver import setback
from railway import Consist, Penalty, Settings, Stopping, show


def penalty(consist: Consist, s: Settings) -> Penalty:
    """In m past the signal, from a speed (m/s) and a grade."""
    stopping, early = Stopping(consist, s), s["inductor_setback"] - setback(consist, s)
    lag = sum(s[f"{name}_drop_time"] for name in ("R1", "R2", "EPV"))
    return Penalty(
        lambda speed, grade: stopping.distance(speed, grade) + speed * lag - early,
        f"The inductor, {show(s['inductor_setback'], 'ft')} before the signal, makes a full "
        "service application.",
    )

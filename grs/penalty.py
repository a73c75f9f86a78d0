"""How far a train runs past a caution signal that is not acknowledged."""

from grs.receiver import setback
from railway.consist import Consist
from railway.provenance import Settings
from railway.stopping.formula import Stopping
from railway.stopping.spacing import Penalty
from railway.units import show


def penalty(consist: Consist, s: Settings) -> Penalty:
    stopping, early = Stopping(consist, s), s["inductor_setback"] - setback(consist, s)
    lag = sum(s[f"{name}_drop_time"] for name in ("R1", "R2", "EPV"))
    return Penalty(
        lambda speed, grade: stopping.distance(speed, grade) + speed * lag - early,
        f"The inductor, {show(s['inductor_setback'], 'ft')} before the signal, makes a full "
        "service application.",
    )

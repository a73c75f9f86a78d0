"""A system's own circuits, opened on the breadboard."""

from railway import parameters as shared
from railway.bench.breadboard import Breadboard
from railway.core.errors import InputError, unknown
from railway.core.overrides import bench_settings, unread, warn
from trainstop.registry import system_named


def breadboard(system: str, circuit: str | None = None, **equipment: object) -> Breadboard:
    """One of a system's circuits on a `railway.Breadboard`, at rest as it is in service.

    Args:
        system: as a scenario names it.
        circuit: such as "engine" or "signal". By default, the system's first.
        equipment: keys of a scenario's [equipment]. Each changes only its own part.

    >>> board = breadboard("none")
    >>> board.close("train in block")
    >>> board.wait("2 s")
    >>> board.traces["TR/position"].state("2 s")
    'down'
    """
    chosen = system_named(system)
    if not (circuits := chosen.circuits()):
        raise InputError(f"the system {chosen.name!r} offers no circuit for the breadboard.")
    name = next(iter(circuits)) if circuit is None else circuit
    if not isinstance(name, str) or name not in circuits:
        raise unknown("circuit", name, circuits)
    settings = bench_settings((*shared.PARAMETERS, *chosen.parameters), equipment)
    opened = circuits[name](settings)
    warn(unread(settings._unread(), f"the {name} circuit"))
    return Breadboard._of(opened)

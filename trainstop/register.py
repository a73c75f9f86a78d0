"""The systems that can be run. A new one is a package, and a line here."""

from pathlib import Path

import grs.system
from railway.errors import InputError, unknown
from railway.system import NONE, System

SYSTEMS = {
    system.name: system
    for system in (
        NONE,
        grs.system.SYSTEM,
    )
}
# The systems of one package share its parameters, claims and scenarios.
PACKAGES = {system.package: system for system in SYSTEMS.values() if system is not NONE}

# Names that the scenario format reserves.
_RESERVED = ("rowell", "regan", "union", "union-two-speed", "union-three-speed")
NOT_BUILT = tuple(name for name in _RESERVED if name.partition("-")[0] not in PACKAGES)


def system_named(name: object) -> System:
    if name in NOT_BUILT:
        raise InputError(f"{name!r} is not in this release. Use one of: {', '.join(SYSTEMS)}.")
    if not isinstance(name, str) or name not in SYSTEMS:
        raise unknown("system", name, SYSTEMS)
    return SYSTEMS[name]


def bundled() -> dict[str, Path]:
    """Each bundled scenario's name, and its file."""
    return {
        f"{package}/{path.stem}": path
        for package, system in PACKAGES.items()
        if system.scenarios
        for path in sorted(system.scenarios.glob("*.toml"))
    }

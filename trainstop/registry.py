"""The systems that can be run. A new one is a package, and a line here."""

from pathlib import Path

import grs.system
import regan.system
import rowell.system
import union.system
from railway.core.errors import unknown
from railway.system import NONE, System

SYSTEMS = {
    system.name: system
    for system in (
        NONE,
        rowell.system.SYSTEM,
        regan.system.SYSTEM,
        *union.system.SYSTEMS,
        grs.system.SYSTEM,
    )
}
# The systems of one package share its parameters, claims and scenarios.
PACKAGES = {system.package: system for system in SYSTEMS.values() if system is not NONE}


def system_named(name: object) -> System:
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

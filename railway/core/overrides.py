"""What a user's overrides do beyond what he wrote, and those that do nothing."""

import math
import sys
import traceback
import warnings
from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import replace
from itertools import takewhile
from numbers import Real

from railway.core import units
from railway.core.parameters import Defaults, Parameter, Settings


class OverrideWarning(UserWarning):
    """An override changes nothing, or changes more than it names."""


def warn(messages: Iterable[str]) -> None:
    """Each as an OverrideWarning, laid to the nearest line that is not this project's."""
    for message in messages:
        frames = (frame for frame, _ in traceback.walk_stack(sys._getframe()))
        packages = (frame.f_globals.get("__name__", "").partition(".")[0] for frame in frames)
        ours = sum(1 for _ in takewhile(("railway", "trainstop").__contains__, packages))
        warnings.warn(message, OverrideWarning, stacklevel=ours + 1)


def _as_made(
    parameter: Parameter,
    parameters: Sequence[Parameter],
    overrides: Mapping[str, object],
    defaults: Defaults | None,
) -> float:
    """The size (SI) that a part has when only the figures that it is sized for are overridden."""
    own = {key: value for key, value in overrides.items() if key in (parameter.sized_for or ())}
    before = parameters[: parameters.index(parameter) + 1]
    return Settings(before, own, defaults=defaults)[parameter.name]


def bench_settings(
    parameters: Iterable[Parameter],
    equipment: Mapping[str, object],
    defaults: Defaults | None = None,
) -> Settings:
    """For a machine on the bench, where changing one part changes only that part.

    A bare number is taken in its parameter's own unit.
    """
    listed = tuple(parameters)
    by_name = {parameter.name: parameter for parameter in listed}
    written = {key: _with_unit(value, by_name.get(key)) for key, value in equipment.items()}

    def held(parameter: Parameter) -> Parameter:
        if parameter.sized_for is None:
            return parameter
        return replace(
            parameter, default=lambda s: _as_made(parameter, listed, s.overrides, defaults)
        )

    return Settings(map(held, listed), written, defaults=defaults)


def _with_unit(value: object, parameter: Parameter | None) -> object:
    bare = isinstance(value, Real) and not isinstance(value, bool)
    return f"{value} {parameter.unit}".strip() if bare and parameter else value


def resized(settings: Settings) -> Iterator[str]:
    """A sentence for each part that is sized afresh because some other part is overridden."""
    listed = tuple(settings.parameters.values())
    for parameter in listed if settings.overrides else ():
        if parameter.sized_for is None or parameter.name in settings.overrides:
            continue
        was = _as_made(parameter, listed, settings.overrides, settings.defaults)
        if not math.isclose(now := settings[parameter.name], was, rel_tol=1e-9):
            old, new = (
                f"{units.from_si(x, parameter.unit):.6g} {parameter.unit}".strip()
                for x in (was, now)
            )
            yield (
                f"{' and '.join(_causes(parameter, listed, settings))} resizes {parameter.name} "
                f"from {old} to {new}, which keeps {parameter.sized_for[0]} as it was. To change "
                f'only your part, add {parameter.name} = "{old}".'
            )


def _causes(parameter: Parameter, listed: Sequence[Parameter], settings: Settings) -> list[str]:
    """The overrides that its rule reads, but for those that it is sized for."""
    noted = Defaults(settings.defaults.values if settings.defaults else None)
    again = Settings(listed, settings.overrides, defaults=noted)
    noted.read.clear()
    if callable(parameter.default):
        parameter.default(again)
    others = [key for key in settings.overrides if key not in (parameter.sized_for or ())]
    return [key for key in others if key in noted.read] or others


def unread(keys: Iterable[str], where: str) -> Iterator[str]:
    """A sentence for each override that nothing in `where` reads."""
    return (f"{key} changes nothing here, since nothing in {where} reads it." for key in keys)

"""A train's make-up: an engine and like cars, with their brakes."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from railway.core.errors import InputError, unknown
from railway.core.parameters import Defaults, Settings
from railway.core.units import Vector
from railway.train.consist_data import FIELDS, PARAMETERS


@dataclass(frozen=True)
class Consist:
    """An engine and its cars, all in SI, with weights as masses (kg).

    `trainstop parameters railway` says what each figure means, as in `freight-1950.full_service`.
    """

    name: str
    freight: bool
    steam: bool
    engine_weight: float
    engine_length: float
    engine_axles: float
    on_drivers: float
    power: float
    engine_braking_ratio: float
    cars: float
    car_weight: float
    car_load: float
    car_length: float
    car_axles: float
    car_shoes: float
    braking_ratio: float
    emergency_gain: float
    pipe_pressure: float
    full_service: float
    service_cylinder: float
    service_wave: float
    emergency_wave: float
    service_fill: float
    emergency_fill: float
    release_time: float
    recharge_time: float
    top_speed: float

    @cached_property
    def length(self) -> float:
        """From the pilot to the rear coupler (m)."""
        return self.engine_length + self.cars * self.car_length

    @cached_property
    def mass(self) -> float:
        """With its load (kg)."""
        return self.engine_weight + self.cars * (self.car_weight + self.car_load)

    def each(self, engine: float, car: float) -> Vector:
        """One figure for each vehicle, from the head end back."""
        return np.array([engine] + [car] * int(self.cars), dtype=float)

    @cached_property
    def pipe_distances(self) -> Vector:
        """From the engineman's valve to each vehicle's triple valve (m)."""
        middles = self.engine_length + (np.arange(int(self.cars)) + 0.5) * self.car_length
        return np.concatenate([[0.0], middles])


def make_consist(
    written: str | Mapping[str, object],
    overrides: Mapping[str, object],
    defaults: Defaults | None = None,
) -> Consist:
    """A bundled consist by name, or a table of changes to its `base`.

    `overrides` are a scenario's, in which a key such as `freight-1950.cars` changes the base.
    """
    if not isinstance(written, str | Mapping):
        raise InputError('give a name, such as "freight-1950", or a table with a `base`.')
    table = {"base": written} if isinstance(written, str) else dict(written)
    if "base" not in table:
        raise InputError('say which consist the table changes, as in base = "freight-1950".')
    base = table.pop("base")
    if not isinstance(base, str) or base not in PARAMETERS:
        raise unknown("consist", base, PARAMETERS)
    prefix = f"{base}."
    changes = {k.removeprefix(prefix): v for k, v in overrides.items() if k.startswith(prefix)}
    own = (replace(p, name=p.name.removeprefix(prefix)) for p in PARAMETERS[base])
    settings = Settings(own, changes | table, prefix, defaults)
    return Consist(
        f"{base}, altered" if table or changes else base,
        freight=settings.choice("class") == "freight",
        steam=settings.choice("engine") == "steam",
        **{key: settings[key] for key in FIELDS},
    )


def unread_keys(settings: Settings, consists: Iterable[Consist]) -> list[str]:
    """The overrides that nothing has read. One of a consist is read if some train has that base."""
    bases = {consist.name.removesuffix(", altered") for consist in consists}
    return [key for key in settings._unread() if key.partition(".")[0] not in bases]


def refuse_bare_keys(overrides: Iterable[str], consists: Iterable[object]) -> None:
    """A key such as `cars` needs its consist's name. Offer that of one which is in use."""
    bases = (each.get("base") if isinstance(each, Mapping) else each for each in consists)
    known = [base for base in bases if isinstance(base, str) and base in PARAMETERS]
    for key in (key for key in overrides if key in FIELDS and known):
        raise InputError(
            f"{key}: is a figure of a consist, and its key is '{known[0]}.{key}'. Or give the "
            f'consist as a table: in Python, {{"base": "{known[0]}", "{key}": ...}}.'
        )

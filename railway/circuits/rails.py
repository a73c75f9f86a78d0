"""Two rails as a transmission line: impedance along them, and leakage through the ballast."""

import cmath
import math
from collections.abc import Iterable
from dataclasses import dataclass
from functools import cached_property

from railway.circuits.netlist import Coil

OPAQUE = 40.0  # nepers: nothing measurable gets through more, and cosh would overflow
Ends = tuple[str, str]


@dataclass(frozen=True)
class Rails:
    """For each metre of track: both rails' ohms and henries, and the siemens between them."""

    ohms: float
    henries: float
    siemens: float
    hertz: float

    @cached_property
    def series(self) -> complex:
        """Ohms to the metre, down one rail and back by the other."""
        return complex(self.ohms, math.tau * self.hertz * self.henries)

    @cached_property
    def propagation(self) -> complex:
        """Nepers and radians to the metre."""
        return cmath.sqrt(self.series * self.siemens)

    @cached_property
    def characteristic(self) -> complex:
        """The impedance (ohms) of an endless track."""
        return cmath.sqrt(self.series / self.siemens)

    def _angle(self, length: float) -> complex:
        return self.propagation * min(length, OPAQUE / self.propagation.real)

    def sending(self, length: float, volts: complex, amps: complex) -> tuple[complex, complex]:
        """The volts and amperes that must go in, for these to come out `length` (m) away."""
        angle, z = self._angle(length), self.characteristic
        cosh, sinh = cmath.cosh(angle), cmath.sinh(angle)
        return volts * cosh + amps * z * sinh, amps * cosh + volts / z * sinh

    def branches(self, name: str, near: Ends, far: Ends, length: float) -> tuple[Coil, ...]:
        """The exact equivalent of `length` (m) at this frequency, for a netlist.

        They are named "`name` rail 1", "rail 2", "near ballast" and "far ballast". Opening a rail
        breaks it between the two halves of the ballast.
        """
        angle, omega = self._angle(length), math.tau * self.hertz
        along = self.characteristic * cmath.sinh(angle) / 2
        across = self.characteristic / cmath.tanh(angle / 2)
        parts = (
            ("rail 1", near[0], far[0], along),
            ("rail 2", far[1], near[1], along),
            ("near ballast", *near, across),
            ("far ballast", *far, across),
        )
        return tuple(
            Coil(f"{name} {part}", a, b, z.real, henries=z.imag / omega if omega else 0.0)
            for part, a, b, z in parts
        )


def received(
    volts: complex, source: complex, stretches: Iterable[tuple[Rails, float]], load: complex
) -> complex:
    """The current (A) in `load` (ohms), from `volts` behind an impedance `source`.

    `stretches` are rails and their lengths (m), listed from the load toward the source.
    """
    across, through, scale = load, 1 + 0j, 1.0
    for rails, length in stretches:
        across, through = rails.sending(length, across, through)
        size = abs(through)  # kept near 1, however many stretches there are
        across, through, scale = across / size, through / size, scale / size
    return volts * scale / (across + source * through)

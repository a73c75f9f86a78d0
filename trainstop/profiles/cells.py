"""A column's cells as SI values, however their numbers and units are written."""

import math
import re
import unicodedata
from collections.abc import Iterable
from functools import lru_cache
from typing import NamedTuple

from railway.core.errors import InputError, quoted
from railway.core.units import FOOT
from trainstop.profiles.columns import EXAMPLES, ONE_IN, UNITS, Column, plain
from trainstop.profiles.sheets import Cell

_DASHES = str.maketrans("−–—‐‑‒’", "------'")
_DIGITS = r"[\d.,]*\d(?:[ '][\d.,]*\d)*\.?"
_CELL = re.compile(rf"(?:mp ?)?([-+]?) ?({_DIGITS})(e[-+]?\d+)? ?(.*)")
_CHAINAGE = re.compile(r"(?:sta\.? ?|km ?)?(-?)(\d+) ?\+ ?(\d{2,3})(?:[.,](\d+))? ?(.*)")
_RATIO = re.compile(rf"([-+]?) ?1 ?(?:in|:) ?(-?)({_DIGITS}) ?(up|rising|down|falling)?")
_WRITTEN = {
    point: re.compile(rf"(?:[1-9]\d{{0,2}}(?:[{group} ']\d{{3}})+|\d*)(?:[{point}]\d*)?")
    for point, group in (".,", ",.")
}


class Value(NamedTuple):
    """In SI, with the size of its last written digit."""

    si: float
    step: float = 0.0


def _text(cell: str) -> str:
    text = cell if cell.isascii() else unicodedata.normalize("NFKC", cell).translate(_DASHES)
    return text.lower()


def decimal_marks(cells: Iterable[Cell]) -> set[str]:
    """The marks that some cell can only be using for decimals. "1,500" tells nothing."""
    found = set()
    for cell in cells:
        if isinstance(cell, str) and ("," in cell or "." in cell) and len(cell) < 80:
            for digits in re.findall(_DIGITS, cell):
                fits = [mark for mark, form in _WRITTEN.items() if form.fullmatch(digits)]
                found |= set(fits) if len(fits) == 1 else set()
    return found


class Reader:
    """Reads one column. `point` is its decimal mark, or "" if nothing has shown which."""

    def __init__(self, column: Column, point: str, parted_by: str) -> None:
        self._column, self._point, self._parted_by = column, point, parted_by
        self.notes: dict[str, None] = {}
        self.read = lru_cache(4096)(self._read)

    def _read(self, cell: Cell) -> Value | None:
        """None for an empty cell."""
        if not isinstance(cell, str):
            return self._scaled(cell, 10.0 ** -len(f"{cell:.9f}".rstrip("0").split(".")[1]), "")
        text, kind = _text(cell[:80]), self._column.kind
        if text in ("", "-"):
            return None
        if kind == "grade" and text in ("level", "l", "flat"):
            return Value(0.0)
        if kind == "grade" and (ratio := _RATIO.fullmatch(text)):
            falls = "-" in (ratio[1], ratio[2]) or ratio[4] in ("down", "falling")
            run, step = self._number(ratio[3], FOOT)
            if not run:
                raise InputError("is no grade. Write level, or 0.")
            return _one_in(-run if falls else run, step)
        if kind == "position" and (chainage := _CHAINAGE.fullmatch(text)):
            return self._chainage(*chainage.groups(""))
        if len(cell) > 80 or not (found := _CELL.fullmatch(text)):
            raise InputError(
                "is not a number. Correct it, or start the row with # to pass it over."
            )
        sign, digits, exponent, unit = found.groups("")
        unit = "mi" if text.startswith("mp") and not unit else unit
        number, step = self._number(digits, self._unit(unit))
        scale = float(f"1{exponent}")
        return self._scaled(number * scale * (-1 if sign == "-" else 1), step * scale, unit)

    def _unit(self, written: str) -> float | None:
        kind = self._column.kind
        if written and plain(written) not in UNITS[kind]:
            raise InputError(f"has an unknown unit. Write one such as {EXAMPLES[kind]}.")
        return UNITS[kind][plain(written)] if written else self._column.unit

    def _scaled(self, number: float, step: float, written: str) -> Value:
        unit = self._unit(written)
        if not math.isfinite(number):
            raise InputError("is not a finite number. Correct it.")
        if not number:
            return Value(0.0, step * max(unit or 0.0, 0.0))
        if unit is None:
            mended = f"{self._column.heading} ({EXAMPLES[self._column.kind]})"
            raise InputError(f"has no unit. Put it in the header, as in {quoted(mended)}.")
        return _one_in(number, step) if unit == ONE_IN else Value(number * unit, step * unit)

    def _number(self, digits: str, unit: float | None) -> tuple[float, float]:
        """A number without its sign, and the size of its last digit."""
        if digits.isdigit():
            return float(digits), 1.0
        fits = [mark for mark, form in _WRITTEN.items() if form.fullmatch(digits)]
        if not fits:
            raise InputError("is not a number. Check its commas, points and spaces.")
        open_to_doubt = len(fits) > 1 and ("," in digits or "." in digits)
        point = (self._point or self._likely_point(digits, unit)) if open_to_doubt else fits[0]
        whole, _, decimals = digits.partition(point)
        return float(f"0{re.sub('[^0-9]', '', whole)}.{decimals}"), 10.0 ** -len(decimals)

    def _likely_point(self, digits: str, unit: float | None) -> str:
        """For a number such as 1,500, in a file where no other tells which mark is which."""
        if "." in digits and self._parted_by != ";":
            return "."
        if unit not in (FOOT, 1.0):
            raise InputError(
                "has a mark that may be for decimals or for thousands. Add a 0 after decimals, "
                "or take the mark out of thousands."
            )
        mark = "comma" if "," in digits else "point"
        self.notes[f"In {quoted(self._column.heading)}, a {mark} marks thousands."] = None
        return "." if "," in digits else ","

    def _chainage(self, sign: str, whole: str, part: str, decimals: str, written: str) -> Value:
        """12+50 counts hundreds of feet, and 12+500 kilometres, unless a unit says otherwise."""
        unit = self._unit(written)
        if unit is None or (unit == 1e3 and len(part) == 3):
            unit, name = (FOOT, "hundreds of feet") if len(part) == 2 else (1.0, "kilometres")
            self.notes[f"Chainage is read as {name}, plus the remainder."] = None
        if unit not in (FOOT, 1.0):
            raise InputError("is chainage. Head its column Chainage (ft) or Chainage (m).")
        return Value(float(f"{sign}{whole}{part}.{decimals}") * unit)


def _one_in(run: float, step: float) -> Value:
    return Value(1 / run, step / run**2)

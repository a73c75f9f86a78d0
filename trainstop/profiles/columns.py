"""What each column of a profile holds, and in what unit, by its heading."""

import re
import unicodedata
from collections.abc import Sequence
from typing import NamedTuple

from railway.core.errors import InputError, quoted
from railway.core.units import FOOT, MILE, MPH

ONE_IN = -1.0  # stands for the unit of a column of "1 in n" grades


def _spelt(**sizes: tuple[float, str]) -> dict[str, float]:
    return {word: size for size, words in sizes.values() for word in words.split("|")}


_LENGTHS = _spelt(
    mile=(MILE, "mi|mile|miles|mp|milepost|mileposts|mile post|mileage"),
    foot=(FOOT, "ft|feet|foot|'"),
    yard=(3 * FOOT, "yd|yards"),
    chain=(66 * FOOT, "ch|chains"),
    metre=(1.0, "m|metre|metres|meter|meters"),
    kilometre=(1e3, "km|kilometre|kilometres|kilometer|kilometers|kilometre post"),
)
UNITS = {
    "position": _LENGTHS,
    "elevation": {word: size for word, size in _LENGTHS.items() if size <= 1},
    "grade": _spelt(
        percent=(0.01, "%|percent|per cent|pct"),
        permille=(1e-3, "‰|permil|permille|per mil|per mille|promille|o/oo|mm/m|m/km"),
        feet=(FOOT / MILE, "ft/mi|ft/mile|feet/mile|ft per mi|ft per mile|feet per mile"),
        ratio=(ONE_IN, "1 in|1 in n|1 in x|1:n|1:x|one in"),
    ),
    "limit": _spelt(
        miles=(MPH, "mph|mi/h|miles per hour"),
        kilometres=(1 / 3.6, "km/h|kmh|kph|km/hr|kilometres per hour|kilometers per hour"),
        metres=(1.0, "m/s"),
    ),
    "signal": {},
    "remark": {},
}
EXAMPLES = {"position": "ft", "elevation": "ft", "grade": "%", "limit": "mph"}
_NAMES = {
    "position": "position|pos|chainage|stationing",
    "elevation": "elevation|elev|altitude|height|level|top of rail",
    "grade": "grade|gradient|slope|incline",
    "limit": "speed limit|limit|speed|max speed|maximum speed|line speed|speed limits",
    "signal": "signal|signals|signal no|signal number|signal name|signal id",
    "remark": "remark|remarks|note|notes|comment|comments",
}
_KINDS = {name: kind for kind, names in _NAMES.items() for name in names.split("|")}
_PERHAPS_POSITION = ("distance", "station", "sta", "location")  # if no other column is


class Column(NamedTuple):
    """`unit` is its size in SI, or None if each cell must give its own."""

    number: int
    heading: str
    kind: str
    unit: float | None


def plain(words: str) -> str:
    """In lower case, with no stops, brackets or underscores, and single spaces."""
    words = unicodedata.normalize("NFKC", words).casefold().replace(".", "")
    words = re.sub(r"[_()\[\],#?\ufeff\"-]", " ", words).replace("%", " %").replace("‰", " ‰")
    return " ".join(words.split()).replace(" / ", "/")


def _meaning(heading: str) -> tuple[str, float | None, str] | None:
    """The kind, the unit, and whatever else stands where a unit would."""
    words = plain(heading).split()[:12]
    for cut in range(len(words), 0, -1):
        name, rest = " ".join(words[:cut]), " ".join(words[cut:])
        kind = "perhaps" if name in _PERHAPS_POSITION else _KINDS.get(name)
        kind = kind or ("position" if name in _LENGTHS else "limit" if name == "mph" else None)
        if kind is None:
            continue
        units = UNITS.get(kind, _LENGTHS)
        unit = units.get(rest, units.get(rest.removeprefix("in "))) if rest else units.get(name)
        if unit or not rest:
            return kind, unit, ""
        if re.search(r"[(\[]", heading) and cut == len(
            plain(re.split(r"[(\[]", heading)[0]).split()
        ):
            return kind, None, rest if units else ""
    return None


def is_header(cells: Sequence[str | float]) -> bool:
    """Whether a row names a profile's columns."""
    kinds = {found[0] for cell in cells[:256] if (found := _meaning(str(cell)[:200]))}
    return bool(kinds & {"position", "perhaps"} and kinds & {"elevation", "grade"})


def find_columns(cells: Sequence[str | float]) -> tuple[dict[str, Column], list[str]]:
    """The columns that we read, by kind, and the headings of those passed over."""
    meanings = {i: _meaning(str(cell)[:200]) for i, cell in enumerate(cells) if cell != ""}
    if not any(found and found[0] == "position" for found in meanings.values()):
        perhaps = [i for i, found in meanings.items() if found and found[0] == "perhaps"]
        with_units = [i for i in perhaps if (found := meanings[i]) and found[1]]
        for i in with_units or perhaps:
            meanings[i] = ("position", *(meanings[i] or ("", None, ""))[1:])
    columns: dict[str, Column] = {}
    passed_over = []
    for i, found in meanings.items():
        heading = str(cells[i])
        if not found or found[0] == "perhaps" or (found[0] == "remark" and "remark" in columns):
            passed_over.append(heading)
            continue
        kind, unit, strange = found
        if strange:
            raise InputError(
                f"column {quoted(heading)}: {quoted(strange)} is not a unit that we know for it. "
                f"Write one such as ({EXAMPLES[kind]})."
            )
        if kind in columns:
            raise InputError(
                f"columns {quoted(columns[kind].heading)} and {quoted(heading)} both give the "
                f"{kind}. Remove or rename one."
            )
        columns[kind] = Column(i, heading, kind, unit)
    return columns, list(dict.fromkeys(passed_over))

"""From a spreadsheet's rows to a profile. What is open to doubt is refused, never guessed."""

import os
from itertools import pairwise
from pathlib import Path

from railway.core.errors import InputError, place, quoted
from railway.core.units import FOOT, MILE, show
from railway.track.line import Line, Zones
from trainstop.files import limits
from trainstop.files.text import read_bytes
from trainstop.profiles import cells
from trainstop.profiles.cells import Value
from trainstop.profiles.columns import EXAMPLES, UNITS, find_columns, plain
from trainstop.profiles.profile import Marks, Profile, changes
from trainstop.profiles.sheets import Cell, Sheet, read_sheet

_NO_SIGNAL = ("", "no", "n", "0", "false", "none", "n/a", "na", "–", "—", "−")
_UNNAMED = ("yes", "y", "x", "true", "signal", "✓")


def read_profile(source: str | os.PathLike[str] | bytes | Profile, name: str = "") -> Profile:
    """Read a track chart from a CSV or XLSX file, or from such a file's bytes."""
    if isinstance(source, Profile):
        return source
    if isinstance(source, bytes | bytearray | memoryview):
        with place(name or "profile"):
            return _Chart(read_sheet(bytes(source))).profile(name or "profile")
    if not isinstance(source, str | os.PathLike):
        raise InputError(f"{quoted(source)} is not a path, or a file's bytes.")
    with place(os.fspath(source)):
        raw = read_bytes(Path(source), limits.PROFILE_BYTES, "line")
        return _Chart(read_sheet(raw)).profile(name or Path(source).name)


class _Chart:
    def __init__(self, sheet: Sheet) -> None:
        number, headings = sheet.header
        with place(f"row {number}"):
            self._columns, passed_over = find_columns(headings)
        self._rows, self._parted_by = sheet.rows, sheet.parted_by
        self._notes = [sheet.note] * bool(sheet.note)
        if passed_over:
            self._notes.append(f"Passed over: {', '.join(map(quoted, passed_over))}.")
        self._take_row_of_units()
        if len(self._rows) < 2:
            raise InputError("has fewer than two rows. Give one for each end of the line.")
        for number, row in self._rows if sheet.parted_by else ():
            if any(cell != "" for cell in row[len(headings) :]):
                raise InputError(
                    f"row {number}: has more cells than the header. Put quotation marks round a "
                    "cell that has a comma in it, or head the extra column."
                )
        numeric = [kind for kind in self._columns if kind in EXAMPLES]
        self._marks = {kind: cells.decimal_marks(self._cells(kind)) for kind in numeric}

    def _take_row_of_units(self) -> None:
        """Some people put the units on a line of their own, under the header."""
        written = {kind: plain(str(c[0])) for kind in self._columns if (c := self._cells(kind))}
        units = {kind: UNITS[kind].get(words) for kind, words in written.items() if words}
        if units and all(units.values()):
            self._columns |= {k: self._columns[k]._replace(unit=unit) for k, unit in units.items()}
            self._rows = self._rows[1:]

    def _cells(self, kind: str) -> list[Cell]:
        if kind not in self._columns:
            return [""] * len(self._rows)
        i = self._columns[kind].number
        return [row[i] if i < len(row) else "" for _, row in self._rows]

    def _refuse(self, i: int, kind: str, words: object) -> InputError:
        cell = self._cells(kind)[i]
        written = quoted(cell).removesuffix(".0") if cell != "" else "the cell"
        column = quoted(self._columns[kind].heading)
        return InputError(f"row {self._rows[i][0]}, column {column}: {written} {words}")

    def _values(self, kind: str) -> list[Value | None]:
        if kind not in self._columns:
            return [None] * len(self._rows)
        marks = self._marks[kind] or set().union(*self._marks.values())
        point = next(iter(marks)) if len(marks) == 1 else ""
        reader, values = cells.Reader(self._columns[kind], point, self._parted_by), []
        try:
            for cell in self._cells(kind):
                values.append(reader.read(cell))
        except InputError as error:
            raise self._refuse(len(values), kind, error) from None
        self._notes += reader.notes
        return values

    def _positions(self) -> tuple[list[float], tuple[float, int, str]]:
        """From the first row (m), and how the file numbers them."""
        values = self._values("position")
        if None in values:
            raise self._refuse(values.index(None), "position", "is empty. Give the row's position.")
        posts = [value.si for value in values if value]
        ups = sum(later > earlier for earlier, later in pairwise(posts))
        sense = 1 if 2 * ups >= len(posts) - 1 else -1
        for i, (earlier, later) in enumerate(pairwise(posts), start=1):
            if abs(later - earlier) < 1e-5:
                raise self._refuse(i, "position", "repeats the row before. Make the two rows one.")
            if (later - earlier) * sense < 0:
                way = "rise" if sense > 0 else "fall"
                raise self._refuse(
                    i, "position", f"is out of order. Sort the rows so that they {way}."
                )
        if abs(posts[-1] - posts[0]) > limits.LINE_LENGTH:
            longest = show(limits.LINE_LENGTH, "mi")
            raise self._refuse(-1, "position", f"is over {longest} from the start. Check its unit.")
        names = {FOOT: "ft", 1.0: "m", 1e3: "km"}
        unit = names.get(self._columns["position"].unit or MILE, "mi")
        return [round(abs(post - posts[0]), 6) for post in posts], (posts[0], sense, unit)

    def _grades(self, places: list[float]) -> tuple[Zones, float]:
        """And the first elevation. Where both are given, they must agree."""
        grades, heights = self._values("grade"), self._values("elevation")
        known = [(i, height) for i, height in enumerate(heights) if height]
        graded = [(i, grade) for i, grade in enumerate(grades[:-1]) if grade]
        whole = len(known) > 1 and heights[0] and heights[-1]
        if graded and not whole and not grades[0]:
            raise self._refuse(0, "grade", "is empty. Give the grade at the start, or 0 if level.")
        if not graded and not whole:
            kind = "elevation" if "elevation" in self._columns else "grade"
            end = -1 if heights[0] else 0
            raise self._refuse(end, kind, f"is empty. Give the {kind} at this end of the line.")
        if graded:
            self._compare(places, graded, known)
        if whole:
            kind, spans = "elevation", pairwise(known)
            found = [(i, k, (b.si - a.si) / (places[k] - places[i])) for (i, a), (k, b) in spans]
        else:
            kind, found = "grade", [(i, i, grade.si) for i, grade in graded]
        for _, blamed, grade in found:
            if abs(grade) > limits.GRADE * (1 + 1e-9):
                steep, most = show(grade, "%", 1), show(limits.GRADE, "%")
                words = (
                    f"makes a grade of {steep}, past the limit of {most}. Check it and its unit."
                )
                raise self._refuse(blamed, kind, words)
        zones = changes([(places[i], round(grade, 12) + 0.0) for i, _, grade in found])
        return zones, heights[0].si if heights[0] else 0.0

    def _compare(
        self, places: list[float], graded: list[tuple[int, Value]], known: list[tuple[int, Value]]
    ) -> None:
        """They may differ by as much as rounding their last digits could explain, within reason."""
        first = places[graded[0][0]]
        zones = tuple((places[i], grade.si) for i, grade in graded)
        slack = tuple((places[i], min(grade.step / 2, 5e-4)) for i, grade in graded)
        line, doubt = (Line(places[-1], (), ((0.0, 0.0), *z), ()) for z in (zones, slack))
        for (i, one), (k, other) in pairwise(known):
            start, end = places[i], places[k]
            rise = line.height(end) - line.height(start)
            allowed = doubt.height(end) - doubt.height(start) + (one.step + other.step) / 2
            if start >= first and abs(other.si - one.si - rise) > allowed + 0.02 * abs(rise) + 1e-6:
                actual = show((other.si - one.si) / (end - start), "%", 2)
                words = f"contradicts the elevations, which make {actual} from here to row "
                raise self._refuse(
                    i, "grade", f"{words}{self._rows[k][0]}. Correct one, or remove a column."
                )

    def _limits(self, places: list[float]) -> Zones:
        given = [(i, limit.si) for i, limit in enumerate(self._values("limit")[:-1]) if limit]
        for i, limit in given:
            if not 0 < limit <= limits.SPEED * (1 + 1e-9):
                most = show(limits.SPEED, "mph")
                raise self._refuse(i, "limit", f"is out of range. Give more than 0, up to {most}.")
        zones = [(places[i], float(f"{limit:.12g}")) for i, limit in given]
        if given and given[0][0]:
            self._notes.append(f"There is no speed limit before row {self._rows[given[0][0]][0]}.")
            zones.insert(0, (0.0, limits.SPEED))
        return changes(zones)

    def _words(self, kind: str) -> list[str]:
        return [c if isinstance(c, str) else f"{c:.12g}" for c in self._cells(kind)]

    def _signals(self, places: list[float]) -> Marks:
        named = [
            (i, w) for i, w in enumerate(self._words("signal")) if w and plain(w) not in _NO_SIGNAL
        ]
        if len(named) > limits.SIGNALS:
            words = f"is past the limit of {limits.SIGNALS:,} signals. Split the line."
            raise self._refuse(named[limits.SIGNALS][0], "signal", words)
        for (i, _), (k, _) in pairwise(named):
            if places[k] - places[i] < limits.SIGNAL_SPACING:
                raise self._refuse(k, "signal", "is within 10 ft of the last one. Remove one.")
        return tuple((places[i], "" if plain(w) in _UNNAMED else w) for i, w in named)

    def profile(self, name: str) -> Profile:
        places, posts = self._positions()
        grades, datum = self._grades(places)
        speeds, signals = self._limits(places), self._signals(places)
        remarks = tuple(each for each in zip(places, self._words("remark"), strict=True) if each[1])
        if posts[1] < 0:
            self._notes.append("The positions fall. Grades are taken in the order of the rows.")
        notes = tuple(self._notes)
        return Profile(name, places[-1], grades, speeds, signals, remarks, posts, datum, notes)

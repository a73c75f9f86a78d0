"""A file's bytes as rows of cells, whether it is CSV or XLSX."""

import csv
import io
import re
import warnings
import zipfile
from collections.abc import Iterable, Iterator
from itertools import islice
from typing import Any, NamedTuple

from railway.core.errors import InputError
from trainstop.files import limits
from trainstop.files.text import decode
from trainstop.profiles.columns import is_header

Cell = str | float  # a workbook's numbers need no reading
Row = tuple[int, list[Cell]]  # numbered from 1, as a spreadsheet shows it
TITLE_ROWS = 100  # the header is looked for this far down
# A spreadsheet's errors begin with # too: #N/A, #DIV/0!, and #### for a column too narrow.
_REMARK = re.compile(r"#(?!N/[AV]$|[A-ZÀ-Þ¡¿/0_]+[!?]$|##+$)")
_NO_HEADER = (
    "no header was found. Head one column with a position, such as Milepost, and another with "
    "Elevation (ft) or Grade (%)."
)


class Sheet(NamedTuple):
    """The header, and the rows under it that are not empty. `parted_by` is a CSV's delimiter."""

    header: Row
    rows: list[Row]
    parted_by: str = ""
    note: str = ""


def read_sheet(raw: bytes) -> Sheet:
    """The rows of a CSV file or a workbook, from its bytes."""
    if len(raw) > limits.PROFILE_BYTES:
        raise InputError(f"is over the limit of {limits.PROFILE_BYTES:,} bytes. Split the line.")
    if raw.startswith(b"\xd0\xcf\x11\xe0"):
        raise InputError("is an old or locked Excel workbook. Save it as .xlsx or as CSV.")
    return _workbook(raw) if raw.startswith(b"PK\x03\x04") else _delimited(decode(raw))


def _tidy(cell: Cell) -> Cell:
    return " ".join(cell.replace("\u200b", "").split()) if isinstance(cell, str) else cell


def _under_header(rows: Iterable[list[Cell]]) -> tuple[Row, list[Row]] | None:
    numbered = ((n, [_tidy(cell) for cell in row]) for n, row in enumerate(rows, start=1))
    header = next((row for row in islice(numbered, TITLE_ROWS) if is_header(row[1])), None)
    if header is None:
        return None
    kept = []
    for number, cells in numbered:
        if any(cell != "" for cell in cells) and not _REMARK.match(str(cells[0])):
            kept.append((number, cells))
        if number > TITLE_ROWS + 10 * limits.PROFILE_ROWS or len(kept) > limits.PROFILE_ROWS:
            raise InputError(f"has over the limit of {limits.PROFILE_ROWS:,} rows. Split the line.")
    return header, kept


def _records(text: str, delimiter: str) -> Iterator[list[Cell]]:
    reader = csv.reader(io.StringIO(text), delimiter=delimiter, skipinitialspace=True)
    began = 1
    try:
        for row in reader:
            # A remark may have line breaks, but not so many delimiters as would make a row.
            swallowed = [part for cell in row for part in cell.split("\n")[1:]]
            if any(part[:1].isdigit() and delimiter in part for part in swallowed):
                raise csv.Error("a quotation mark is never closed")
            began = reader.line_num + 1
            yield list(row)
    except csv.Error as error:
        raise InputError(f"row {began}: {error}. Check its quotation marks.") from None


def _delimited(text: str) -> Sheet:
    for delimiter in "\t;,":
        if found := _under_header(_records(text, delimiter)):
            return Sheet(*found, delimiter)
    raise InputError(_NO_HEADER if text.strip() else "is empty. Give it a header and two rows.")


def _workbook(raw: bytes) -> Sheet:
    try:
        unpacked = sum(part.file_size for part in zipfile.ZipFile(io.BytesIO(raw)).infolist())
        if unpacked > limits.WORKBOOK_BYTES:
            raise InputError(f"unpacks to over {limits.WORKBOOK_BYTES:,} bytes. Save it as CSV.")
        with warnings.catch_warnings(action="ignore"):  # of styles and charts that it drops
            return _first_profile(raw)
    except InputError:
        raise
    except Exception as error:  # openpyxl raises whatever its parsers do
        cause = type(error).__name__
        raise InputError(f"is not a sound .xlsx workbook ({cause}). Save it again.") from None


def _first_profile(raw: bytes) -> Sheet:
    from openpyxl import load_workbook

    written, worked = (
        load_workbook(io.BytesIO(raw), read_only=True, data_only=values) for values in (False, True)
    )
    for page in written.worksheets:
        if page.sheet_state == "visible" and (
            found := _under_header(_cells(page, worked[page.title]))
        ):
            several = len(written.worksheets) > 1
            return Sheet(*found, note=f"Only the sheet {page.title!r} was read." * several)
    raise InputError(_NO_HEADER)


def _cells(written: Any, worked: Any) -> Iterator[list[Cell]]:
    """`worked` has the values of formulas, and is read only as far as the last of them."""
    for page in (written, worked):
        page.reset_dimensions()  # some programs record them wrongly
    values = enumerate(worked.iter_rows(max_col=limits.PROFILE_COLUMNS))
    for number, row in enumerate(written.iter_rows()):
        cells = [_cell(cell) for cell in row[: limits.PROFILE_COLUMNS]]
        if formulas := [i for i in range(len(cells)) if row[i].data_type == "f"]:
            results = next(each for n, each in values if n == number)
            for i in formulas:
                saved = results[i].value is not None or results[i].data_type == "str"
                cells[i] = _cell(results[i]) if saved else "=a formula with no saved value"
        yield cells


def _cell(cell: Any) -> Cell:
    value = cell.value
    if isinstance(value, bool) or not isinstance(value, int | float):
        return "" if value is None else str(value)
    shown = cell.number_format or ""
    is_percent = "%" in shown and '"%' not in shown and "\\%" not in shown
    return f"{100 * value:.9f}".rstrip("0") + "0 %" if is_percent else float(value)

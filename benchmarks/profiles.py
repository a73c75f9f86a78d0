"""How the time and memory to read and check a profile grow with its rows."""

import math
import tempfile
import time
import tracemalloc
from pathlib import Path

from openpyxl import Workbook

import trainstop

HEADER = ("Position (ft)", "Elevation (ft)", "Speed limit (mph)", "Signal")


def write(path: Path, count: int) -> None:
    """A row every 50 ft, and a signal every hundredth row."""
    rows = [
        (
            50 * i,
            round(500 + 40 * math.sin(i / 90), 2),
            40 + i // 700 % 3 * 10,
            "x" * (i % 100 == 0),
        )
        for i in range(count)
    ]
    if path.suffix == ".csv":
        path.write_text("\n".join(",".join(map(str, row)) for row in [HEADER, *rows]))
        return
    book = Workbook()
    for row in [HEADER, *rows]:
        book.active.append(row)
    book.save(path)


def measure(path: Path) -> tuple[float, float]:
    """Seconds, and then in a second run the peak of allocated megabytes."""
    start = time.process_time()
    trainstop.check_line(path)
    took = time.process_time() - start
    tracemalloc.start()
    trainstop.check_line(path)
    peak = tracemalloc.get_traced_memory()[1] / 1e6
    tracemalloc.stop()
    return took, peak


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as folder:
        for suffix in ("csv", "xlsx"):
            for count in (200, 10_000, 100_000):  # the first only loads the libraries
                write(path := Path(folder, f"line.{suffix}"), count)
                took, peak = measure(path)
                if count > 200:
                    print(f"{suffix}, {count:,} rows: {took:.2f} s, {peak:.0f} MB")

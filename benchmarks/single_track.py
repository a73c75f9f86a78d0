"""How fast the Rowell-Potter circuits scrub, and how large each search of Plate 15 is."""

import shutil
import statistics
import sys
import tempfile
import time
from pathlib import Path
from typing import Any

from interactive import QUIET, SCRUB
from playwright.sync_api import sync_playwright

import trainstop
from rowell import single_track

VIEWS = {
    "single-track": "plate-15-meet-on-main",
    "plate-15": "plate-15-meet-on-main",
    "double-track": "double-following",
    "plate-16": "plate-16",
    "electric": "electric-reversing",
}
SEARCHES: list[dict[str, Any]] = [
    {"trains": trains, **options}
    for options in (
        {"backing": False},
        {},
        {"longest": 4},
        {"backing": False, "switches": "free"},
        {"backing": False, "switches": "locked"},
    )
    for trains in ("opposing", "following", "following east")
]


def scrub() -> None:
    """Print the time (ms) in which each view redraws."""
    with tempfile.TemporaryDirectory() as folder, sync_playwright() as playwright:
        browser = playwright.chromium.launch(executable_path=shutil.which("chromium"), args=QUIET)
        page = browser.new_page(viewport={"width": 1440, "height": 1000})
        for view, name in VIEWS.items():
            run = trainstop.run(f"rowell/{name}")
            run.save(path := Path(folder, f"{view}.html"), view=view)
            page.goto(path.as_uri())
            work, interval = page.evaluate(SCRUB)
            print(
                f"{view}: redraw in {statistics.median(work):.1f} ms (worst {max(work):.1f}), "
                f"a frame every {interval:.1f} ms"
            )


def search() -> None:
    """Print each search's counts, and its CPU time (s)."""
    for options in SEARCHES:
        start = time.process_time()
        found = single_track.search(**options)
        print(f"{options}, in {time.process_time() - start:.0f} s: {found}", flush=True)


if __name__ == "__main__":
    search() if sys.argv[1:] == ["search"] else scrub()

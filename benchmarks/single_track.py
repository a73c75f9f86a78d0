"""Plate 15: how fast its plates scrub, and how large and slow each search of two trains is."""

import shutil
import statistics
import sys
import tempfile
import time
from pathlib import Path

from interactive import QUIET, SCRUB
from playwright.sync_api import sync_playwright

import trainstop
from rowell import single_track

SEARCHES = [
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
    run = trainstop.run("rowell/plate-15-meet-on-main")
    with tempfile.TemporaryDirectory() as folder, sync_playwright() as playwright:
        browser = playwright.chromium.launch(executable_path=shutil.which("chromium"), args=QUIET)
        page = browser.new_page(viewport={"width": 1440, "height": 1000})
        for view in ("single-track", "plate-15"):
            run.save(path := Path(folder, f"{view}.html"), view=view)
            page.goto(path.as_uri())
            work, interval = page.evaluate(SCRUB)
            print(
                f"{view}: redraw in {statistics.median(work):.1f} ms (worst {max(work):.1f}), "
                f"a frame every {interval:.1f} ms"
            )


def search() -> None:
    for options in SEARCHES:
        start = time.process_time()
        found = single_track.search(**options)
        print(f"{options}, in {time.process_time() - start:.0f} s: {found}", flush=True)


if __name__ == "__main__":
    search() if sys.argv[1:] == ["search"] else scrub()

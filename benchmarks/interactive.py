"""How fast a notebook answers: a ten-minute scenario run again, and the player scrubbed."""

import shutil
import statistics
import sys
import tempfile
import time
from pathlib import Path

from playwright.sync_api import sync_playwright

import trainstop

# Each frame is set, and then laid out. The browser's own clock times the whole of it.
SCRUB = """async () => {
  const slider = player.slider, work = [];
  const began = performance.now();
  for (let i = 0; i < 300; i++) {
    await new Promise(requestAnimationFrame);
    const start = performance.now();
    slider.value = (slider.max * ((i * 37) % 300)) / 300;
    slider.dispatchEvent(new Event("input"));
    player.part("svg").getBBox();
    work.push(performance.now() - start);
  }
  return [work, (performance.now() - began) / 300];
}"""
QUIET = ["--disable-gpu", "--disable-background-networking", "--disable-component-update"]


def ten_minutes(name: str, speed: float) -> trainstop.Run:
    scenario = trainstop.load(name)
    followed = scenario._spec.trains[0]
    changed = {followed.name: {"speed": f"{followed.speed * speed} m/s"}}
    return trainstop.run(scenario, duration="10 min", train=changed)


def rerun(name: str) -> list[float]:
    """Seconds from a changed scenario to the player's data. No two runs are alike."""
    ten_minutes(name, 1)._replay().film()
    took = []
    for i in range(1, 16):
        start = time.perf_counter()
        ten_minutes(name, 1 - i / 100)._replay().film()
        took.append(time.perf_counter() - start)
    return took


def scrub(name: str) -> tuple[list[float], float]:
    """Milliseconds of script and layout for each redraw, and from one frame to the next."""
    with tempfile.TemporaryDirectory() as folder, sync_playwright() as playwright:
        path = Path(folder, "replay.html")
        path.write_text(ten_minutes(name, 1)._replay().page(), encoding="utf-8")
        browser = playwright.chromium.launch(executable_path=shutil.which("chromium"), args=QUIET)
        page = browser.new_page(viewport={"width": 1440, "height": 1000})
        page.goto(path.as_uri())
        work, interval = page.evaluate(SCRUB)
    return work, interval


if __name__ == "__main__":
    for name in sys.argv[1:] or ["grs/missed-acknowledgment", "grs/alert-engineman"]:
        took, (work, interval) = rerun(name), scrub(name)
        print(
            f"{name}: run again in {statistics.median(took):.3f} s (worst {max(took):.3f}); "
            f"redraw in {statistics.median(work):.1f} ms (worst {max(work):.1f}), "
            f"a frame every {interval:.1f} ms"
        )

"""A breadboard's switches, clicked in real JupyterLab, and its still on a second visit."""

from pathlib import Path

import nbformat
from playwright.sync_api import expect

from browsing import (
    PATIENCE,
    choose,
    chromium,
    jupyterlab,
    needs_chromium,
    open_notebook,
    run_all,
    screenshot,
)

pytestmark = needs_chromium
expect.set_options(timeout=PATIENCE)
CELLS = (
    """import railway
board = railway.Breadboard()
board.battery("B", "plus", "minus", "10 V")
board.switch("<b>key</b>", "plus", "a")
board.relay("K", "a", "minus")
board.contact("front", "plus", "b", "K")
board.lamp("lamp", "b", "minus")
board""",
    'import trainstop\ntrainstop.breadboard("rowell")',  # large enough to be zoomed
)


def test_a_reader_clicks_a_switch_and_later_finds_its_picture(tmp_path):
    with jupyterlab(tmp_path) as server, chromium() as page:
        page.on("dialog", lambda leaving: leaving.accept())
        cells = [nbformat.v4.new_code_cell(source) for source in CELLS]
        kernel = {"kernelspec": {"name": "python3", "display_name": "Python 3"}}
        path = Path(server["root_dir"], "board.ipynb")
        nbformat.write(nbformat.v4.new_notebook(cells=cells, metadata=kernel), path)
        open_notebook(page, server, path.name)
        run_all(page)
        small, large = page.locator(".jp-OutputArea").all()[:2]

        small.get_by_role("button", name="Wait 0.1 s").click()
        expect(small.locator(".trainstop-says")).to_contain_text("at 0.1 s")
        small.locator("[data-pick]").click()
        expect(small.locator(".trainstop-says")).to_contain_text("<b>key</b> closed; K up")
        expect(small.locator(".ts-clock")).to_have_text("0:01.100")  # it played by itself
        expect(small.locator(".ts-plate")).to_contain_text("100 mA")
        screenshot(small, "breadboard")
        expect(large.locator(".ts-zoom")).to_be_visible()
        large.locator("[data-pick='train in A']").click()
        expect(large.locator(".trainstop-says")).to_contain_text("train in A")
        screenshot(large, "breadboard-large")

        page.locator("#jp-main-statusbar", has_text="| Idle").wait_for(state="attached")
        with page.expect_response(lambda got: got.request.method == "PUT" and path.name in got.url):
            choose(page, "File", "docmanager:save")
        choose(page, "Kernel", "kernelmenu:shutdown")
        expect(small.locator(".trainstop-gone")).to_contain_text("kernel has gone")
        open_notebook(page, server, path.name)
        expect(small.locator("img:visible")).to_have_count(1)
        expect(small).to_contain_text("<b>key</b> closed; K up")
        assert not page.errors

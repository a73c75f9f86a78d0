"""A notebook that is run and saved in real JupyterLab, and whose kernel then goes."""

import os
import re
import signal
import uuid
from pathlib import Path

import nbformat
import pytest
from nbformat.sign import NotebookNotary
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
TITLE = "<b>$5 and $6</b>"
CELLS = {
    "setup": """import os, trainstop
from ipywidgets import HBox, Label, VBox
from matplotlib.figure import Figure
from trainstop import Choice, Slider
from trainstop.studies.bar import show_bar
name = "grs/missed-acknowledgment"
def line(slope):
    figure = Figure(figsize=(4, 2))
    figure.subplots().plot([0, slope])
    return figure""",
    "player": f"trainstop.run(trainstop.load(name).with_changes(title={TITLE!r})).replay()",
    "panel": 'trainstop.what_if(name, Slider("Speed", "train.400.speed", 90, 30, 90, "mph"))',
    "figure": 'display(trainstop.explore(line, Choice("Slope", "slope", [1, 2])))',
    "cab": 'trainstop.drive("grs")',
    "box": 'VBox([Label("Mine"), HBox([trainstop.break_part(name)])])',
    "bar": 'advance = show_bar("Hazards", 2)\nadvance()\nadvance()\nprint("pid", os.getpid())',
}
PICTURED = ["player", "panel", "figure", "cab", "box"]
CONTROLLED = PICTURED[1:]


@pytest.fixture(scope="module")
def server(tmp_path_factory):
    with jupyterlab(tmp_path_factory.mktemp("lab")) as running:
        yield running


@pytest.fixture(scope="module")
def page():
    with chromium(viewport={"width": 1366, "height": 768}) as opened:
        opened.on("dialog", lambda leaving: leaving.accept())
        yield opened


def output(page, kind):
    return page.locator(".jp-CodeCell").nth(list(CELLS).index(kind)).locator(".jp-OutputArea")


def expect_live(page):
    for kind in ("player", "panel", "cab", "box"):
        expect(output(page, kind).locator(".ts-plate > svg")).to_be_visible()
    expect(output(page, "figure").locator("img:visible")).to_have_count(1)
    expect(page.locator(".trainstop-still:visible")).to_have_count(0)


def first_visit(page, server):
    cells = [nbformat.v4.new_code_cell(source) for source in CELLS.values()]
    kernel = {"kernelspec": {"name": "python3", "display_name": "Python 3"}}
    path = Path(server["root_dir"], f"{uuid.uuid4().hex}.ipynb")
    nbformat.write(nbformat.v4.new_notebook(cells=cells, metadata=kernel), path)
    open_notebook(page, server, path.name)
    run_all(page)
    expect_live(page)
    return path


def set_speed(page, key, speed):
    output(page, "panel").locator(".noUi-handle").press(key)
    expect(output(page, "panel").locator(".trainstop-says")).to_contain_text(f"at {speed} mph")
    page.locator("#jp-main-statusbar", has_text="| Idle").wait_for(state="attached")


def save(page, path):
    before = path.stat().st_mtime_ns
    with page.expect_response(lambda got: got.request.method == "PUT" and path.name in got.url):
        choose(page, "File", "docmanager:save")
    assert path.stat().st_mtime_ns > before


def expect_stills(page):
    for kind in PICTURED:
        shown = output(page, kind)
        expect(shown.locator("img:visible")).to_have_count(1)
        assert shown.locator("img:visible").evaluate("img => img.naturalWidth") > 300
        assert "Run ▸ Run All Cells" in shown.inner_text()
    assert TITLE in output(page, "player").inner_text()
    assert re.search(r"Speed \(mph\): 30.*at 30 mph", output(page, "panel").inner_text(), re.S)
    assert "Hazards: 100% of 2 done" in output(page, "bar").inner_text()
    assert not re.search("widget|<Player", " ".join(output(page, k).inner_text() for k in PICTURED))


def expect_gone(page):
    for kind in CONTROLLED:
        expect(output(page, kind).locator(".trainstop-gone")).to_contain_text("kernel has gone")
    expect(output(page, "cab").locator(".ts-play")).to_be_disabled()
    for kind in ("player", "panel"):
        output(page, kind).locator(".ts-next").click()
        expect(output(page, kind).locator(".ts-clock")).not_to_have_text("0:00.000")


def photograph(page, name):
    for width in (390, 1366):
        page.set_viewport_size({"width": width, "height": 768})
        for kind in ("panel", "cab"):
            output(page, kind).evaluate("shown => shown.scrollIntoView()")
            screenshot(page, f"{name}-{kind}-{width}")


def test_a_saved_notebook_shows_its_pictures(server, page):
    path = first_visit(page, server)
    set_speed(page, "Home", 30)
    save(page, path)

    open_notebook(page, server, path.name)  # with the same kernel
    expect_live(page)
    set_speed(page, "End", 90)
    expect(page.locator(".trainstop-gone:visible")).to_have_count(0)
    choose(page, "Kernel", "kernelmenu:shutdown")
    expect_gone(page)
    photograph(page, "kernel-gone")

    open_notebook(page, server, path.name)  # with a new one
    page.get_by_text("model not found").first.wait_for(state="attached")
    expect_stills(page)
    photograph(page, "second-visit")

    notebook = nbformat.read(path, as_version=4)
    # With no language JupyterLab starts no kernel, and any change makes the notebook untrusted.
    notebook.metadata = nbformat.from_dict({"kernelspec": {"name": "none", "display_name": ""}})
    for trusted in (False, True):
        if trusted:
            NotebookNotary(data_dir=str(path.parents[1] / "data")).sign(notebook)
        nbformat.write(notebook, copy := path.with_stem(f"trusted-{trusted}"))
        page.goto(f"{server['url']}doc/tree/{copy.name}")
        page.locator(".jp-Dialog").locator("button", has_text="No Kernel").click()
        expect_stills(page)
        assert bool(page.locator(".jp-OutputArea style").count()) == trusted
    assert not page.errors


def test_controls_say_when_their_kernel_has_died_or_restarted(server, page):
    path = first_visit(page, server)
    choose(page, "Settings", "@jupyter-widgets/jupyterlab-manager:saveWidgetState")
    output(page, "cab").locator(".ts-play").click()
    set_speed(page, "Home", 30)
    save(page, path)
    assert "widgets" in nbformat.read(path, as_version=4).metadata
    os.kill(int(re.search(r"pid (\d+)", output(page, "bar").inner_text())[1]), signal.SIGTERM)
    page.locator(".jp-Dialog .jp-mod-accept").click()
    expect_gone(page)
    expect(output(page, "cab").locator(".ts-play")).to_have_text("Drive")

    open_notebook(page, server, path.name)  # with the saved state, and a kernel that has none
    expect_live(page)
    expect_gone(page)

    choose(page, "Kernel", "kernelmenu:shutdown")
    page.locator("#jp-main-statusbar", has_text="No Kernel").wait_for(state="attached")
    choose(page, "Run", "runmenu:restart-and-run-all")  # as the notice says
    expect(output(page, "panel").locator(".trainstop-says")).to_contain_text("at 90 mph")
    expect_live(page)
    set_speed(page, "Home", 30)
    expect(page.locator(".trainstop-gone:visible")).to_have_count(0)
    choose(page, "Kernel", "kernelmenu:restart")
    page.locator(".jp-Dialog .jp-mod-accept").click()
    expect_gone(page)
    assert not page.errors
